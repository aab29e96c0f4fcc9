"""The Compare tab: the analyses of one table, side by side."""

from contextlib import suppress
from functools import partial

from cadesk.analyses.registry import method_of
from cadesk.base.messages import InputError, listed
from cadesk.base.progress import Progress
from cadesk.project.project import Project
from cadesk.results.comparison import Compared, comparison
from cadesk.results.geometry import STORED_AXES
from cadesk.results.sheet import Sheet
from cadesk.ui.results.sheet_pane import SheetPane
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.inputs import Spin
from cadesk.ui.widgets.layouts import row, stack


class ComparePane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Comparison")
        self._results: list[Compared] = []
        self._unsolved: list[str] = []
        self.axis = Spin("Axis to compare", 1, STORED_AXES, value=1)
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

    def _solved(self, answer: tuple[list[Compared], list[str]]) -> None:
        self._results, self._unsolved = answer
        self._show()

    def _show(self) -> None:
        in_view = self.session.analysis.name if self.session.analysis else ""
        work = partial(comparison, self._results, self.axis.value() - 1, in_view)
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


def _solve_all(project: Project, progress: Progress) -> tuple[list[Compared], list[str]]:
    results = []
    unsolved = []
    analyses = project.analyses_of(project.table.id) if project.table else ()
    for analysis in analyses:
        if project.analysis and analysis.spec.method != project.analysis.spec.method:
            continue
        method = method_of(analysis.spec)
        context = project.context(analysis, progress)
        try:
            result = method.solve(analysis.spec, context).flipped(analysis.view.flips).shown
        except InputError:
            unsolved.append(analysis.name)
            continue
        nested = None
        if project.analysis and project.analysis is not analysis:
            with suppress(InputError):  # the analysis in view has no solution
                nested = method.nested_test(project.analysis.spec, analysis.spec, context)
        results.append(Compared(name=analysis.name, result=result, test=nested.test if nested else None))
    return results, unsolved
