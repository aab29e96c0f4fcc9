"""The places that a label may take around its point, best first. In pixels, with y downwards."""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats

_DIAGONAL = np.sqrt(0.5)
_LEADER_ANGLES = 24


@record
class Bearings:
    """A label touches the place that lies in `directions` (c, 2) from its point.

    From there its centre is `shifts` (c, 2) away, in halves of its own size.
    """

    directions: Floats
    shifts: Floats

    def boxes(self, anchors: Floats, halves: Floats, gaps: Floats) -> Floats:
        """Boxes (…, c, 4) for `anchors` and `halves` (…, 2), at `gaps` (…, 1 or c)."""
        halves = halves[..., None, :]
        centres = anchors[..., None, :] + gaps[..., None] * self.directions + halves * self.shifts
        return np.concatenate([centres, np.broadcast_to(halves, centres.shape)], axis=-1)


def _beside() -> Bearings:
    """To the sides, above and below; then slid along those; then at the corners."""
    places: list[tuple[float, ...]] = [(1, 0, 1, 0), (-1, 0, -1, 0), (0, -1, 0, -1), (0, 1, 0, 1)]
    signs = [(1, -1), (1, 1), (-1, -1), (-1, 1)]
    places += [(x, 0, x, 0.7 * y) for x, y in signs]
    places += [(0, y, 0.8 * x, y) for x, y in signs]
    places += [(_DIAGONAL * x, _DIAGONAL * y, x, y) for x, y in signs]
    table = np.array(places, float)
    return Bearings(table[:, :2], table[:, 2:])


def _around() -> Bearings:
    angles = 2 * np.pi * np.arange(_LEADER_ANGLES) / _LEADER_ANGLES
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    shifts = np.clip(2.1 * directions, -1, 1)
    # A flat leader meets the middle of the label's end.
    shifts[np.abs(directions[:, 1]) < 0.45, 1] = 0
    return Bearings(directions, shifts)


BESIDE = _beside()
AROUND = _around()
