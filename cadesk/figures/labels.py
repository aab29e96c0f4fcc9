"""Placing labels so that they avoid each other and the points. Everything is in pixels, y downwards."""

from collections.abc import Mapping

import numpy as np

from cadesk.engine.arrays import Floats

_CELL = 2
_DIRECTIONS = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_ABOVE_AND_BELOW_FIRST = (*_DIRECTIONS[3:1:-1], *_DIRECTIONS[4:], *_DIRECTIONS[:2])
_REACHES = (0, 8, 18, 32, 52, 80, 120)


class _Room:
    """Which cells of the area are taken, as one whole number for each row, with a bit for each cell."""

    def __init__(self, area: tuple[float, float], obstacles: Floats) -> None:
        taken = np.zeros((int(area[1]) // _CELL + 5, int(area[0]) // _CELL + 5), bool)
        x, y = (obstacles // _CELL).astype(int).T
        is_near = (x >= 0) & (y >= 0) & (x < taken.shape[1] - 4) & (y < taken.shape[0] - 4)
        for down, across in np.ndindex(5, 5):
            taken[y[is_near] + down, x[is_near] + across] = True
        self._rows = [
            int.from_bytes(row, "little") for row in np.packbits(taken[2:, 2:], axis=1, bitorder="little")
        ]

    def claim(self, x: float, y: float, width: float, height: float, by_force: bool = False) -> bool:
        left, top = max(x - width / 2, 0), max(y - height / 2, 0)
        first, start, end = int(left) // _CELL, int(top) // _CELL, int(top + height) // _CELL + 1
        bits = ((2 << (int(left + width) // _CELL - first)) - 1) << first
        for row in () if by_force else self._rows[start:end]:
            if row & bits:
                return False
        self._rows[start:end] = [row | bits for row in self._rows[start:end]]
        return True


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
    taken = _Room(area, obstacles)
    centres = {at: (anchors[at, 0] + dx, anchors[at, 1] + dy) for at, (dx, dy) in pinned.items()}
    for at, centre in centres.items():
        taken.claim(*centre, sizes[at, 0], sizes[at, 1], by_force=True)
    directions = _ABOVE_AND_BELOW_FIRST if middle is None else _DIRECTIONS
    candidates = [(dx, dy, reach) for reach in _REACHES for dx, dy in directions]
    for at, ((x, y), (width, height), radius) in enumerate(
        zip(anchors.tolist(), sizes.tolist(), radii.tolist(), strict=True)
    ):
        if at in centres:
            continue
        lean = -1 if middle is not None and x < middle else 1
        for dx, dy, reach in candidates:
            gap = max(radius + 3, 7) + reach
            centre = (x + lean * dx * (gap + width / 2), y + dy * (gap + height / 2))
            is_inside = (
                width / 2 <= centre[0] <= area[0] - width / 2
                and height / 2 <= centre[1] <= area[1] - height / 2
            )
            if is_inside and taken.claim(*centre, width, height):
                centres[at] = centre
                break
    return centres
