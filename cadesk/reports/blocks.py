"""What a report is made of. A writer turns a list of these into one kind of file, and knows nothing else."""

from collections.abc import Sequence
from dataclasses import KW_ONLY

from cadesk.base.records import record
from cadesk.formats.writing.page_tables import TextTable
from cadesk.reports.drawing import Drawing
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table


@record
class Title:
    text: str


@record
class Heading:
    """One that `is_within_topic` parts a run of text, and starts no slide of its own."""

    text: str
    _: KW_ONLY
    level: int = 1
    opens_analysis: bool = False
    is_within_topic: bool = False


@record
class Lead:
    """The sentence to remember."""

    text: str


@record
class Bullets:
    lead: str
    items: Sequence[str]


@record
class TableTitle:
    """Of the table after it."""

    text: str


@record
class Paragraph:
    text: str


@record
class Caption:
    """Of the table before it."""

    text: str


@record(kw_only=True)
class Picture:
    """Drawn elsewhere, since drawing needs Qt, in the form that its writer takes.

    A web page has the `address`, Word the `png`, and a slide the `drawing`. `width` is in pixels.
    """

    title: str
    address: str = ""
    width: int = 0
    png: bytes = b""
    drawing: Drawing | None = None


@record
class ResultTable:
    """A whole table of results, with every digit, for files that are computed with."""

    title: str
    sheet: Sheet


@record
class DataTable:
    """The whole table that was analysed."""

    title: str
    table: Table


TextBlock = Title | Heading | Paragraph
PageBlock = TextBlock | Lead | Bullets | TableTitle | Caption | Picture | TextTable
