"""Reading the members of a project file, which may be damaged."""

import io
import zipfile
from tokenize import TokenError

import numpy as np

MAX_JSON_BYTES = 300_000_000
MAX_ID = 2**53


class TooLarge(Exception):
    pass


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def read_member(archive: zipfile.ZipFile, name: str) -> bytes:
    """zipfile keeps to the stated size only when asked for a length, and only for these two methods."""
    entry = archive.getinfo(name)
    require(entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED), "unknown compression")
    with archive.open(entry) as member:
        return member.read(entry.file_size + 1)


def read_array(archive: zipfile.ZipFile, name: str, kind: str) -> np.ndarray:
    """The length comes from the bytes that are there, so a false header cannot make it allocate."""
    data = read_member(archive, f"{name}.npy")
    stream = io.BytesIO(data)
    require(np.lib.format.read_magic(stream) == (1, 0), f"{name} has an unknown layout")
    try:
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    except (SyntaxError, TypeError, TokenError):
        raise ValueError(f"{name} has a damaged header") from None
    require(dtype.kind == kind, f"{name} has the wrong type")
    array = np.frombuffer(data, dtype, offset=stream.tell())
    require(array.shape == shape, f"{name} has the wrong length")
    return array
