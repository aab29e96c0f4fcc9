"""A workbook whose sheets are read one at a time, each only once it is known to fit in memory."""

import io
import zipfile
from dataclasses import replace
from typing import Any

from cadesk.base.messages import InputError, quoted
from cadesk.formats.reading.foreign import refuse_foreign_archive
from cadesk.formats.reading.source import Appearance
from cadesk.formats.reading.workbook import biff, xlsx
from cadesk.formats.reading.workbook.extents import SheetTooLarge
from cadesk.formats.reading.workbook.faults import Faults, find_faults, may_be_faulty
from cadesk.formats.reading.workbook.markup import unpacked
from cadesk.formats.reading.workbook.ods import OdsBook

MAX_UNPACKED_BYTES = 1_500_000_000
PROTECTED = "This workbook is password-protected. Save a copy without the password, and open that."
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_MANIFEST = "META-INF/manifest.xml"
_GLIMPSE_BYTES = 1 << 18


class Book:
    """An xls workbook, or any other that needs no care."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._library = _opened(io.BytesIO(data))

    @property
    def names(self) -> list[str]:
        return list(self._library.sheet_names)

    @property
    def hidden(self) -> list[str]:
        from python_calamine import SheetVisibleEnum

        return [one.name for one in self._library.sheets_metadata if one.visible != SheetVisibleEnum.Visible]

    def seems_table(self, name: str) -> bool:
        """Whether it has two columns, unlike an empty sheet or a cover. It takes only a glimpse."""
        if self._data.startswith(b"PK"):  # an xlsb sheet would have to be read whole
            return True
        sheet = self._library.get_sheet_by_name(name)
        return bool(sheet.height and sheet.width > 1)

    def sheet(self, name: str) -> tuple[Any, Appearance]:
        """calamine's sheet. Raises SheetTooLarge."""
        sheet = self._library.get_sheet_by_name(name)
        is_xls = not self._data.startswith(b"PK")
        hidden = biff.hidden_lines(self._data, self.names.index(name)) if is_xls else Appearance()
        return sheet, _with_merged(hidden, sheet)

    def faults(self, name: str) -> Faults:
        return find_faults(self._data, name, self.names.index(name))


class _XlsxBook(Book):
    def __init__(self, data: bytes, archive: zipfile.ZipFile) -> None:
        shared = [one for one in archive.infolist() if not one.filename.startswith("xl/worksheets/")]
        self._shared_size = sum(one.file_size for one in shared)
        _check_unpacked(self._shared_size)
        self._archive = archive
        self._faultless: set[str] = set()
        super().__init__(data)

    def seems_table(self, name: str) -> bool:
        with self._archive.open(xlsx.sheet_member(self._archive, name)) as member:
            extent = xlsx.extent_of(member.read(_GLIMPSE_BYTES))
        return extent.seems_table

    def sheet(self, name: str) -> tuple[Any, Appearance]:
        hidden = self._surveyed(name)
        sheet = self._library.get_sheet_by_name(name)
        return sheet, _with_merged(hidden, sheet)

    def faults(self, name: str) -> Faults:
        return {} if name in self._faultless else super().faults(name)

    def _surveyed(self, name: str) -> Appearance:
        member = xlsx.sheet_member(self._archive, name)
        if self._shared_size + self._archive.getinfo(member).file_size > MAX_UNPACKED_BYTES:
            raise SheetTooLarge(f"The sheet {quoted(name)} unpacks to more than 1.5 GB. Save it as CSV.")
        xml = unpacked(self._archive, member)
        if not xlsx.is_surely_small(xml):
            xlsx.extent_of(xml).check(name)
        if not may_be_faulty(xml):
            self._faultless.add(name)
        return xlsx.hidden_lines(xml)


class _OdsBook(Book):
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._ods = OdsBook(archive)
        super().__init__(self._ods.with_only(None).getvalue())

    def seems_table(self, name: str) -> bool:
        extent = self._ods.sheets[name].extent
        return extent.seems_table

    def sheet(self, name: str) -> tuple[Any, Appearance]:
        surveyed = self._ods.sheets[name]
        surveyed.extent.check(name)
        return _opened(self._ods.with_only(name)).get_sheet_by_name(name), surveyed.appearance


def open_book(data: bytes) -> Book:
    if not data.startswith(b"PK"):
        if _ENCRYPTED in data:
            raise InputError(PROTECTED)
        return Book(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    refuse_foreign_archive(members)
    if "xl/workbook.xml" in members:
        return _XlsxBook(data, archive)
    _check_unpacked(sum(one.file_size for one in archive.infolist()))
    if _MANIFEST in members and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(PROTECTED)
    return _OdsBook(archive) if "content.xml" in members else Book(data)


def _opened(stream: io.BytesIO) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(stream)


def _check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError("This workbook unpacks to more than 1.5 GB. Save the sheet you need as CSV.")


def _with_merged(appearance: Appearance, sheet: Any) -> Appearance:
    corners = sheet.merged_cell_ranges or ()
    merged = [(range(top, bottom + 1), range(left, right + 1)) for (top, left), (bottom, right) in corners]
    return replace(appearance, merged=merged)
