"""Resampling in the background, for the analysis in view."""

from dataclasses import replace
from typing import TYPE_CHECKING

from cadesk.analyses.pipeline import resample
from cadesk.analyses.registry import method_of
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.results.parts.resampling import Resampled

if TYPE_CHECKING:
    from cadesk.ui.session.session import Session

_LANE = "resample"


class Resampler:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self.is_running = False
        self.problem: InputError | None = None

    def start(self) -> None:
        """What is found goes into the project, and stays there even once it is out of date."""
        session = self._session
        project, analysis = session.project, session.analysis
        assert analysis is not None

        def work(progress: Progress) -> Resampled | None:
            context = project.context(analysis, progress)
            return resample(analysis.spec, context, method_of(analysis.spec).solve(analysis.spec, context))

        def done(found: Resampled | None) -> None:
            for now in (one for one in session.project.analyses if one.id == analysis.id):
                session.change("Resample", session.project.with_analysis(replace(now, resampled=found)))
            self._report(False)

        session.worker.submit(_LANE, work, done, lambda error: self._report(False, error))
        self._report(True)

    def stop(self) -> None:
        self._session.worker.drop(_LANE)
        self.is_running, self.problem = False, None

    def _report(self, is_running: bool, problem: InputError | None = None) -> None:
        self.is_running, self.problem = is_running, problem
        self._session.shown.emit()
