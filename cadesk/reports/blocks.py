"""What a report is made of. A writer turns a list of these into one kind of file, and knows nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass

from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table


@dataclass(frozen=True)
class Title:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Caption:
    """Of the table before it."""

    text: str


@dataclass(frozen=True, kw_only=True)
class Picture:
    """Drawn elsewhere, since drawing needs Qt. `width` is in pixels."""

    title: str
    address: str
    width: int


@dataclass(frozen=True)
class TextTable:
    """Cells as they are to be read. The first of each row is its label."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class ResultTable:
    """A whole table of results, with every digit, for files that are computed with."""

    title: str
    sheet: Sheet


@dataclass(frozen=True)
class DataTable:
    """The whole table that was analysed."""

    title: str
    table: Table


TextBlock = Title | Heading | Paragraph
PageBlock = TextBlock | Caption | Picture | TextTable
