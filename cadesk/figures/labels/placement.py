"""Placing labels so that each is beyond doubt. Everything is in pixels, with y downwards.

A label lies beside its point, and nearer to it than to any other. Failing that, it has a short leader, which
crosses no point, label, arrow or other leader. Failing that too, it is left out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum, auto

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.figures.labels.candidates import AROUND, BESIDE
from cadesk.figures.labels.collisions import (
    box_distances,
    boxes_overlap,
    line_distances,
    lines_cross,
    lines_enter_boxes,
)

SAME_SPOT = 0.5  # points this close cannot be told apart, so a label may stand for both
# In lines of text.
SHORT_LEADERS = (0.9, 1.5, 2.2)
LONG_LEADERS = (3.0, 4.0, 5.2)
_MARGIN = 2.0  # by which a label is nearer its own point
_BETWEEN_LABELS = np.array([0, 0, 4, 0.5])
_ARROW_LIKE = np.cos(np.radians(20))
_FURTHER_TRIES = 2
_MOST_RETRIED = 6


@record(kw_only=True)
class Wishes:
    """The labels to place, most important first. `anchors` and `sizes` are (n, 2), and `radii` their points'.

    `may_lead` allows a short leader, and `may_lead_far` a long one that may cross arrows. An `insisted`
    label that finds no clean place may cover points and arrows. A `pinned` one goes at its offset, come what
    may. Once `enough` have a place, the rest are left out.
    """

    anchors: Floats
    sizes: Floats
    radii: Floats
    may_lead: Mask
    may_lead_far: Mask
    insisted: Mask
    enough: int
    pinned: Mapping[int, tuple[float, float]] = field(default_factory=dict)


@record(kw_only=True)
class Scene:
    """What labels keep clear of: `points` (m, 2), the lines of `arrows` (a, 4), and `taken` boxes (t, 4).

    Labels lean away from the `origin`. With None the points run in lanes, and labels go below or above.
    """

    area: tuple[float, float]
    line_height: float
    points: Floats
    radii: Floats
    arrows: Floats
    taken: Floats
    origin: Floats | None


@record
class Place:
    """The centre of a label, and any leader from the edge of its point to its own."""

    centre: tuple[float, float]
    leader: tuple[float, ...] | None = None


class _Licence(Enum):
    NONE = auto()
    CROSS_ARROWS = auto()
    COVER = auto()


def place_labels(wishes: Wishes, scene: Scene) -> dict[int, Place]:
    """The place of each label that has one."""
    placer = _Placer(wishes, scene)
    order = [at for at in range(len(wishes.anchors)) if at not in wishes.pinned]
    best = placer.place(order)
    places = best
    # Where all are wanted, a few that were crowded out often fit when they choose first.
    for _ in range(_FURTHER_TRIES if wishes.may_lead_far.all() else 0):
        missing = [at for at in order if at not in places]
        if not 0 < len(missing) <= _MOST_RETRIED:
            break
        order = missing + [at for at in order if at in places]
        places = placer.place(order)
        if places.keys() > best.keys():
            best = places
    return best


def _gap(radii: Floats) -> Floats:
    """From the centre of a point to a label beside it. The corners of a shape reach past its radius."""
    return 1.15 * radii + 2


class _Placer:
    def __init__(self, wishes: Wishes, scene: Scene) -> None:
        self._wishes = wishes
        self._scene = scene
        self._halves = wishes.sizes / 2
        self._gaps = _gap(wishes.radii)
        self._beside = BESIDE.boxes(wishes.anchors, self._halves, self._gaps[:, None])
        self._is_clear = self._are_inside(self._beside) & ~self._are_doubtful()
        self._preferred = np.argsort(self._drawbacks(), axis=1, kind="stable")
        self._boxes = scene.taken
        self._lines = scene.arrows

    def place(self, order: Sequence[int]) -> dict[int, Place]:
        self._boxes = self._scene.taken
        self._lines = self._scene.arrows
        places = {at: self._pin(at, offset) for at, offset in self._wishes.pinned.items()}
        for at in order:
            if len(places) >= self._wishes.enough:
                break
            if place := self._find(at):
                places[at] = place
        return places

    def _find(self, at: int) -> Place | None:
        wishes = self._wishes
        place = self._put_beside(at)
        if place is None and wishes.may_lead[at]:
            place = self._put_on_leader(at, SHORT_LEADERS)
        if place is None and wishes.may_lead_far[at]:
            place = self._put_on_leader(at, LONG_LEADERS)
        if place is None and wishes.may_lead_far[at] and len(self._scene.arrows):
            place = self._put_on_leader(at, SHORT_LEADERS + LONG_LEADERS, _Licence.CROSS_ARROWS)
        if place is None and wishes.insisted[at]:
            place = self._put_on_leader(at, SHORT_LEADERS + LONG_LEADERS, _Licence.COVER)
        return place

    def _are_inside(self, boxes: Floats) -> Mask:
        centres = boxes[..., :2]
        halves = boxes[..., 2:]
        is_within = (centres >= halves + 1) & (centres <= self._scene.area - halves - 1)
        return is_within[..., 0] & is_within[..., 1]

    def _are_doubtful(self) -> Mask:
        """Whether each place beside a point (n, c) lies on another point, or is about as near to one."""
        scene = self._scene
        anchors = self._wishes.anchors
        reach = self._wishes.sizes + (2 * self._gaps + scene.radii.max(initial=0) + _MARGIN)[:, None]
        across = np.abs(scene.points[:, 0] - anchors[:, :1])
        down = np.abs(scene.points[:, 1] - anchors[:, 1:])
        is_near = (across < reach[:, :1]) & (down < reach[:, 1:]) & (np.maximum(across, down) > SAME_SPOT)
        label, point = np.nonzero(is_near)
        clearance = np.maximum(self._gaps[label], scene.radii[point]) + _MARGIN
        distances = box_distances(self._beside[label], scene.points[point, None])
        pair, place = np.nonzero(distances < clearance[:, None])
        are_doubtful = np.zeros(self._beside.shape[:2], bool)
        are_doubtful[label[pair], place] = True
        return are_doubtful

    def _drawbacks(self) -> Floats:
        """Of each place beside a point (n, c). The usual order counts, and so does facing outwards."""
        usual = np.arange(len(BESIDE.directions)) // 4 * 0.6
        if self._scene.origin is None:
            across, down = BESIDE.directions.T
            return np.tile(usual + 3 * np.abs(across) - 0.1 * down, (len(self._gaps), 1))
        return usual - self._outwards(self._wishes.anchors) @ (BESIDE.directions * (1, 0.7)).T

    def _outwards(self, anchors: Floats) -> Floats:
        assert self._scene.origin is not None
        away = anchors - self._scene.origin
        return away / (np.linalg.norm(away, axis=-1, keepdims=True) + 1e-9)

    def _are_free(self, boxes: Floats, lines: Floats) -> Mask:
        """Whether each box keeps clear of the labels and lines so far."""
        is_free = ~np.any(boxes_overlap(boxes[:, None], self._boxes), axis=1)
        if len(lines):
            is_free &= ~lines_enter_boxes(lines, boxes[:, None]).any(axis=1)
        return is_free

    def _claim(self, box: Floats, leader: Floats | None = None) -> Place:
        self._boxes = np.concatenate([self._boxes, [box + _BETWEEN_LABELS]])
        centre = (float(box[0]), float(box[1]))
        if leader is None:
            return Place(centre)
        self._lines = np.concatenate([self._lines, [leader]])
        return Place(centre, tuple(leader.tolist()))

    def _put_beside(self, at: int) -> Place | None:
        preferred = self._preferred[at]
        boxes = self._beside[at, preferred[self._is_clear[at, preferred]]]
        free = boxes[self._are_free(boxes, self._lines)] if len(boxes) else boxes
        return self._claim(free[0]) if len(free) else None

    def _leader_directions(self, at: int) -> Ints:
        """Best first. Beside arrows, a leader that points away from the origin would look like one."""
        directions = AROUND.directions
        if self._scene.origin is None:
            return np.argsort(np.abs(directions[:, 0]), kind="stable")
        outwards = directions @ self._outwards(self._wishes.anchors[at])
        order = np.argsort(-outwards, kind="stable")
        return order[np.abs(outwards[order]) < _ARROW_LIKE] if len(self._scene.arrows) else order

    def _others_near(self, at: int, reach: Floats) -> tuple[Floats, Floats]:
        """The points within `reach` (2,) of a label's own, and their radii."""
        offsets = np.abs(self._scene.points - self._wishes.anchors[at])
        across, down = offsets.T
        is_near = (across < reach[0]) & (down < reach[1]) & (np.maximum(across, down) > SAME_SPOT)
        return self._scene.points[is_near], self._scene.radii[is_near]

    def _put_on_leader(
        self, at: int, lengths: Sequence[float], licence: _Licence = _Licence.NONE
    ) -> Place | None:
        may_cover = licence is _Licence.COVER
        anchor = self._wishes.anchors[at]
        gap = self._gaps[at]
        ends = gap + self._scene.line_height * np.array(lengths)[:, None]
        order = self._leader_directions(at)
        directions = AROUND.directions[order]
        boxes = AROUND.boxes(anchor, self._halves[at], ends)[:, order].reshape(-1, 4)
        tips = (anchor + ends[..., None] * directions).reshape(-1, 2)
        starts = anchor + (self._wishes.radii[at] + 1) * directions
        leaders = np.hstack([np.tile(starts, (len(ends), 1)), tips])
        points, radii = self._others_near(
            at, self._wishes.sizes[at] + ends.max() + 2 * self._scene.line_height
        )
        # Further than a label lies beside its own point, or it would be read as that point's.
        clearance = np.maximum(_gap(radii), self._scene.line_height / 2) + 1.5 * _MARGIN
        other_leaders = self._lines[len(self._scene.arrows) :]
        # Each test sees only what the ones before it have left.
        left = np.flatnonzero(self._are_inside(boxes))
        if not may_cover:
            left = left[(box_distances(boxes[left, None], points) >= clearance).all(axis=1)]
            left = left[(line_distances(leaders[left, None], points) >= radii + 0.5).all(axis=1)]
        if len(left):
            left = left[self._are_free(boxes[left], other_leaders if may_cover else self._lines)]
        if len(left):
            left = left[~lines_enter_boxes(leaders[left, None], self._boxes).any(axis=1)]
            lines = self._lines if licence is _Licence.NONE else other_leaders
            left = left[~lines_cross(leaders[left, None], lines).any(axis=1)]
        if not len(left):
            return None
        best = left[0]
        if may_cover:
            covered = (box_distances(boxes[left, None], points) < clearance).sum(axis=1)
            covered += lines_enter_boxes(self._scene.arrows, boxes[left, None]).sum(axis=1)
            covered += lines_cross(self._scene.arrows, leaders[left, None]).sum(axis=1)
            best = left[covered.argmin()]
        return self._claim(boxes[best], leaders[best])

    def _pin(self, at: int, offset: tuple[float, float]) -> Place:
        anchor = self._wishes.anchors[at]
        box = np.concatenate([anchor + offset, self._halves[at]])
        nearest = np.clip(anchor, box[:2] - box[2:], box[:2] + box[2:])
        distance = float(np.linalg.norm(nearest - anchor))
        others, _ = self._others_near(at, self._wishes.sizes[at] + 2 * distance)
        is_doubtful = bool((box_distances(box, others) < distance).any())
        is_far = distance > self._gaps[at] + SHORT_LEADERS[0] * self._scene.line_height / 2
        edge = self._wishes.radii[at] + 1
        if distance <= edge or not (is_far or is_doubtful):
            return self._claim(box)
        start = anchor + (nearest - anchor) * edge / distance
        return self._claim(box, np.concatenate([start, nearest]))
