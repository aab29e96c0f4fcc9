"""Looking into the XML of a workbook."""

import io
import re
import shutil
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_PIECE = 1 << 17
_LONGEST_MATCH = 64


def unpacked(archive: zipfile.ZipFile, member: str) -> bytes:
    """Piece by piece. `archive.read` would hold the GIL while it joins up a large sheet."""
    whole = io.BytesIO()
    with archive.open(member) as stream:
        shutil.copyfileobj(stream, whole, _PIECE)
    return whole.getvalue()


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def attributes_of(element: ElementTree.Element) -> dict[str, str]:
    return {local_name(key): value for key, value in element.attrib.items()}


def elements_named(xml: bytes, tag: str) -> Iterator[dict[str, str]]:
    return (attributes_of(one) for one in ElementTree.fromstring(xml).iter() if local_name(one.tag) == tag)


def occurs(pattern: re.Pattern[bytes], xml: bytes) -> bool:
    """For a short pattern. One search of a large sheet would hold the GIL for seconds."""
    return any(pattern.search(xml, at, at + _PIECE + _LONGEST_MATCH) for at in range(0, len(xml), _PIECE))


def attribute(tag: bytes, name: bytes) -> bytes:
    """Its value in this start tag, or nothing."""
    found = re.search(rb"\s" + name + rb"""=["']([^"']*)""", tag)
    return found[1] if found else b""
