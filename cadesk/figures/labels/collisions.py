"""Which points, boxes and lines meet.

A box is its centre and half its size (x, y, half width, half height). A line is (x, y, x, y). The last axis
of an array holds those numbers, and the others broadcast.
"""

import numpy as np

from cadesk.engine.arrays import Floats, Mask


def box_distances(boxes: Floats, points: Floats) -> Floats:
    """From the nearest part of the box; 0 inside it."""
    across = np.maximum(np.abs(points[..., 0] - boxes[..., 0]) - boxes[..., 2], 0)
    down = np.maximum(np.abs(points[..., 1] - boxes[..., 1]) - boxes[..., 3], 0)
    return np.sqrt(across * across + down * down)


def line_distances(lines: Floats, points: Floats) -> Floats:
    along_x = lines[..., 2] - lines[..., 0]
    along_y = lines[..., 3] - lines[..., 1]
    x = points[..., 0] - lines[..., 0]
    y = points[..., 1] - lines[..., 1]
    share = np.clip((x * along_x + y * along_y) / (along_x**2 + along_y**2 + 1e-12), 0, 1)
    return np.sqrt((x - share * along_x) ** 2 + (y - share * along_y) ** 2)


def boxes_overlap(first: Floats, second: Floats) -> Mask:
    across = np.abs(first[..., 0] - second[..., 0]) < first[..., 2] + second[..., 2]
    return across & (np.abs(first[..., 1] - second[..., 1]) < first[..., 3] + second[..., 3])


def lines_enter_boxes(lines: Floats, boxes: Floats) -> Mask:
    """They are apart only if x, y or the line's normal separates them."""
    half_x = (lines[..., 2] - lines[..., 0]) / 2
    half_y = (lines[..., 3] - lines[..., 1]) / 2
    x = lines[..., 0] + half_x - boxes[..., 0]
    y = lines[..., 1] + half_y - boxes[..., 1]
    across = np.abs(x) < boxes[..., 2] + np.abs(half_x)
    down = np.abs(y) < boxes[..., 3] + np.abs(half_y)
    reach = boxes[..., 2] * np.abs(half_y) + boxes[..., 3] * np.abs(half_x)
    return across & down & (np.abs(x * half_y - y * half_x) < reach)


def lines_cross(first: Floats, second: Floats) -> Mask:
    return _straddles(first, second) & _straddles(second, first)


def _straddles(lines: Floats, others: Floats) -> Mask:
    """Whether the ends of the other lie on two sides of the line."""
    along_x = lines[..., 2] - lines[..., 0]
    along_y = lines[..., 3] - lines[..., 1]
    start = along_x * (others[..., 1] - lines[..., 1]) - along_y * (others[..., 0] - lines[..., 0])
    end = along_x * (others[..., 3] - lines[..., 1]) - along_y * (others[..., 2] - lines[..., 0])
    return start * end < 0
