"""What a plot shows, free of any toolkit. One routine draws it on screen and into every file format."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, field, replace
from enum import Enum, IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.looks import Annotation, Position, Shape
from cadesk.tables.texts import among, taken

Tip = Callable[[int], str]
Range = tuple[float, float]


class Ink(Enum):
    """A colour by its job. The style decides what it looks like in light, dark and greyscale."""

    ROWS = 0
    COLUMNS = 1
    THIRD = 2
    FOURTH = 3
    FIFTH = 4
    SIXTH = 5  # nearly that of text
    MUTED = 6
    SEVENTH = 7
    EIGHTH = 8
    NINTH = 9
    LOWEST = 10
    LOW = 11
    MIDDLE = 12
    HIGH = 13
    HIGHEST = 14


Colour = Ink | str  # or the user's own, as #rrggbb
SERIES_INKS = (Ink.ROWS, Ink.COLUMNS, Ink.THIRD, Ink.FOURTH, Ink.FIFTH, Ink.SEVENTH, Ink.EIGHTH, Ink.NINTH)
GRADED_INKS = (Ink.LOWEST, Ink.LOW, Ink.MIDDLE, Ink.HIGH, Ink.HIGHEST)
# Shapes for the groups of one side, none of which is the other side's.
ROW_SHAPES: tuple[Shape, ...] = ("circle", "square", "diamond", "down", "plus")
COLUMN_SHAPES: tuple[Shape, ...] = ("triangle", "square", "diamond", "down", "plus")
SERIES_SHAPES: tuple[Shape, ...] = ("circle", "triangle", "square", "diamond")


class Need(IntEnum):
    """How much a point's label is wanted."""

    NONE = 0
    IF_IMPORTANT = 1
    ASKED = 2  # wherever it has a clean place
    INSISTED = 3  # even on top of other points


@record(kw_only=True)
class Typeface:
    """Where labels differ from the figure's other text. `size` is in points."""

    family: str | None = None
    size: int | None = None
    italic: bool = False
    bold: bool = False


@record(kw_only=True)
class Mark:
    """`entry` is the key of its layer, and `within` has those of the layers that hold it, nearest first.

    One that `is_group` has a colour and shape that mean something, so it does not take its whole set's.
    Each list in `ties` names, for each element, a point with which it is hidden.
    """

    ink: Colour
    entry: str = ""
    within: tuple[str, ...] = ()
    is_group: bool = False
    ties: tuple[Sequence[str], ...] = ()

    def _ties_of(self, chosen: Ints) -> tuple[Sequence[str], ...]:
        return tuple(taken(keys, chosen) for keys in self.ties)


@record
class Markers(Mark):
    """Points (n, 2). Labels with higher `priority` are placed first. With none, it only fills the legend."""

    name: str  # in the legend
    xy: Floats
    _: KW_ONLY
    shape: Shape = "circle"
    hollow: bool = False
    keys: Sequence[str] = ()
    labels: Sequence[str] = ()
    need: Need | Ints = Need.IF_IMPORTANT
    typeface: Typeface = Typeface()
    sizes: Floats | None = None
    opacity: Floats | None = None
    priority: Floats | None = None
    tip: Tip | None = None

    @property
    def needs(self) -> Ints:
        return np.broadcast_to(self.need if self.labels else Need.NONE, len(self.xy))

    @cached_property
    def importance(self) -> Floats:
        """The `priority`, or else each point's share of the squared distances from the origin."""
        if self.priority is not None:
            return self.priority
        squares = (self.xy**2).sum(axis=1)
        return squares / (squares.sum() or 1)

    def take(self, chosen: Ints) -> "Markers":
        def some(values: Floats | None) -> Floats | None:
            return None if values is None else values[chosen]

        tip = self.tip
        return replace(
            self,
            xy=self.xy[chosen],
            keys=self.keys and taken(self.keys, chosen),
            labels=self.labels and taken(self.labels, chosen),
            ties=self._ties_of(chosen),
            need=self.needs[chosen],
            sizes=some(self.sizes),
            opacity=some(self.opacity),
            priority=self.importance[chosen],
            tip=tip and (lambda at: tip(int(chosen[at]))),
        )


@record
class Segments(Mark):
    start: Floats
    end: Floats
    _: KW_ONLY
    arrows: bool = False
    dashed: bool = False
    faint: bool = False
    width: float = 1.0

    def take(self, chosen: Ints) -> "Segments":
        return replace(self, start=self.start[chosen], end=self.end[chosen], ties=self._ties_of(chosen))


@record
class Outlines(Mark):
    """Closed curves (n, corners, 2)."""

    corners: Floats
    _: KW_ONLY
    filled: bool = True

    def take(self, chosen: Ints) -> "Outlines":
        return replace(self, corners=self.corners[chosen], ties=self._ties_of(chosen))


def ellipses(
    centres: Floats, covariances: Floats, reach: float, ink: Colour, filled: bool = True
) -> Outlines:
    """At `reach` standard deviations, for centres (n, 2) and covariances (n, 2, 2)."""
    is_known = ~np.isnan(covariances).any(axis=(1, 2))
    values, vectors = np.linalg.eigh(covariances[is_known])
    angles = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    radii = (
        np.column_stack([np.cos(angles), np.sin(angles)]) * reach * np.sqrt(np.maximum(values, 0))[:, None]
    )
    return Outlines(centres[is_known, None] + radii @ vectors.transpose(0, 2, 1), ink=ink, filled=filled)


def series_look(number: int, shapes: tuple[Shape, ...] = SERIES_SHAPES) -> tuple[Ink, Shape]:
    """No two of the first 24 look alike, and neighbours differ in greyscale too."""
    lap, place = divmod(number, len(SERIES_INKS))
    return SERIES_INKS[place], shapes[(place + lap) % len(shapes)]


@record
class Bars(Mark):
    """`boxes` is (n, 4): left, bottom, right, top. `texts` are written at the bars' ends."""

    name: str
    boxes: Floats
    _: KW_ONLY
    keys: Sequence[str] = ()
    texts: Sequence[str] = ()
    tip: Tip | None = None


@record
class Heat:
    """Cell (i, j) is centred on x = j, y = −i. NaN cells are drawn as excluded."""

    values: Floats
    _: KW_ONLY
    row_keys: Sequence[str]
    column_keys: Sequence[str]
    tip: Tip


Layer = Markers | Segments | Outlines | Bars | Heat


@record
class Axis:
    """With `ticks` (position, label), an axis of categories; else one of numbers.

    `number` is the axis of the solution that it shows (from 0), and `ends` names its low and high end.
    """

    title: str = ""
    _: KW_ONLY
    ticks: Sequence[tuple[float, str]] | None = None
    limits: Range | None = None
    number: int | None = None
    ends: tuple[str, str] = ("", "")


@record(kw_only=True)
class Listed:
    """A line in the list of a figure's layers. One without a `shape` has no points of its own."""

    entry: str
    name: str
    ink: Colour
    within: str = ""
    shape: Shape | None = None
    hollow: bool = False
    is_shown: bool = True


@record
class Figure:
    """`offsets` holds the labels that were dragged: by key, the label's centre from its point, in pixels.

    `legend_place` is the top left of a legend that was dragged, in shares of the frame.
    """

    x: Axis
    y: Axis
    _: KW_ONLY
    layers: tuple[Layer, ...]
    caption: str = ""
    has_caption: bool = True  # if not, nothing is said of the labels either
    label_order: str = ""  # what makes a point important, for the caption
    equal_units: bool = False
    title: str = ""
    listed: tuple[Listed, ...] = ()  # hidden layers too
    offsets: Mapping[str, Position] = field(default_factory=dict)
    highlighted: Collection[str] = ()
    annotations: tuple[Annotation, ...] = ()
    legend: Mapping[str, str] = field(default_factory=dict)  # by a layer's name, the one shown in its place
    legend_place: Position | None = None
    has_legend: bool = True

    def point(self, key: str) -> tuple[Markers, int] | None:
        """The first layer that draws it, and its position there."""
        for layer in self.layers:
            if isinstance(layer, Markers) and (found := among(layer.keys, [key])).any():
                return layer, int(found.argmax())
        return None

    def label_of(self, key: str) -> str:
        layer, at = self.point(key) or (None, 0)
        return layer.labels[at] if layer and layer.labels else ""

    @property
    def has_lanes(self) -> bool:
        """Whether its points run along lines, one for each category of the y axis."""
        has_points = any(isinstance(layer, Markers) for layer in self.layers)
        return self.y.ticks is not None and not self.equal_units and has_points

    @property
    def axes(self) -> tuple[int, ...]:
        """Those of the solution that it shows."""
        return tuple(axis.number for axis in (self.x, self.y) if axis.number is not None)

    @cached_property
    def ranges(self) -> tuple[Range, Range]:
        """What must be in view: everything, the origin, and room for labels."""
        corners: list[Any] = [np.zeros((1, 2))]
        for layer in self.layers:
            if isinstance(layer, Markers) and len(layer.xy):
                corners += [[[axis.min() for axis in layer.xy.T], [axis.max() for axis in layer.xy.T]]]
            elif isinstance(layer, Outlines):
                corners.append(layer.corners.reshape(-1, 2))
            elif isinstance(layer, Segments):
                corners += [layer.start, layer.end]
            elif isinstance(layer, Bars):
                corners.append(layer.boxes.reshape(-1, 2))
        everything = np.vstack(corners)
        low, high = everything.min(axis=0), everything.max(axis=0)
        margin = 0.08 * np.where(high > low, high - low, (high - low).max() or 1)
        x, y = ((float(low[at] - margin[at]), float(high[at] + margin[at])) for at in (0, 1))
        return self.x.limits or x, self.y.limits or y
