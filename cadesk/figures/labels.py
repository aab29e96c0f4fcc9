"""Placing labels so that they avoid each other and the points. Everything is in pixels, y downwards."""

from collections.abc import Mapping

import numpy as np

from cadesk.engine.arrays import Floats

_CELL = 2
_DIRECTIONS = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_ABOVE_AND_BELOW_FIRST = (*_DIRECTIONS[3:1:-1], *_DIRECTIONS[4:], *_DIRECTIONS[:2])
_REACHES = (0, 14, 30, 52, 80)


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
    taken = np.zeros((int(area[0]) // _CELL + 1, int(area[1]) // _CELL + 1), bool)
    cells = (obstacles // _CELL).astype(int)
    for step_x in range(-2, 3):
        for step_y in range(-2, 3):
            x, y = cells[:, 0] + step_x, cells[:, 1] + step_y
            taken[np.clip(x, 0, taken.shape[0] - 1), np.clip(y, 0, taken.shape[1] - 1)] = True

    def patch(x: float, y: float, width: float, height: float) -> np.ndarray:
        left, top = max(x - width / 2, 0), max(y - height / 2, 0)
        return taken[
            int(left) // _CELL : int(left + width) // _CELL + 1,
            int(top) // _CELL : int(top + height) // _CELL + 1,
        ]

    centres = {at: (anchors[at, 0] + dx, anchors[at, 1] + dy) for at, (dx, dy) in pinned.items()}
    for at, centre in centres.items():
        patch(*centre, *sizes[at])[:] = True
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
            if is_inside and not (spot := patch(*centre, width, height)).any():
                spot[:] = True
                centres[at] = centre
                break
    return centres
