"""The How sure tab: tests, and the resampling that waits to be asked for."""

from PySide6.QtWidgets import QCheckBox

from cadesk.analyses.base.method import Spec
from cadesk.analyses.base.options import Choice, Count, Option
from cadesk.base.changes import changed, changed_by_name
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
        self.form, self.banner, self.state = OptionForm(session, self._edit), Banner(), label(muted=True)
        self.run = button("Run", self._run, "Draw the random tables and bootstrap samples.")
        self.regions = QCheckBox("Show the confidence ellipses on the map")
        self.regions.clicked.connect(self._show_regions)
        self._settings = scrolling(pane(stack(self.form, None)))
        self._settings.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 37))
        footer, start = row(self.caption, self.use), row(self.run, self.state)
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
        session, analysis, result = self.session, self.session.analysis, self.session.result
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
            if isinstance(one, Choice) and one.is_required and getattr(spec, one.key) is None
        ]
        self.run.setEnabled(not (unanswered or session.resampler.is_running or session.problem))
        found = resampling_of(result) if result else None
        state = (
            "Running…"
            if session.resampler.is_running
            else "Up to date"
            if found
            else "Out of date"
            if analysis.resampled
            else "Not run yet"
        )
        self.state.setText(f"First say what {unanswered[0].label.lower()}." if unanswered else state)
        if problem := session.resampler.problem:
            self.banner.say(problem.message, "error", session.offers(problem.fixes))
        elif found:
            # A table's caption has the notes that are about it.
            unsaid = {RESAMPLED_TESTS: found.notes[1:], INTERVALS: ()}.get(title, found.notes)
            is_routine = maker and found.spread and not found.too_rare
            self.banner.say("" if is_routine else " ".join(unsaid), "info")
        elif analysis.resampled:
            self.banner.say("The analysis has changed since it was resampled. Run again.", "question")
        else:
            self.banner.say(
                ""
                if maker
                else "Run draws many random samples, for the tests and "
                "the confidence regions that this analysis has.",
                "info",
            )
