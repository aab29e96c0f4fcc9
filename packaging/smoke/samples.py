"""One small table, written in every format that cadesk reads."""

import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
import pyreadstat
import xlsxwriter
import xlwt

TABLE: list[list[str | int]] = [
    ["town", "tea", "coffee", "juice"],
    ["Zürich", 12, 30, 7],
    ["Besançon", 5, 41, 16],
    ["Málaga", 9, 14, 33],
    ["Tromsø", 27, 22, 4],
]
_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"


def _text(separator: str, encoding: str, path: Path) -> None:
    path.write_text("".join(separator.join(map(str, line)) + "\n" for line in TABLE), encoding=encoding)


def _xlsx(path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(TABLE):
            sheet.write_row(at, 0, line)


def _xls(path: Path) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("Drinks")
    for row, line in enumerate(TABLE):
        for column, value in enumerate(line):
            sheet.write(row, column, value)
    book.save(path)


def _ods_cell(value: str | int) -> str:
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"


def _ods(path: Path) -> None:
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    rows = "".join(f"<table:table-row>{''.join(map(_ods_cell, line))}</table:table-row>" for line in TABLE)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", _ODS_TYPE)
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}></manifest:manifest>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Drinks">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def _statistical(write: Callable[..., None], path: Path) -> None:
    write(pd.DataFrame(TABLE[1:], columns=TABLE[0]), str(path))


WRITERS: dict[str, Callable[[Path], None]] = {
    ".csv": partial(_text, ",", "utf-8"),
    ".tsv": partial(_text, "\t", "utf-16"),
    ".txt": partial(_text, ";", "cp1252"),
    ".xlsx": _xlsx,
    ".xlsm": _xlsx,
    ".xls": _xls,
    ".ods": _ods,
    ".sav": partial(_statistical, pyreadstat.write_sav),
    ".zsav": partial(_statistical, partial(pyreadstat.write_sav, compress=True)),
    ".dta": partial(_statistical, pyreadstat.write_dta),
}
