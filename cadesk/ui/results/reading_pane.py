"""The Reading tab: what the map shows in words, and what the selected points are like."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame

from cadesk.base.changes import changed
from cadesk.base.destinations import ShowSheet
from cadesk.base.messages import Fix
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.parts.tests import QuickTests
from cadesk.results.parts.verdict import is_within_chance
from cadesk.results.reading.selection import about_selection
from cadesk.results.reading.sentence import Passage, Sentence
from cadesk.results.result import Result
from cadesk.results.summary import meaning, reading
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.results.passages import Passages
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, fitted, label
from cadesk.ui.widgets.layouts import pane, row, scrolling, stack
from cadesk.ui.widgets.lazy_pane import LazyPane

_LANE = "reading"
_MOST_AT_ONCE = 20_000  # cases
_SELECTION_LINES = 14


class ReadingPane(LazyPane):
    def __init__(self, session: Session, plots: PlotPane) -> None:
        super().__init__()
        self.session = session
        self._plots = plots
        self._read: Result | None = None
        self._read_analysis = ""
        self.headline = label(bold=True)
        self.page = Passages(session.offers)
        self.selected = Passages(session.offers)
        self._copy = fitted(button("Copy", self.copy_text, "Copy the whole reading as text."))
        self._hint = label("Select a point to read about it.", muted=True)
        self._whole = scrolling(pane(stack(self.headline, self.page, None, margin=10, spacing=8)))
        self._whole.setAccessibleName("Reading")
        # Below the rest, so that a sentence stays under the pointer when its points are selected.
        self._selection = scrolling(pane(stack(self.selected, None, margin=10)))
        self._selection.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._selection.setFixedHeight(_SELECTION_LINES * self.fontMetrics().lineSpacing())
        foot = row(self._hint, self._copy, margin=6)
        foot.setStretch(0, 1)
        self._foot = pane(foot)
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        layout = stack(self._whole, rule, self._selection, self._foot, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setFocusProxy(self._whole)
        for passages in (self.page, self.selected):
            passages.points_wanted.connect(self._show_points)
            passages.numbers_wanted.connect(self._show_numbers)
        self.page.named.connect(self._name)
        session.shown.connect(self.refresh)
        session.changed.connect(self.refresh)
        session.selection_changed.connect(self._describe_selection)

    def copy_text(self) -> None:
        QGuiApplication.clipboard().setText(f"{self.headline.text()}\n{self.page.text()}")

    def fill(self) -> None:
        session = self.session
        result = session.result
        self.setEnabled(session.problem is None)
        if result is self._read and result is not None:
            return
        self._read = result
        if result is None or self._read_analysis != session.project.selected:
            self._read_analysis = session.project.selected
            self.page.show_passages([])
        self.headline.setText(meaning(result).text if result else "There is no result to read yet.")
        self._describe_selection()
        session.worker.drop(_LANE)
        if result is None:
            return
        if session.is_large or _takes_a_while(result):
            session.worker.submit(_LANE, lambda _: reading(result), self._show, session.refused.emit)
        else:
            self._show(reading(result))

    def _show(self, passages: list[Passage]) -> None:
        passages = [*passages, *self._offer_of_clusters()]
        if passages:  # a result without a map has its headline among the sentences too
            others = [one for one in passages[0].sentences if one.text != self.headline.text()]
            passages[0] = replace(passages[0], sentences=others)
        self.page.show_passages(passages)

    def _offer_of_clusters(self) -> list[Passage]:
        result = self._read
        method = self.session.method
        if not (result and method and result.axis_count and result.geometry.scalings):
            return []
        points = result.side(0)
        can_cluster = any(option.key == "cluster" for option in method.options)
        if not can_cluster or points is None or result.part(Clusters) is not None or is_within_chance(result):
            return []
        settings = {"cluster": "rows", "clusters": None, "cluster_axes": "kept", "consolidate": True}
        text = f"Clusters gather the {points.title.lower()} that are alike on the axes kept."
        return [
            Passage(title="Clusters", sentences=[Sentence(text, fixes=(Fix("Find clusters", settings),))])
        ]

    def _describe_selection(self) -> None:
        session = self.session
        if not self.isVisible():
            self._read = None
        elif session.result and session.table and session.selection and session.is_current:
            work = partial(about_selection, session.result, session.table, session.selection)
            session.work_out("selected points", work, self._show_selection)
        else:
            session.worker.drop("selected points")
            self._show_selection(None)

    def _show_selection(self, passage: Passage | None) -> None:
        self.selected.show_passages([passage] if passage else [])
        self._selection.verticalScrollBar().setValue(0)
        self._selection.setVisible(passage is not None)
        self._foot.setVisible(passage is None and self.session.result is not None)

    def _show_points(self, passage: Passage, sentence: Sentence) -> None:
        """On the map, with the axis that the sentence is about."""
        session = self.session
        if not (session.analysis and session.result):
            return
        view = session.analysis.view
        if passage.axis is not None and passage.axis not in view.axes(session.result):
            session.edit_view(f"Show {passage.title.lower()}", changed(view, y_axis=passage.axis + 1))
        self._plots.show_first()
        self._plots.show_kind(self._plots.wanted)
        session.select(sentence.keys)

    def _show_numbers(self, sentence: Sentence) -> None:
        self.session.editor_wanted.emit(ShowSheet(sentence.sheet))

    def _name(self, passage: Passage, name: str) -> None:
        session = self.session
        result = self._read
        if not (session.analysis and result) or name == passage.name:
            return
        view = session.analysis.view
        clusters = result.part(Clusters)
        if passage.axis is not None:
            names = {axis: text for axis, text in (view.axis_names | {passage.axis: name}).items() if text}
            session.edit_view("Name an axis", changed(view, axis_names=names))
        elif clusters and passage.cluster is not None and passage.cluster < clusters.count:
            anchored = clusters.renaming(result, view.cluster_names, passage.cluster, name)
            session.edit_view("Name a cluster", changed(view, cluster_names=anchored))


def _takes_a_while(result: Result) -> bool:
    quick = result.part(QuickTests)
    parallel = result.part(ParallelAnalysis)
    is_waiting = (quick and not quick.tests.is_done) or (parallel and not parallel.chance.is_done)
    return bool(is_waiting) or len(result.active[0].categories) > _MOST_AT_ONCE
