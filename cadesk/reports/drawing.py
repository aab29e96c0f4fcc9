"""A picture as plain shapes, each of which can be edited. Lengths are in points, from the top left."""

from collections.abc import Sequence

from cadesk.base.records import record

Position = tuple[float, float]


@record
class Colour:
    rgb: str  # six hexadecimal digits
    opacity: float = 1.0


@record(kw_only=True)
class Box:
    left: float
    top: float
    width: float
    height: float


@record(kw_only=True)
class Paint:
    fill: Colour | None
    line: Colour | None
    line_width: float
    is_dashed: bool


@record(kw_only=True)
class Oval:
    box: Box
    paint: Paint


@record(kw_only=True)
class Polyline:
    corners: tuple[Position, ...]
    is_closed: bool
    paint: Paint


@record(kw_only=True)
class Text:
    """One line. Its `box` is turned clockwise about its centre by `degrees`."""

    text: str
    box: Box
    degrees: float
    family: str
    size: float
    is_bold: bool
    is_italic: bool
    colour: Colour


@record(kw_only=True)
class Bitmap:
    """What is too dense to be shapes."""

    box: Box
    png: bytes


Shape = Oval | Polyline | Text | Bitmap


@record(kw_only=True)
class Drawing:
    """The shapes go from back to front."""

    width: float
    height: float
    shapes: Sequence[Shape]
