"""The How sure tab: tests, and the resampling that waits to be asked for."""

from PySide6.QtWidgets import QCheckBox

from cadesk.analyses.base.method import Spec
from cadesk.analyses.base.options import Choice, Count, Option
from cadesk.base.changes import changed, changed_by_name
from cadesk.project.project import Analysis
from cadesk.results.parts.resampling import INTERVALS, RESAMPLED_TESTS, has_regions, resampling_of
from cadesk.results.parts.tests import TESTS
from cadesk.ui.options.form import OptionForm
from cadesk.ui.results.sheet_pane import SheetPane
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.layouts import pane, row, scrolling, stack
from cadesk.ui.widgets.sheet_view import NO_SHEET


class InferencePane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Tests")
        self.form = OptionForm(session, self._edit)
        self.banner = Banner()
        self.state = label(muted=True)
        self.run = button("Run", self._run, "Draw the random tables and bootstrap samples.")
        self.regions = QCheckBox("Show the confidence ellipses on the map")
        self.regions.clicked.connect(self._show_regions)
        self._settings = scrolling(pane(stack(self.form, None)))
        self._settings.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 37))
        footer = row(self.caption, self.use)
        start = row(self.run, self.state)
        footer.setStretch(0, 1)
        start.setStretch(1, 1)
        self._tests = pane(stack(self.view))
        self._footer = pane(footer)
        self._left = pane(stack(self._settings, start, spacing=4))
        right = stack(self.banner, self.regions, self._tests, None, spacing=4)
        right.setStretch(2, 100)
        panes = row(self._left, right, spacing=10)
        panes.setStretch(1, 1)
        layout = stack(panes, self._footer, margin=4, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.run)
        session.shown.connect(self.refresh)
        session.changed.connect(self.refresh)

    @property
    def _options(self) -> tuple[Option, ...]:
        return self.session.method.resampling_options if self.session.method else ()

    def _spec(self) -> Spec:
        """While no number of draws is set, the usual ones stand ready."""
        assert self.session.analysis
        spec = self.session.analysis.spec
        usual = {one.key: one.usual for one in self._options if isinstance(one, Count) and one.usual}
        return spec if any(getattr(spec, key) for key in usual) else changed_by_name(spec, usual)

    def _edit(self, step: str, key: str, value: object) -> None:
        self.session.edit_spec(step, changed_by_name(self._spec(), {key: value}))

    def _show_regions(self, is_shown: bool) -> None:
        if analysis := self.session.analysis:
            self.session.edit_view("Show confidence ellipses", changed(analysis.view, confidence=is_shown))

    def _run(self) -> None:
        self.session.edit_spec("Prepare resampling", self._spec())
        self.session.resample()

    def fill(self) -> None:
        session = self.session
        analysis = self.session.analysis
        result = self.session.result
        self._left.setVisible(bool(self._options))
        sheets = session.method.sheets(result) if session.method and result else {}
        title = next((title for title in (RESAMPLED_TESTS, INTERVALS, TESTS) if title in sheets), "")
        maker = sheets.get(title)
        self.make_sheet(title, maker or (lambda: NO_SHEET))
        self._tests.setVisible(maker is not None)
        self._footer.setVisible(maker is not None)
        self.regions.setVisible(bool(result and has_regions(result)))
        self.regions.setChecked(bool(result and analysis and analysis.view.shows_confidence(result)))
        if not (analysis and self._options):
            self.banner.say("This method has no tests or confidence regions." if analysis else "", "info")
            return
        spec = self._spec()
        self.form.show_options(self._options, spec)
        unanswered = [
            one
            for one in self._options
            if isinstance(one, Choice)
            and one.is_required
            and getattr(spec, one.key) is None
            and one.shown(spec, result)
        ]
        self.run.setEnabled(not (unanswered or session.resampler.is_running or session.problem))
        if unanswered:
            self.state.setText(f"First say what {unanswered[0].label.lower()}.")
        else:
            self.state.setText(self._progress(analysis))
        self._explain(analysis, title)

    def _progress(self, analysis: Analysis) -> str:
        if self.session.resampler.is_running:
            return "Running…"
        if self.session.result and resampling_of(self.session.result):
            return "Up to date"
        return "Out of date" if analysis.resampled else "Not run yet"

    def _explain(self, analysis: Analysis, sheet_shown: str) -> None:
        session = self.session
        found = resampling_of(session.result) if session.result else None
        if problem := session.resampler.problem:
            self.banner.say(problem.message, "error", session.offers(problem.fixes))
        elif found:
            # A table's caption has the notes that are about it.
            unsaid = {RESAMPLED_TESTS: found.notes[1:], INTERVALS: ()}.get(sheet_shown, found.notes)
            is_routine = sheet_shown and found.spread and not found.too_rare
            self.banner.say("" if is_routine else " ".join(unsaid), "info")
        elif analysis.resampled:
            self.banner.say("The analysis has changed since it was resampled. Run again.", "question")
        elif sheet_shown:
            self.banner.clear()
        else:
            self.banner.say(
                "Run draws many random samples, for the tests "
                "and the confidence regions that this analysis has.",
                "info",
            )
