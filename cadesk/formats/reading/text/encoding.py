"""Which encoding a text file is in."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.reading.text.code_pages import likeliest_code_page

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 18
_MOST_WORDS = 400
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
# No code page uses these bytes within a character, so a word between them can be decoded on its own.
_WORD = re.compile(rb"[^\x00-\x2f:;]+")
_BINARY = "This is a binary file, not a table that cadesk can read."


class WrongEncoding(InputError):
    def __init__(self, message: str) -> None:
        super().__init__(message, hint="Give the encoding with --encoding.")


def decode(data: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, the encoding that was used, and a note if that was a guess."""
    encoding, notes = settle_encoding(io.BytesIO(data), encoding)
    return data.decode(encoding), encoding, notes


def settle_encoding(
    stream: BinaryIO, encoding: str | None, progress: Progress = no_progress
) -> tuple[str, list[str]]:
    """An encoding in which the whole stream is valid text, and a note if it is a guess."""
    stream.seek(0)
    start = stream.read(4000)
    stated = encoding or _marked_encoding(start)
    encoding = stated or "utf-8"
    notes = []
    line = _first_invalid_line(stream, encoding, progress)
    if line and not stated:
        words = _unusual_words(stream, progress)
        if not _is_mostly_utf8(words):
            encoding = likeliest_code_page(words)
            notes.append(
                f"The file does not state its encoding and was read as {encoding}. Check accented letters."
            )
            line = _first_invalid_line(stream, encoding, progress)
    if line:
        raise WrongEncoding(f"Line {line} is not valid {encoding} text.")
    return encoding, notes


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _BOMS:
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _blocks(stream: BinaryIO, progress: Progress) -> Iterator[bytes]:
    stream.seek(0)
    while block := stream.read(_BLOCK):
        progress(0.0)
        yield block + stream.readline(_BLOCK)


def _first_invalid_line(stream: BinaryIO, encoding: str, progress: Progress) -> int | None:
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # unlike a lookup, this refuses codecs such as "zip"
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not a known encoding.") from None
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for at, block in enumerate(_blocks(stream, progress)):
            text = decoder.decode(block)
            if not at and _CONTROL.search(text):
                raise InputError(_BINARY)
            line += text.count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        if line == 1 and not encoding.startswith(("utf-16", "utf-32")) and b"\0" in error.object:
            raise InputError(_BINARY) from None
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _unusual_words(stream: BinaryIO, progress: Progress) -> list[bytes]:
    """Distinct words that are not plain ASCII, from wherever in the file they first appear."""
    words: dict[bytes, None] = {}
    for block in _blocks(stream, progress):
        if not block.isascii():
            words.update((word, None) for word in _WORD.findall(block) if not word.isascii())
        if len(words) >= _MOST_WORDS:
            break
    return list(words)[:_MOST_WORDS]


def _is_mostly_utf8(words: list[bytes]) -> bool:
    """UTF-8 with a stray byte must be reported as that; as a code page, all its accents would be garbled."""
    texts = [word.decode("utf-8", errors="replace") for word in words]
    # Within a word that is not UTF-8, a valid pair of bytes is chance.
    valid = sum(not character.isascii() for text in texts if "\ufffd" not in text for character in text)
    return valid > sum(text.count("\ufffd") for text in texts)
