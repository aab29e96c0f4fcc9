"""Delimited text: its separator and its cells."""

import contextlib
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import BinaryIO, TextIO

from cadesk.base.changes import changed
from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.reading.cells import Coder, Run, gather
from cadesk.formats.reading.layout.samples import is_number
from cadesk.formats.reading.source import Grid, ReadOptions
from cadesk.formats.reading.text.encoding import decode as decode
from cadesk.formats.reading.text.splitting import Splitter
from cadesk.tables.numbers import DecimalMark
from cadesk.tables.texts import composed

SEPARATORS = {"\t": "Tab", ";": "Semicolon", ",": "Comma", "|": "Bar", " ": "Spaces"}

_SAMPLE = 1 << 18
_BLOCK = 1 << 16
_PARSED_BLOCKS = 4
_LONGEST_LINE = 1 << 22
_FORMULA_START = ("=", "+", "-", "@")
_INVISIBLE = "\ufeff\u200b\x1a"


def _records(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.strip(" \r\n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def detect_separator(sample: str) -> str:
    """The one that gives most lines the same number of fields; among equals, the one least found in text."""

    def regularity(separator: str) -> float:
        records = itertools.islice(_records(io.StringIO(sample, newline=""), separator), 200)
        lines: list[list[str]] = []
        with contextlib.suppress(csv.Error):  # reading will say what is wrong; the lines so far must do
            lines.extend(filter(None, records))
        counts = list(map(len, lines))
        usual = Counter(count for count in counts if count > 1).most_common(1)
        if not usual:
            return 0
        usual_count, _ = usual[0]
        # A header without its corner cell is one field short.
        alike = sum(count > 1 and usual_count - count in (0, 1) for count in counts)
        # In one triangle of a matrix, each line is a field longer than the last, or shorter.
        steps = Counter(after - before for before, after in itertools.pairwise(counts))
        stairs = max(steps[1], steps[-1])
        is_triangle = stairs > 1 and len(set(counts)) > stairs and 2 * (stairs + 1) > len(counts)
        has_numbers = is_triangle and any(is_number(text) for text in lines[len(lines) // 2])
        return 1 if has_numbers else alike / len(counts)

    best = max(list(SEPARATORS)[:-1], key=regularity)
    return " " if regularity(best) < 0.3 and regularity(" ") > 0.7 else best


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets the apostrophe that makes it text."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_START) else text


def trimmed(text: str) -> str:
    """What cannot be seen must not make two categories of one."""
    return composed(text.strip().strip(_INVISIBLE).strip().replace("\xa0", " "))


def _cleaned(text: str) -> str:
    if text.isascii() and text.isalnum():  # most ids, at no cost
        return text
    text = trimmed(text)
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_START) else text


def _runs(text: TextIO, separator: str, first_row: int, coder: Coder) -> Iterator[Run]:
    """The parser takes the first block, which is all of most files, and any that cannot simply be split."""

    def next_block(count: int = 1) -> str:
        return text.read(count * _BLOCK) + text.readline(_LONGEST_LINE)

    def parsed(block: str, row: int) -> Iterator[Run]:
        return coder.runs(_checked_records(block, text, separator, row))

    splitter = Splitter(separator, coder)
    row = first_row
    runs: Iterable[Run] = parsed(next_block().lstrip("\ufeff"), row)
    while True:
        for codes, lengths in runs:
            yield codes, lengths
            row += len(lengths)
        block = next_block()
        if not block:
            return
        split = splitter.split(block) if len(block) < _SAMPLE else None
        # The next lines are probably no simpler, so the parser keeps them too.
        runs = [split] if split else parsed(block + next_block(_PARSED_BLOCKS), row)


def _checked_records(block: str, rest: TextIO, separator: str, first_row: int) -> Iterator[list[str]]:
    """The records that start in the block. A quotation can run on into the rest."""
    own = io.StringIO(block, newline="")
    has_ended = False
    line = ""

    def lines() -> Iterator[str]:
        nonlocal has_ended, line
        while line := own.readline(_LONGEST_LINE) or rest.readline(_LONGEST_LINE):
            if len(line) >= _LONGEST_LINE - 1:
                raise InputError("A line has over four million characters, so this is not a table.")
            yield line
        has_ended = True

    row = first_row
    try:
        for record in _records(lines(), separator):
            # Only an open quotation makes the parser ask for a line past the last.
            if has_ended and (separator in record[-1] or len(record[-1].strip().splitlines()) > 1):
                raise csv.Error
            yield record
            if own.tell() == len(block):
                return
            row += 1
    except csv.Error:
        if len(line) > csv.field_size_limit():
            raise InputError(
                f"Line {row} has a field of over {csv.field_size_limit():,} characters, which is too long "
                "for a cell. Shorten it, or save the file without that column."
            ) from None
        raise InputError(f"Line {row} opens a quotation mark that is never closed.") from None


def text_grid(text: str, options: ReadOptions) -> Grid:
    return stream_grid(io.BytesIO(text.encode(errors="replace")), "utf-8", options)


def stream_grid(
    stream: BinaryIO, encoding: str, options: ReadOptions, progress: Progress = no_progress
) -> Grid:
    """Reads the stream from its start, a little at a time, and closes it."""
    size = max(stream.seek(0, io.SEEK_END), 1)
    stream.seek(0)
    with io.TextIOWrapper(stream, encoding, newline="") as text:
        separator = options.separator
        first_row = 1
        sample = text.read(_SAMPLE)
        text.seek(0)
        if declared := re.match(r'\ufeff?"?sep=(.)"?[ \t;,]*(\r\n|\r|\n)', sample):
            separator = separator or declared[1]
            first_row = 2
            text.readline()
        separator = separator or detect_separator(sample)
        if len(separator) != 1 or separator in '"\r\n':
            raise InputError(f"The separator must be one character, not {quoted(separator)}.")
        coder = Coder(_cleaned)
        runs = _runs(text, separator, first_row, coder)
        cells, lengths = gather(runs, coder, lambda: progress(stream.tell() / size))
    # Where the comma separates fields, it is not the decimal mark unless some number proves it.
    presumed: DecimalMark | None = "." if separator in ", " else None
    return Grid(
        cells,
        changed(options, separator=separator),
        presumed_decimal=presumed,
        lengths=lengths,
        first_row=first_row,
    )


def write_rows(rows: Iterable[Iterable[str]], separator: str) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    for row in rows:  # `writerows` would hold the GIL throughout
        writer.writerow(row)
    return stream.getvalue()
