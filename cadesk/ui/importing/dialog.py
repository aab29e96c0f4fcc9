"""Importing a table with every guess in view, and open to correction."""

from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QProgressBar, QWidget

from cadesk.analyses.proposals import Proposal, proposals
from cadesk.base.messages import InputError, counted, joined
from cadesk.base.progress import Progress
from cadesk.formats.reading.origin import read_with_source
from cadesk.formats.reading.reader import DETECT, Reading
from cadesk.formats.reading.source import ReadOptions, Sheets
from cadesk.formats.reading.text.delimited import SEPARATORS
from cadesk.tables.table import Table
from cadesk.ui.importing.sheet_choice import SheetChoice
from cadesk.ui.session.worker import Stopped, Worker
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel, tooltip
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.table_preview import TablePreview

_LANE = "import"
_POLL_MS = 200  # a reading that ends sooner never shows its progress
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-8-sig": "UTF-8 with a mark",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "koi8_r": "Cyrillic (KOI8-R)",
    "cp866": "Cyrillic (DOS)",
    "cp1257": "Baltic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_LABEL_COLUMNS = {0: "None", 1: "First column"} | {n: f"First {n} columns" for n in range(2, 6)}


class _Setting(NamedTuple):
    title: str
    choices: dict[Any, str]


# By the fields of ReadOptions.
_SETTINGS = {
    "sheet": _Setting("Sheet", {}),
    "encoding": _Setting("Encoding", _ENCODINGS),
    "separator": _Setting("Separator", SEPARATORS),
    "decimal": _Setting("Decimal mark", {".": "Point", ",": "Comma"}),
    "header_row": _Setting("Column names", {0: "None"} | {n: f"In row {n}" for n in range(1, 41)}),
    "skip_rows": _Setting("Skip below them", {0: "Nothing"} | {n: counted(n, "row") for n in range(1, 6)}),
    "label_columns": _Setting("Row labels", _LABEL_COLUMNS),
}


def _sheet_names(sheets: Sheets) -> dict[str, str]:
    return {name: f"{name} (hidden)" if name in sheets.hidden else name for name in sheets.names}


def _label_words(table: Table) -> str:
    positions = [table.position(column) for column in table.label_columns]
    if positions == list(range(len(positions))):
        return _LABEL_COLUMNS.get(len(positions), f"First {len(positions)} columns")
    return f"Column {joined(str(at + 1) for at in positions)}"


class ImportDialog(QDialog):
    """Once accepted, `table` holds what the preview showed, and `proposal` the analysis chosen for it.

    `more_sheets.chosen` are the other sheets to be opened.
    """

    def __init__(
        self,
        path: Path,
        worker: Worker,
        parent: QWidget,
        *,
        proposes: bool = True,
        options: ReadOptions = DETECT,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path = path
        self._worker = worker
        self._proposes = proposes
        self._offers_sheets = proposes and options.sheet is None
        self._proposals: list[Proposal] = []
        self.table: Table | None = None
        self.view = TablePreview()
        self.banner = Banner()
        self.status = label(muted=True, wrap=False)
        self._buttons = ok_cancel(self, "Import")
        self._form = QFormLayout()
        self._add_settings(options)
        self._add_proposals()
        self._add_progress()
        foot = row(self.status, self.progress, self._stop, None, self._buttons, spacing=10)
        body = row(pane(stack(self._form, None)), stack(self.banner, self.view), spacing=14)
        body.setStretch(1, 1)
        self.setLayout(stack(body, foot, margin=12, spacing=10))
        self.resize(1000, 540)
        self._read()

    @property
    def proposal(self) -> Proposal | None:
        return self._proposals[self.analysis.value] if self._proposals else None

    def _add_settings(self, options: ReadOptions) -> None:
        self._form.addRow(label("How to read it", bold=True, wrap=False))
        self.settings = {key: Combo(setting.title) for key, setting in _SETTINGS.items()}
        for key, combo in self.settings.items():
            self._form.addRow(combo.accessibleName(), combo)
            combo.setMinimumContentsLength(24)
            combo.activated.connect(self._read)
            self._offer(key, getattr(options, key), "Detect", _SETTINGS[key].choices)
        self.cell_range = QLineEdit(options.cell_range or "")
        self.cell_range.setAccessibleName("Cells")
        self.cell_range.setPlaceholderText("All, or such as B4:F20")
        self.cell_range.editingFinished.connect(self._read_new_range)
        self._form.addRow("Cells", self.cell_range)
        self._form.setRowVisible(self.settings["sheet"], options.sheet is not None)
        self.more_sheets = SheetChoice()
        self.more_sheets.changed.connect(self._count_tables)
        self._form.insertRow(2, "Also open", self.more_sheets)
        self._form.setRowVisible(self.more_sheets, False)
        self.setTabOrder(self.settings["sheet"], self.more_sheets)

    def _count_tables(self) -> None:
        count = 1 + len(self.more_sheets.chosen)
        text = "Import" if count == 1 else f"Import {count} tables"
        ok_button(self._buttons).setText(text)

    def _add_proposals(self) -> None:
        self.kind = Combo("Table holds")
        self.analysis = Combo("Analysis")
        heading = label("What to do with it", bold=True, wrap=False)
        heading.setContentsMargins(0, 12, 0, 0)
        self._form.addRow(heading)
        for combo in (self.kind, self.analysis):
            self._form.addRow(combo.accessibleName(), combo)
        for part in (heading, self.kind, self.analysis):
            self._form.setRowVisible(part, self._proposes)
        self.kind.activated.connect(self._list_analyses)
        self.analysis.activated.connect(self._show_proposal)

    def _add_progress(self) -> None:
        self.progress = QProgressBar()
        self._stop = button("Stop", self._stop_reading)
        self.progress.setAccessibleName("Reading")
        self.progress.setFixedSize(220, 14)
        self.progress.setTextVisible(False)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._show_progress)
        self._end_progress()

    def _offer(self, key: str, chosen: object, detect: str, names: dict[Any, str]) -> None:
        choices = {None: detect, **names}
        choices.setdefault(chosen, str(chosen))
        self.settings[key].set_choices(choices.items())
        self.settings[key].choose(chosen)

    def done(self, outcome: int) -> None:
        self._worker.drop(_LANE)
        self._poll.stop()
        super().done(outcome)
        self.view.show_table(None)
        self.table = None
        self._proposals = []

    def _set_table(self, table: Table | None) -> None:
        self.table = table
        ok_button(self._buttons).setEnabled(table is not None)
        for part in (self.view, self.kind, self.analysis):
            part.setEnabled(table is not None)

    def _read(self) -> None:
        self.cell_range.setModified(False)
        chosen = {key: combo.value for key, combo in self.settings.items()}
        options = ReadOptions(cell_range=self.cell_range.text() or None, **chosen)
        path = self._path
        proposes = self._proposes

        def read(progress: Progress) -> tuple[Reading, list[Proposal]]:
            reading = read_with_source(path, options, progress)
            has_labels = options.label_columns is not None
            proposed = proposals(reading.table, has_labels) if proposes else []
            return reading, proposed

        self._proposals = []
        self._set_table(None)
        self.status.setText("Reading…")
        self._poll.start()
        self._worker.submit(_LANE, read, self._show, self._failed)

    def _read_new_range(self) -> None:
        if self.cell_range.isModified():
            self._read()

    def _show_progress(self) -> None:
        if self.progress.isHidden():
            self.view.show_table(None)  # so that two large tables are not held at once
            self.banner.clear()
        self.progress.setValue(round(100 * self._worker.share_done))
        self.progress.show()
        self._stop.show()

    def _end_progress(self) -> None:
        self._poll.stop()
        self.progress.hide()
        self._stop.hide()

    def _stop_reading(self) -> None:
        self._worker.drop(_LANE)
        self._failed(Stopped("Reading was stopped. Change a setting, or start again."))

    def _failed(self, error: InputError) -> None:
        self._end_progress()
        self.status.setText("")
        self.view.show_table(None)
        if isinstance(error, Stopped):
            self.banner.say(error.message, "info", [("Read again", self._read)])
        else:
            self.banner.say(error.message, "error")

    def _show(self, answer: tuple[Reading, list[Proposal]]) -> None:
        self._end_progress()
        reading, self._proposals = answer
        for key, combo in self.settings.items():
            found = getattr(reading.found, key)
            chosen = combo.value
            names = _sheet_names(reading.sheets) if key == "sheet" else _SETTINGS[key].choices
            detect = f"Detected: {names.get(found, found)}" if chosen is None else "Detect"
            self._offer(key, chosen, detect, names)
            self._form.setRowVisible(combo, found is not None)
        others = [
            name for name in reading.sheets.tables if name != reading.found.sheet and self._offers_sheets
        ]
        self.more_sheets.offer(others)
        self._form.setRowVisible(self.more_sheets, bool(others))
        has_cells = reading.found.header_row is not None
        self._form.setRowVisible(self.cell_range, has_cells)
        if not self._proposals:
            self._show_table(reading.table)
            return
        # What the user overruled holds while other settings change; the rest follows the likeliest.
        kept = self.kind.value if self.kind.currentIndex() > 0 else None
        kinds = list(dict.fromkeys(proposal.kind for proposal in self._proposals))
        self.kind.set_choices((kind, kind) for kind in kinds)
        self.kind.choose(kept if kept in kinds else kinds[0])
        self._list_analyses()

    def _list_analyses(self) -> None:
        kept = self.analysis.currentText() if self.analysis.currentIndex() > 0 else None
        titles = {at: one.title for at, one in enumerate(self._proposals) if one.kind == self.kind.value}
        self.analysis.set_choices(titles.items())
        self.analysis.choose(next((at for at in titles if titles[at] == kept), min(titles)))
        self._show_proposal()

    def _show_proposal(self) -> None:
        self.analysis.setToolTip(tooltip(self.analysis.currentText()))
        self._show_table(self._proposals[self.analysis.value].table)

    def _show_table(self, table: Table) -> None:
        self._set_table(table)
        self.view.show_table(table)
        if self.settings["label_columns"].value is None:  # the guess can depend on the analysis
            self._offer("label_columns", None, f"Detected: {_label_words(table)}", _LABEL_COLUMNS)
        self.banner.say("\n".join(table.notes), "info")
        size = f"{counted(table.height, 'row')} and {counted(len(table.data_columns), 'column')} of data"
        typos = sum(int(c.is_invalid.sum()) for c in table.columns if c.is_numeric and c.codes is not None)
        marked = counted(typos, "marked cell is not a number", "marked cells are not numbers")
        self.status.setText(f"{size} · {marked}" if typos else size)
