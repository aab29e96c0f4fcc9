"""Choosing what goes into a report."""

from dataclasses import replace

import msgspec
from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from cadesk.project.project import Project
from cadesk.reports.contents import USUAL, WHOLE, Contents, Item, ItemKind
from cadesk.reports.pages import report_items
from cadesk.results.result import Result
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.item_lists import KEY_ROLE, check_item, is_checked, items, roomy, set_checked
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import TickList

REPORT_FORMATS = {".docx": "Word document", ".pptx": "PowerPoint slides", ".pdf": "PDF", ".html": "Web page"}
MAX_DECIMALS = 6
_HEADINGS: dict[ItemKind, str] = {"words": "Text", "figure": "Figures", "table": "Tables"}


def last_contents(is_for_slides: bool = False) -> Contents:
    try:
        stored = msgspec.json.decode(str(QSettings().value(_setting(is_for_slides), "{}")), type=Contents)
    except msgspec.DecodeError:
        stored = USUAL
    return replace(stored, is_for_slides=is_for_slides)


def _setting(is_for_slides: bool) -> str:
    return "report/slides" if is_for_slides else "report/contents"


def _tick_list(name: str) -> TickList:
    view = TickList()
    view.setAccessibleName(name)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    roomy(view, shortens=True)
    return view


class ReportDialog(QDialog):
    """The lists are those of the analysis in view. Other analyses give what they have of the same."""

    def __init__(self, project: Project, result: Result, parent: QWidget) -> None:
        super().__init__(parent)
        assert project.analysis and project.table
        self.setWindowTitle("Export report")
        self._offered = {item.key: item for item in report_items(result)}
        self.title = QLineEdit(f"{project.table.name}: {project.analysis.name}")
        self.title.setAccessibleName("Title")
        self.format = Combo("Format", REPORT_FORMATS.items())
        stored = QSettings().value("report/format")
        self.format.choose(stored if stored in REPORT_FORMATS else ".docx")
        self._base = last_contents(self._is_for_slides)
        self.format.activated.connect(self._follow_format)
        counts = [(count, str(count)) for count in range(1, MAX_DECIMALS + 1)]
        self.decimals = Combo("Decimals", [(None, "As in the window"), *counts])
        self.decimals.choose(self._base.decimals)
        self.analyses = _tick_list("Analyses")
        for analysis in project.analyses:
            self.analyses.addItem(check_item(analysis.name, analysis.id, analysis is project.analysis))
        self._lists = {kind: _tick_list(heading) for kind, heading in _HEADINGS.items()}
        for item in self._offered.values():
            self._lists[item.kind].addItem(check_item(item.title, item.key, self._base.has(item)))
        self._buttons = ok_cancel(self, "Save…")
        for view in (self.analyses, *self._lists.values()):
            view.itemChanged.connect(self._check)
        self.accepted.connect(self._remember)
        self._lay_out(has_several=len(project.analyses) > 1)
        self._check()

    def _lay_out(self, has_several: bool) -> None:
        form = QFormLayout()
        form.addRow("Title", self.title)
        choices = row(self.format, label("Decimals", wrap=False), self.decimals, spacing=12)
        choices.setStretch(0, 1)
        choices.setStretch(2, 1)
        form.addRow("Format", choices)
        columns = [stack(label(_HEADINGS[kind], bold=True), view) for kind, view in self._lists.items()]
        if has_several:
            columns[0].addWidget(label("Analyses", bold=True))
            columns[0].addWidget(self.analyses)
        usual = button("The usual", lambda: self._start_from(USUAL), "What most readers want.")
        whole = button("Everything", lambda: self._start_from(WHOLE))
        self.setLayout(
            stack(
                form, row(*columns, spacing=10), row(usual, whole, None, self._buttons), margin=12, spacing=10
            )
        )
        line = self.fontMetrics().height()
        self.resize(48 * line, 32 * line)

    @property
    def _is_for_slides(self) -> bool:
        return bool(self.format.value == ".pptx")

    def _follow_format(self) -> None:
        """Slides hold less than a text. Ticks that were just changed stay as they are."""
        if self._is_for_slides == self._base.is_for_slides:
            return
        changed = {item.key: is_in for item, is_in in self._ticks() if is_in != self._base.has(item)}
        self._start_from(last_contents(self._is_for_slides))
        self._tick(replace(self._base, chosen={**self._base.chosen, **changed}))

    def _ticks(self) -> list[tuple[Item, bool]]:
        lines = (line for view in self._lists.values() for line in items(view))
        return [(self._offered[line.data(KEY_ROLE)], is_checked(line)) for line in lines]

    def contents(self) -> Contents:
        """Only departures are kept, since what is usual differs from one method to another."""
        plain = replace(self._base, chosen={})
        chosen = {key: is_in for key, is_in in self._base.chosen.items() if key not in self._offered}
        chosen |= {item.key: is_in for item, is_in in self._ticks() if is_in != plain.has(item)}
        return replace(plain, chosen=chosen, decimals=self.decimals.value)

    def analysis_ids(self) -> list[str]:
        return [line.data(KEY_ROLE) for line in items(self.analyses) if is_checked(line)]

    def _start_from(self, contents: Contents) -> None:
        self._base = replace(contents, is_for_slides=self._is_for_slides)
        self._tick(self._base)

    def _tick(self, contents: Contents) -> None:
        for view in self._lists.values():
            for line in items(view):
                set_checked(line, contents.has(self._offered[line.data(KEY_ROLE)]))

    def _check(self) -> None:
        has_any = any(is_in for _, is_in in self._ticks())
        ok_button(self._buttons).setEnabled(has_any and bool(self.analysis_ids()))

    def _remember(self) -> None:
        QSettings().setValue(_setting(self._is_for_slides), msgspec.json.encode(self.contents()).decode())
        QSettings().setValue("report/format", self.format.value)
