"""Going downhill on a smooth loss, for fits whose own updates would creep."""

from collections.abc import Callable
from typing import Any

from cadesk.base.records import record
from cadesk.engine.arrays import Floats

MAX_ROUNDS = 3000
_STEPS_REMEMBERED = 20
_NO_GAIN = 1e-16

# Called with the points (n, k) that an unfinished fit has reached.
Watch = Callable[[Floats], None]


def no_watch(_points: Floats) -> None:
    """The Watch of a caller that waits for the end."""


@record(kw_only=True)
class Descent:
    end: Floats
    losses: tuple[float, ...]  # after each round
    converged: bool


def descend(
    loss_and_slopes: Callable[[Floats], tuple[float, Floats]],
    start: Floats,
    tolerance: float,
    after_round: Callable[[int, Floats], None],
    most_rounds: int = MAX_ROUNDS,
) -> Descent:
    """Limited-memory BFGS from `start` (n, k), until a round gains less than `tolerance` of the loss.

    The slopes are (n, k) too. `after_round` gets the number of rounds made, and where they have led.
    """
    from scipy.optimize import minimize

    losses: list[float] = []

    def on_flat(flat: Floats) -> tuple[float, Floats]:
        loss, slopes = loss_and_slopes(flat.reshape(start.shape))
        return loss, slopes.ravel()

    def note_round(intermediate_result: Any) -> None:  # SciPy goes by this name
        losses.append(float(intermediate_result.fun))
        after_round(len(losses), intermediate_result.x.reshape(start.shape))
        if len(losses) > 1 and losses[-2] - losses[-1] <= tolerance * abs(losses[-2]) + _NO_GAIN:
            raise StopIteration

    options = {"maxiter": most_rounds, "maxcor": _STEPS_REMEMBERED, "ftol": 0, "gtol": 1e-14}
    found = minimize(
        on_flat, start.ravel(), jac=True, method="L-BFGS-B", callback=note_round, options=options
    )
    return Descent(
        end=found.x.reshape(start.shape), losses=tuple(losses), converged=len(losses) < most_rounds
    )
