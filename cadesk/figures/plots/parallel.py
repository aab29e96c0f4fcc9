"""The eigenvalues beside those of random data."""

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.figures.description import Axis, Figure, Ink, Markers, Segments
from cadesk.figures.view import View
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.result import Result

USUAL_AXES = 15


def eigenvalues_against_chance(result: Result, _view: View) -> Figure:
    parallel = result.required(ParallelAnalysis)
    chance = parallel.chance()
    count = min(len(result.eigenvalues), len(chance), max(USUAL_AXES, parallel.axes_to_keep(result) + 3))
    numbers = np.arange(1.0, count + 1)
    own = np.column_stack([numbers, result.eigenvalues[:count]])
    random = np.column_stack([numbers, chance[:count]])
    layers = (
        Segments(random[:-1], random[1:], ink=Ink.COLUMNS, dashed=True),
        Segments(own[:-1], own[1:], ink=Ink.ROWS),
        Markers("These data", own, entry="own", ink=Ink.ROWS, tip=lambda at: _tip(own, random, at)),
        Markers(
            "By chance (95th percentile)",
            random,
            entry="chance",
            ink=Ink.COLUMNS,
            shape="triangle",
            hollow=True,
            tip=lambda at: _tip(own, random, at),
        ),
    )
    return Figure(
        Axis("Axis", ticks=[(number, f"{number:.0f}") for number in numbers], limits=(0.5, count + 0.5)),
        Axis("Eigenvalue", limits=(0, 1.1 * max(own[0, 1], random[0, 1]))),
        layers=layers,
        caption=parallel.advice(result),
    )


def _tip(own: Floats, random: Floats, at: int) -> str:
    return f"Axis {at + 1}\nEigenvalue {own[at, 1]:.3f}\nBy chance {random[at, 1]:.3f}"
