"""How long work reports its progress, and lets itself be cancelled."""

import time
from collections.abc import Callable

# Called between stages with the share done (0 to 1). It may raise to cancel the work.
Progress = Callable[[float], None]


def no_progress(_share: float) -> None:
    """The Progress of a caller that is not watching."""


def part_of(progress: Progress, step: int, steps: int) -> Progress:
    """The Progress of one `step` (from 0) among so many equal ones."""
    return lambda share: progress((step + share) / steps)


def let_others_run() -> None:
    """For loops that let go of the GIL so briefly and so often that the window never claims it."""
    time.sleep(1e-5)
