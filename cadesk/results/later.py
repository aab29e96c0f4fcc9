"""Work that takes a while, and that a solution is not held up for."""

from collections.abc import Callable
from typing import Generic, TypeVar

from cadesk.base.progress import Progress, no_progress

_Value = TypeVar("_Value")


class Later(Generic[_Value]):
    """It is done once, by whoever first needs it."""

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
