"""Delimited text: its encoding, its separator and its cells."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from cadesk.analyses.method import changed
from cadesk.engine.arrays import Progress, no_progress
from cadesk.formats.source import Grid, ReadOptions
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.table import check_size

SEPARATORS = {"\t": "Tab", ";": "Semicolon", ",": "Comma", "|": "Bar", " ": "Spaces"}

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "big5", "cp949", "koi8_r", "cp874"]
_SAMPLE = 1 << 18
_FORMULA_START = ("=", "+", "-", "@")
_INVISIBLE = "\ufeff\u200b\x1a"


def decode(data: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, the encoding that was used, and a note if that was a guess."""
    notes = []
    if encoding is None:
        encoding = _marked_encoding(data)
    if encoding is None:
        encoding = _legacy_encoding(data[:_SAMPLE])
        notes.append(
            f"The file does not state its encoding and was read as {encoding}. Check accented letters."
        )
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"{quoted(encoding)} is not a known encoding.") from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"Line {line} is not valid {encoding} text.", hint="Give the encoding with --encoding."
        ) from None
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:_SAMPLE]):
        raise InputError("This is a binary file, not a table that cadesk can read.")
    return text, encoding, notes


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a stray byte must be reported as that; as a code page, all its accents would be garbled.
        text = data[:_SAMPLE].decode("utf-8", errors="replace")
        invalid = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) - invalid <= invalid:
            return None
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    # Accents come singly, and other scripts in runs. A detector is too often wrong on a few accents.
    accented, in_runs = (
        len(re.findall(rb"[\x80-\xff]", sample)),
        sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))),
    )
    if in_runs > accented / 2:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_LEGACY).best():
            return best.encoding
    # Inside a word, a symbol or punctuation mark shows that the code page is the wrong one.
    return min(
        ("cp1252", "cp1250", "mac_roman", "cp850"),
        key=lambda page: _oddness(sample.decode(page, errors="replace")),
    )


def _oddness(text: str) -> int:
    misplaced = re.findall(
        r"[^\x00-\x7f’–—\xa0°€£×·«»“”‘„≤≥±µ§](?=[A-Za-z])|(?<=[A-Za-z])[^\x00-\x7f’–—\xa0°€£×·«»“”…²³®™]",
        text,
    )
    capitals = re.findall(r"(?<=[a-z])[^\x00-\x7f]", text)
    return (
        100 * text.count("\ufffd")
        + sum(not c.isalpha() for c in misplaced)
        + sum(c.isupper() for c in capitals)
    )


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines: Iterable[str] = io.StringIO(text, newline="")
    if separator == " ":
        lines = (line.strip(" \r\n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def detect_separator(text: str) -> str:
    """The one that gives most lines the same number of fields; among equals, the one least found in text."""

    def regularity(separator: str) -> float:
        try:
            counts = [
                len(record) for record in itertools.islice(_records(text[:_SAMPLE], separator), 200) if record
            ]
        except csv.Error:
            return 0
        usual = Counter(count for count in counts if count > 1).most_common(1)
        # A header without its corner cell is one field short.
        return (
            sum(count > 1 and usual[0][0] - count in (0, 1) for count in counts) / len(counts) if usual else 0
        )

    best = max(list(SEPARATORS)[:-1], key=regularity)
    return " " if regularity(best) < 0.3 and regularity(" ") > 0.7 else best


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets the apostrophe that makes it text."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_START) else text


def _cleaned(text: str) -> str:
    text = text.strip().strip(_INVISIBLE).strip()
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_START) else text


class _Cleaner(dict[str, str]):
    """Cleans each distinct text once, and makes equal cells share one object."""

    def __missing__(self, text: str) -> str:
        self[text] = _cleaned(text)
        return self[text]


def text_grid(text: str, options: ReadOptions, progress: Progress = no_progress) -> Grid:
    separator, first_row = options.separator, 1
    if declared := re.match(r'\ufeff?"?sep=(.)"?[ \t;,]*(\r\n|\r|\n)', text):
        separator, text, first_row = separator or declared[1], text[declared.end() :], 2
    separator = separator or detect_separator(text)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"The separator must be one character, not {quoted(separator)}.")
    clean, line_count = _Cleaner().__getitem__, text.count("\n") + 1
    flat: list[str] = []
    lengths: list[int] = []
    width = 0
    try:
        for record in _records(text.lstrip("\ufeff"), separator):
            flat += map(clean, record)
            lengths.append(len(record))
            width = max(width, len(record))
            if len(lengths) % 2000 == 0:
                check_size(len(lengths), width)
                progress(0.6 * min(len(lengths) / line_count, 1))
    except csv.Error:
        raise InputError(
            f"Line {len(lengths) + first_row} opens a quotation mark that is never closed."
        ) from None
    if flat and "\n" in flat[-1] and separator in flat[-1] and text.count('"') % 2:
        raise InputError(f"Line {len(lengths) + first_row - 1} opens a quotation mark that is never closed.")
    check_size(len(lengths), width)
    cells = np.full((len(lengths), width), "", dtype=object)
    cells[np.arange(width) < np.array(lengths)[:, None]] = np.array(flat, dtype=object)
    # Where the comma separates fields, it is not the decimal mark unless some number proves it.
    presumed = "." if separator in ", " else None
    return Grid(cells, changed(options, separator=separator), presumed, lengths, first_row)  # type: ignore[arg-type]


def write_rows(rows: Iterable[Iterable[str]], separator: str) -> str:
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerows(rows)
    return stream.getvalue()
