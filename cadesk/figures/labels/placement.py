"""Placing labels so that they avoid each other and the points. Everything is in pixels, y downwards."""

from collections.abc import Mapping

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask

_CELL = 2
_DIRECTIONS = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_ABOVE_AND_BELOW_FIRST = ((0, 1), (0, -1), (1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0))
_REACHES = (0, 8, 18, 32, 52, 80, 120)


class _Room:
    """Which cells of the area labels have taken, as a whole number for each row, with a bit for each cell."""

    def __init__(self, height: float) -> None:
        self._rows = [0] * (int(height) // _CELL + 1)

    def claim(self, left: int, top: int, right: int, bottom: int, by_force: bool = False) -> bool:
        bits = (1 << right) - (1 << left)
        rows = self._rows[top:bottom]
        if not by_force:
            for row in rows:
                if row & bits:
                    return False
        self._rows[top:bottom] = [row | bits for row in rows]
        return True


def _cells(centres: Floats, sizes: Floats, area: tuple[float, float]) -> Ints:
    """The left, top, right and bottom of each box, in cells. The last two lie just outside it."""
    start = np.clip(centres - sizes / 2, 0, area)
    return np.concatenate([start, np.minimum(start + sizes, area) + _CELL], axis=-1).astype(int) // _CELL


def _are_clear(boxes: Ints, obstacles: Floats, area: tuple[float, float]) -> Mask:
    """Whether each box keeps two cells away from every point."""
    near = obstacles[((obstacles >= 0) & (obstacles <= area)).all(axis=1)].astype(int) // _CELL
    counts = np.zeros((int(area[0]) // _CELL + 6, int(area[1]) // _CELL + 6), np.int32)
    counts[near[:, 0] + 3, near[:, 1] + 3] = 1
    before = counts.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)
    left, top, right, bottom = np.moveaxis(boxes + np.array([0, 0, 4, 4]), -1, 0)
    return before[right, bottom] - before[left, bottom] == before[right, top] - before[left, top]


def place_labels(
    anchors: Floats,
    sizes: Floats,
    radii: Floats,
    obstacles: Floats,
    area: tuple[float, float],
    pinned: Mapping[int, tuple[float, float]],
    middle: float | None,
) -> dict[int, tuple[float, float]]:
    """The centre of each label that fits, taken in order. `pinned` ones go at their offset, come what may.

    `anchors` and `sizes` are (n, 2); `obstacles` are the points (m, 2) to keep clear of. Labels lean away
    from x = `middle`, where arrows start; with None the points run in lanes, and labels go below or above.
    """
    taken = _Room(area[1])
    centres = {at: (anchors[at, 0] + dx, anchors[at, 1] + dy) for at, (dx, dy) in pinned.items()}
    for at, centre in centres.items():
        left, top, right, bottom = _cells(np.array(centre), sizes[at], area).tolist()
        taken.claim(left, top, right, bottom, by_force=True)
    directions = _ABOVE_AND_BELOW_FIRST if middle is None else _DIRECTIONS
    gaps = np.maximum(radii + 3, 7)[:, None] + np.repeat(_REACHES, len(directions))
    halves = sizes[:, None] / 2
    steps = np.tile(directions, (len(_REACHES), 1)) * (gaps[..., None] + halves)
    if middle is not None:
        steps[anchors[:, 0] < middle, :, 0] *= -1
    tried = anchors[:, None] + steps
    boxes = _cells(tried, sizes[:, None], area)
    is_open = ((tried >= halves) & (tried <= area - halves)).all(axis=2) & _are_clear(boxes, obstacles, area)
    for at in np.flatnonzero(is_open.any(axis=1)).tolist():
        if at in centres:
            continue
        for number, box in enumerate(boxes[at, is_open[at]].tolist()):
            if taken.claim(*box):
                centres[at] = tuple(tried[at, is_open[at]][number].tolist())
                break
    return centres
