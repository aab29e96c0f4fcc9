"""Remembering the file that a table came from, so that it can be read again."""

from dataclasses import replace
from pathlib import Path

import msgspec

from cadesk.base.changes import changed
from cadesk.base.progress import Progress
from cadesk.formats.reading.reader import Reading, read_table
from cadesk.formats.reading.source import ReadOptions
from cadesk.tables.table import Source


def read_with_source(path: Path, options: ReadOptions, progress: Progress) -> Reading:
    """Only what the user chose is kept. The rest is detected anew, as the file may be saved another way."""
    reading = read_table(path, options, progress)
    table = reading.table
    if len(reading.sheets.tables) > 1 and reading.found.sheet:
        # The table goes by its sheet's name, so it must keep to that sheet if their order changes.
        table = replace(table, name=reading.found.sheet)
        options = changed(options, sheet=reading.found.sheet)
    source = Source(str(path.absolute()), msgspec.to_builtins(options))
    return replace(reading, table=replace(table, source=source))


def options_of(source: Source) -> ReadOptions:
    try:
        return msgspec.convert(source.options, ReadOptions)
    except msgspec.ValidationError:
        return ReadOptions()
