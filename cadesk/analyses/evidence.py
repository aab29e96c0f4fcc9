"""How far a solution stands above chance. It is worked out only when asked for, since it can take a while."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from cadesk.analyses.details import Test
from cadesk.engine.arrays import Progress, no_progress

LEVEL = 0.05
_Value = TypeVar("_Value")


class Later(Generic[_Value]):
    """Work that is done once, by whoever first needs it."""

    def __init__(self, work: Callable[[Progress], _Value]) -> None:
        self._work = work
        self._done: list[_Value] = []

    @property
    def is_done(self) -> bool:
        return bool(self._done)

    def __call__(self, progress: Progress = no_progress) -> _Value:
        if not self._done:
            self._done.append(self._work(progress))
        return self._done[0]


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """`p_value` is that of “`subject` is chance”, or NaN. It may be rough, so it is never printed.

    Once the resampled test named `test` has been run, that decides.
    """

    subject: str
    p_value: Later[float]
    test: str = ""


@dataclass(frozen=True, kw_only=True)
class QuickTests:
    """The tests that a result has without being asked to resample."""

    tests: Later[tuple[Test, ...]]
    caption: str
