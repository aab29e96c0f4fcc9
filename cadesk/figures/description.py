"""What a plot shows, free of any toolkit. One routine draws it on screen and into every file format."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any, Literal

import numpy as np

from cadesk.engine.arrays import Floats

Shape = Literal["circle", "triangle", "square", "diamond", "none"]
Tip = Callable[[int], str]
Range = tuple[float, float]


class Ink(Enum):
    """A colour by its job. The style decides what it looks like in light, dark and greyscale."""

    ROWS = 0
    COLUMNS = 1
    THIRD = 2
    FOURTH = 3
    FIFTH = 4
    SIXTH = 5
    MUTED = 6


SERIES_INKS = tuple(Ink)[:6]
# Shapes for the groups of one side, none of which is the other side's.
ROW_SHAPES: tuple[Shape, ...] = ("circle", "square", "diamond")
COLUMN_SHAPES: tuple[Shape, ...] = ("triangle", "square", "diamond")
SERIES_SHAPES: tuple[Shape, ...] = ("circle", "triangle", "square", "diamond")


@dataclass(frozen=True)
class Markers:
    """Points (n, 2). Labels with higher `priority` are placed first."""

    name: str  # in the legend
    xy: Floats
    _: KW_ONLY
    entry: str = ""  # the key of its entry in the legend
    ink: Ink
    shape: Shape = "circle"
    hollow: bool = False
    keys: Sequence[str] = ()
    labels: Sequence[str] = ()
    sizes: Floats | None = None
    opacity: Floats | None = None
    priority: Floats | None = None
    tip: Tip | None = None


@dataclass(frozen=True)
class Segments:
    start: Floats
    end: Floats
    _: KW_ONLY
    ink: Ink
    arrows: bool = False
    dashed: bool = False
    faint: bool = False


@dataclass(frozen=True)
class Outlines:
    """Closed curves (n, corners, 2)."""

    corners: Floats
    _: KW_ONLY
    ink: Ink
    filled: bool = True


def ellipses(centres: Floats, covariances: Floats, reach: float, ink: Ink, filled: bool = True) -> Outlines:
    """At `reach` standard deviations, for centres (n, 2) and covariances (n, 2, 2)."""
    is_known = ~np.isnan(covariances).any(axis=(1, 2))
    values, vectors = np.linalg.eigh(covariances[is_known])
    angles = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    radii = (
        np.column_stack([np.cos(angles), np.sin(angles)]) * reach * np.sqrt(np.maximum(values, 0))[:, None]
    )
    return Outlines(centres[is_known, None] + radii @ vectors.transpose(0, 2, 1), ink=ink, filled=filled)


def series_look(number: int, shapes: tuple[Shape, ...] = SERIES_SHAPES) -> tuple[Ink, Shape]:
    """No two of the first twelve look alike, and neighbours differ in greyscale too."""
    return SERIES_INKS[number % len(SERIES_INKS)], shapes[(number + number // len(SERIES_INKS)) % len(shapes)]


@dataclass(frozen=True)
class Bars:
    """`boxes` is (n, 4): left, bottom, right, top. `texts` are written at the bars' ends."""

    name: str
    boxes: Floats
    _: KW_ONLY
    entry: str = ""  # the key of its entry in the legend
    ink: Ink
    keys: Sequence[str] = ()
    texts: Sequence[str] = ()
    tip: Tip | None = None


@dataclass(frozen=True)
class Heat:
    """Cell (i, j) is centred on x = j, y = −i. NaN cells are drawn as excluded."""

    values: Floats
    _: KW_ONLY
    row_keys: Sequence[str]
    column_keys: Sequence[str]
    tip: Tip


Layer = Markers | Segments | Outlines | Bars | Heat


@dataclass(frozen=True)
class Axis:
    """With `ticks` (position, label), an axis of categories; else one of numbers."""

    title: str = ""
    _: KW_ONLY
    ticks: Sequence[tuple[float, str]] | None = None
    limits: Range | None = None


@dataclass(frozen=True)
class Figure:
    """`offsets` holds the labels that were dragged: by key, the label's centre from its point, in pixels."""

    x: Axis
    y: Axis
    _: KW_ONLY
    layers: tuple[Layer, ...]
    caption: str = ""
    equal_units: bool = False
    title: str = ""
    offsets: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    legend: Mapping[str, str] = field(default_factory=dict)  # by a layer's name, the one shown in its place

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
