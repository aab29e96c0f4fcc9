"""The Compare tab: the analyses of one table, side by side."""

from functools import partial

from cadesk.analyses.registry import method_of
from cadesk.analyses.result import STORED_AXES, Result
from cadesk.analyses.sheet import Sheet
from cadesk.analyses.sheets import comparison
from cadesk.engine.arrays import Progress
from cadesk.project.project import Project
from cadesk.tables.messages import InputError, listed
from cadesk.ui.results import SheetPane
from cadesk.ui.session import Session
from cadesk.ui.widgets import (
    Spin,
    row,
    stack,
)


class ComparePane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Comparison")
        self._results: list[tuple[str, Result]] = []
        self._unsolved: list[str] = []
        self.axis = Spin("Axis to compare", 1, STORED_AXES, 1)
        self.axis.setPrefix("Axis ")
        self.axis.valueChanged.connect(self._show)
        footer = row(self.axis, self.caption, self.use)
        footer.setStretch(1, 1)
        self.setLayout(stack(self.view, footer, margin=4, spacing=4))
        session.changed.connect(self.refresh)

    def fill(self) -> None:
        work = partial(_solve_all, self.session.project)
        self.session.worker.submit(
            "compare", work, self._solved, lambda error: self.caption.setText(error.message)
        )

    def _solved(self, answer: tuple[list[tuple[str, Result]], list[str]]) -> None:
        self._results, self._unsolved = answer
        self._show()

    def _show(self) -> None:
        work = partial(comparison, self._results, self.axis.value() - 1)
        self.session.work_out("comparison", work, self._lay_out)

    def _lay_out(self, sheet: Sheet) -> None:
        self.show_sheet(sheet)
        header = self.view.horizontalHeader()
        room = (self.view.viewport().width() - 20) // max(len(self._results), 1)
        for at in range(header.count()):
            header.resizeSection(at, max(min(header.sectionSize(at), room), 90))
        if self._unsolved:
            self.caption.setText(f"Not shown, because they have no solution now: {listed(self._unsolved)}.")
        elif len(self._results) < 2:
            self.caption.setText("Duplicate the analysis and change the copy, to see the two side by side.")


def _solve_all(project: Project, progress: Progress) -> tuple[list[tuple[str, Result]], list[str]]:
    results, unsolved = [], []
    for analysis in project.analyses_of(project.table.id) if project.table else ():
        if project.analysis and analysis.spec.method != project.analysis.spec.method:
            continue
        try:
            result = method_of(analysis.spec).solve(analysis.spec, project.context(analysis, progress))
            results.append((analysis.name, result.flipped(analysis.view.flips).shown))
        except InputError:
            unsolved.append(analysis.name)
    return results, unsolved
