"""Naming the kinds of file that cadesk does not read, so that nobody hunts for a fault in a sound file."""

import re
from collections.abc import Collection

from cadesk.base.messages import InputError

START_BYTES = 1024

_FROM_SPREADSHEET = "Open it in a spreadsheet and save it as xlsx or CSV."
_FROM_SOURCE = "Export the table as CSV from the program that made it."
# What a file starts with, what it is, and what to do about it.
_SIGNATURES = (
    (
        rb"(?i)(\xef\xbb\xbf)?(%PDF|\s*<(!doctype|html|\?xml|table))",
        "a web page, XML or PDF",
        _FROM_SPREADSHEET,
    ),
    (
        rb"[^\r\n]*\r?\n? *\( *\d*[Ii]\d+ *,[-\w ,.()/]*[FfIi]\d[\d ,.()/Xx]*\)[ \d]*[\r\n]",
        "a Canoco (Cornell) file",
        "Copy the table from Canoco into a spreadsheet, or read it with read.cep in R and save it as CSV.",
    ),
    (
        rb"(?s).{0,160}SPSS PORT FILE|.{400,520}SPSSPORT",
        "an SPSS portable file (.por)",
        "Open it in SPSS or PSPP and save it as .sav.",
    ),
    (rb"\0{12}\xc2\xea\x81\x60", "a SAS data set", _FROM_SOURCE),
    (rb"HEADER RECORD\*{7}LIB", "a SAS transport file", _FROM_SOURCE),
    (rb"RD[AXB][23]\n|X\n\0\0\0[\x02\x03]", "an R data file", "Save the table with write.csv in R."),
    (
        rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a",
        "a compressed file (as R’s .rds and .RData are too)",
        "Unpack it, or save the table with write.csv in R.",
    ),
    (rb"PAR1\x15", "a Parquet file", _FROM_SOURCE),
    (rb"ARROW1\0", "an Arrow or Feather file", _FROM_SOURCE),
    (rb"SQLite format 3\0|\0\x01\0\0Standard (Jet|ACE) DB", "a database", _FROM_SOURCE),
    (rb"\x89HDF\r\n", "an HDF5 or BIOM file", _FROM_SOURCE),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _FROM_SOURCE),
    (rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"]*"\s*:', "a JSON or BIOM file", _FROM_SOURCE),
    (rb"\{\\rtf", "a text document", "Copy the table in it, and paste it into cadesk."),
)
# A member that tells what a zip file is.
_MEMBERS = (
    ("word/document.xml", "a Word document", "Copy the table in it, and paste it into cadesk."),
    ("ppt/presentation.xml", "a presentation", "Copy the table in it, and paste it into cadesk."),
    ("Index/Document.iwa", "an Apple Numbers or Pages file", "Export it as xlsx or CSV."),
    ("outputViewer0000000000.xml", "an SPSS output file", "Copy the table in it, and paste it into cadesk."),
    ("xdata.json", "a jamovi or JASP file", _FROM_SOURCE),
)
_WORKBOOK_MEMBERS = ("content.xml", "xl/workbook.xml", "xl/workbook.bin", "_rels/.rels")


def refuse_foreign_file(start: bytes) -> None:
    """`start` is the first START_BYTES of a file."""
    for signature, kind, advice in _SIGNATURES:
        if re.match(signature, start):
            raise _refusal(kind, advice)


def refuse_foreign_archive(members: Collection[str]) -> None:
    for member, kind, advice in _MEMBERS:
        if member in members:
            raise _refusal(kind, advice)
    if not any(member in members for member in _WORKBOOK_MEMBERS):
        raise _refusal("a zip archive", "Unpack it, and open the table in it.")


def _refusal(kind: str, advice: str) -> InputError:
    return InputError(f"This is {kind}, which cadesk does not read. {advice}")
