"""What Word and PowerPoint files have in common."""

import io
import re
from datetime import UTC, datetime
from typing import Any

FONT = "Arial"  # which every system has, or one with the same widths
INK = "1F3A56"
TEXT_WIDTH_MM = 160  # between the margins

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_PROPERTY = 255


def xml_safe(text: str) -> str:
    """A control character in a label would make the whole file unreadable."""
    return _NOT_IN_XML.sub(" ", text)


def saved(document: Any, title: str) -> bytes:
    """Without the author and the dates of the library's template."""
    properties = document.core_properties
    properties.title = xml_safe(title)[:_LONGEST_PROPERTY]
    properties.author = ""
    properties.last_modified_by = ""
    properties.comments = ""
    properties.created = datetime.now(UTC)
    properties.modified = properties.created
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()
