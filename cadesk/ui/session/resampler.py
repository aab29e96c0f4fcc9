"""Resampling in the background."""

from collections.abc import Callable

from cadesk.analyses.pipeline import resample
from cadesk.analyses.registry import method_of
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.project.project import Analysis, Project
from cadesk.results.parts.resampling import Resampled
from cadesk.ui.session.worker import Worker

_LANE = "resample"


class Resampler:
    """`keep` is given the id of the analysis and what was found. `announce` follows a start or an end."""

    def __init__(
        self, worker: Worker, *, keep: Callable[[str, Resampled | None], None], announce: Callable[[], None]
    ) -> None:
        self._worker = worker
        self._keep = keep
        self._announce = announce
        self.is_running = False
        self.problem: InputError | None = None

    def start(self, project: Project, analysis: Analysis) -> None:
        def work(progress: Progress) -> Resampled | None:
            context = project.context(analysis, progress)
            return resample(analysis.spec, context, method_of(analysis.spec).solve(analysis.spec, context))

        def done(found: Resampled | None) -> None:
            self._keep(analysis.id, found)
            self._report(is_running=False)

        self._worker.submit(_LANE, work, done, lambda error: self._report(is_running=False, problem=error))
        self._report(is_running=True)

    def stop(self) -> None:
        self._worker.drop(_LANE)
        self.is_running = False
        self.problem = None

    def _report(self, *, is_running: bool, problem: InputError | None = None) -> None:
        self.is_running = is_running
        self.problem = problem
        self._announce()
