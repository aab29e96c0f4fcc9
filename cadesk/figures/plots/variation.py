"""The variation divided among groups of covariates, as overlapping circles."""

import numpy as np

from cadesk.figures.description import SERIES_INKS, Axis, Figure, Ink, Layer, Markers, ellipses
from cadesk.figures.view import View
from cadesk.results.parts.variation import LETTERS, NEGATIVE_SHARES, Variation, fraction_name
from cadesk.results.result import Result

# By the number of groups: the centres of their circles, which have a radius of 1.
_CENTRES = {2: np.array([[-0.55, 0], [0.55, 0]]), 3: np.array([[-0.55, 0.32], [0.55, 0.32], [0, -0.635]])}
# How far out a fraction is written, by the number of all groups and of those that share it.
_OUTWARDS = {(2, 1): 1.8, (2, 2): 0, (3, 1): 1.65, (3, 2): 2.0, (3, 3): 0}


def variation_diagram(result: Result, _view: View) -> Figure:
    variation = result.required(Variation)
    fractions = variation.fractions()
    centres = _CENTRES[len(variation.groups)]
    layers: list[Layer] = []
    for centre, ink, letter, name in zip(centres, SERIES_INKS, LETTERS, variation.groups, strict=False):
        layers += [
            ellipses(centre[None], np.eye(2)[None], 1, ink),
            ellipses(centre[None], np.eye(2)[None], 1, ink, filled=False),
            Markers(f"{letter}: {name}", np.zeros((0, 2)), entry=f"group|{letter}", ink=ink),
        ]
    sets = list(fractions.shared)
    places = np.array([centres[list(one)].mean(axis=0) * _OUTWARDS[len(centres), len(one)] for one in sets])
    keys = [fraction_name(one) for one in sets]
    shares = [_percent(fractions.shared[one]) for one in sets]
    layers.append(
        Markers(
            "",
            places,
            ink=Ink.SIXTH,
            shape="none",
            keys=keys,
            labels=shares,
            tip=lambda at: f"{keys[at]}: {shares[at]}",
        )
    )
    caption = [f"Adjusted shares of the total {result.words.amount}; the areas are not to scale."]
    if fractions.taken_out:
        caption.append(f"Taken out: {_percent(fractions.taken_out)}.")
    caption.append(f"Unexplained: {_percent(fractions.unexplained)}.")
    if any(share.startswith("−") for share in shares):
        caption.append(NEGATIVE_SHARES)
    return Figure(
        Axis(ticks=[]),
        Axis(ticks=[]),
        layers=tuple(layers),
        caption=" ".join(caption),
        equal_units=True,
        offsets=dict.fromkeys(keys, (0.0, 0.0)),
    )


def _percent(share: float) -> str:
    return f"{round(100 * share, 1) + 0.0:.1f}%".replace("-", "−")
