"""The shapes of a picture, read back from the SVG that Qt writes as it is painted."""

import base64
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from xml.etree.ElementTree import Element, fromstring

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPainterPath, QPolygonF, QTransform
from PySide6.QtSvg import QSvgGenerator

from cadesk.base.records import record
from cadesk.reports.drawing import Bitmap, Box, Colour, Drawing, Oval, Paint, Polyline, Shape, Text
from cadesk.reports.writers.office import xml_safe
from cadesk.ui.render.picture import Picture, open_buffer
from cadesk.ui.render.style import PIXELS_PER_INCH

_POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH
_NUMBER = re.compile(r"-?[\d.]+(?:e[-+]?\d+)?")
_COMMAND = re.compile(r"([MLCZ])([^MLCZ]*)")
_LINK = "{http://www.w3.org/1999/xlink}href"
_SAME_PLACE = 0.5  # pixels

Attributes = Mapping[str, str]


@record(kw_only=True)
class _Pen:
    """The painter's state at one element. `transform` leads to points, in which `clip` is."""

    attributes: Attributes
    transform: QTransform
    clip: QRectF

    def number(self, name: str, default: float = 0.0) -> float:
        return float(self.attributes.get(name, default))

    def colour(self, name: str) -> Colour | None:
        value = self.attributes.get(name, "none")
        if not value.startswith("#"):
            return None
        return Colour(value[1:].upper(), self.number(f"{name}-opacity", 1) * self.number("opacity", 1))

    @property
    def scale(self) -> float:
        return math.sqrt(abs(self.transform.determinant()))

    @property
    def paint(self) -> Paint:
        return Paint(
            fill=self.colour("fill"),
            line=self.colour("stroke"),
            line_width=self.number("stroke-width", 1) * self.scale,
            is_dashed="stroke-dasharray" in self.attributes,
        )


def traced(picture: Picture, enlargement: float = 1) -> Drawing:
    scale = enlargement * _POINTS_PER_PIXEL
    to_points = QTransform.fromScale(scale, scale)
    buffer = open_buffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(PIXELS_PER_INCH)
    generator.setSize(picture.page.size().toSize())
    with QPainter(generator) as painter:
        picture.paint(painter)
    root = fromstring(xml_safe(bytes(buffer.data().data()).decode(errors="replace")))
    page = to_points.mapRect(picture.page)
    clips = {
        f"url(#{element.get('id')})": to_points.mapRect(_path(element[0].attrib["d"]).boundingRect())
        for element in root.iter()
        if _tag(element) == "clipPath"
    }
    shapes = _shapes(root, _Pen(attributes={}, transform=to_points, clip=page), clips)
    # Cases with the same answers lie on one spot, where one shape will do.
    distinct = [shape for shape in dict.fromkeys(shapes) if not _is_background(shape, page)]
    return Drawing(width=page.width(), height=page.height(), shapes=distinct)


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _numbers(text: str) -> list[float]:
    return [float(number) for number in _NUMBER.findall(text)]


def _positions(text: str) -> list[QPointF]:
    numbers = _numbers(text)
    return [QPointF(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]


def _path(commands: str) -> QPainterPath:
    path = QPainterPath()
    for letter, arguments in _COMMAND.findall(commands):
        step = {"M": path.moveTo, "L": path.lineTo, "C": path.cubicTo, "Z": path.closeSubpath}[letter]
        step(*_positions(arguments))  # type: ignore[operator]
    return path


def _shapes(parent: Element, outer: _Pen, clips: Mapping[str, QRectF]) -> Iterator[Shape]:
    for element in _with_whole_lines(parent):
        own = element.attrib
        transform = outer.transform
        if "transform" in own:
            transform = QTransform(*_numbers(own["transform"])) * transform
        clip = clips.get(own.get("clip-path", ""), outer.clip)
        pen = _Pen(attributes={**outer.attributes, **own}, transform=transform, clip=clip)
        if _tag(element) == "g":
            yield from _shapes(element, pen, clips)
        else:
            yield from _of_element(element, pen)


def _with_whole_lines(parent: Element) -> list[Element]:
    """Qt writes a label in pieces wherever its script changes."""
    elements: list[Element] = []
    for element in parent:
        if elements and _tag(element) == _tag(elements[-1]) == "text" and _continues(elements[-1], element):
            elements[-1].text = (elements[-1].text or "") + (element.text or "")
        else:
            elements.append(element)
    return elements


def _continues(first: Element, second: Element) -> bool:
    if any(first.get(name) != second.get(name) for name in first.attrib if name != "x"):
        return False
    end = float(first.attrib["x"]) + QFontMetricsF(_font(first.attrib)).horizontalAdvance(first.text or "")
    return abs(end - float(second.attrib["x"])) < _SAME_PLACE


def _of_element(element: Element, pen: _Pen) -> Iterator[Shape]:
    match _tag(element):
        case "text" if (element.text or "").strip():
            yield _text(element.text or "", pen)
        case "circle" | "ellipse":
            across = pen.number("rx", pen.number("r"))
            down = pen.number("ry", pen.number("r"))
            rect = QRectF(pen.number("cx") - across, pen.number("cy") - down, 2 * across, 2 * down)
            if pen.clip.intersects(pen.transform.mapRect(rect)):
                yield Oval(box=_box(pen.transform.mapRect(rect)), paint=pen.paint)
        case "rect":
            yield from _closed(QPolygonF(_rect(pen)), pen)
        case "polygon":
            yield from _closed(QPolygonF(_positions(pen.attributes["points"])), pen)
        case "polyline":
            yield from _open(QPolygonF(_positions(pen.attributes["points"])), pen)
        case "path":
            for polygon in _path(pen.attributes["d"]).toSubpathPolygons():
                yield from _closed(polygon, pen) if polygon.isClosed() else _open(polygon, pen)
        case "image":
            png = base64.b64decode(pen.attributes[_LINK].partition(",")[2])
            yield Bitmap(box=_box(pen.transform.mapRect(_rect(pen))), png=png)


def _rect(pen: _Pen) -> QRectF:
    return QRectF(pen.number("x"), pen.number("y"), pen.number("width"), pen.number("height"))


def _box(rect: QRectF) -> Box:
    return Box(left=rect.left(), top=rect.top(), width=rect.width(), height=rect.height())


def _corners(polygon: QPolygonF) -> tuple[tuple[float, float], ...]:
    return tuple((corner.x(), corner.y()) for corner in polygon.toList())


def _closed(polygon: QPolygonF, pen: _Pen) -> Iterator[Polyline]:
    polygon = pen.transform.map(polygon)
    if not pen.clip.adjusted(-1, -1, 1, 1).contains(polygon.boundingRect()):
        polygon = polygon.intersected(QPolygonF(pen.clip))
    paint = pen.paint
    if polygon.size() > 2 and (paint.fill or paint.line):
        corners = _corners(polygon)
        yield Polyline(corners=corners[:-1] if polygon.isClosed() else corners, is_closed=True, paint=paint)


def _open(polygon: QPolygonF, pen: _Pen) -> Iterator[Polyline]:
    polygon = pen.transform.map(polygon)
    paint = replace(pen.paint, fill=None)
    corners = polygon.toList()
    if paint.line is None or len(corners) < 2:
        return
    if all(map(pen.clip.contains, corners)):
        yield Polyline(corners=_corners(polygon), is_closed=False, paint=paint)
        return
    for start, end in pairwise(corners):
        if inside := _clipped(start, end, pen.clip):
            yield Polyline(corners=_corners(QPolygonF(inside)), is_closed=False, paint=paint)


def _clipped(start: QPointF, end: QPointF, clip: QRectF) -> list[QPointF]:
    """The part of a line within a rectangle, by Liang and Barsky's method."""
    step = end - start
    enters = 0.0
    leaves = 1.0
    for at, along, low, high in (
        (start.x(), step.x(), clip.left(), clip.right()),
        (start.y(), step.y(), clip.top(), clip.bottom()),
    ):
        if along:
            crossings = ((low - at) / along, (high - at) / along)
            enters = max(enters, min(crossings))
            leaves = min(leaves, max(crossings))
        elif not low <= at <= high:
            return []
    return [start + step * enters, start + step * leaves] if enters < leaves else []


def _font(attributes: Attributes) -> QFont:
    font = QFont(attributes["font-family"])
    font.setPixelSize(round(float(attributes["font-size"])))
    font.setWeight(QFont.Weight(int(attributes["font-weight"])))
    font.setItalic(attributes["font-style"] == "italic")
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _text(text: str, pen: _Pen) -> Text:
    font = _font(pen.attributes)
    metrics = QFontMetricsF(font)
    rect = QRectF(
        pen.number("x"), pen.number("y") - metrics.ascent(), metrics.horizontalAdvance(text), metrics.height()
    )
    upright = QRectF(QPointF(), rect.size() * pen.scale)
    upright.moveCenter(pen.transform.map(rect.center()))
    return Text(
        text=text,
        box=_box(upright),
        degrees=math.degrees(math.atan2(pen.transform.m12(), pen.transform.m11())),
        family=font.family(),
        size=font.pixelSize() * pen.scale,
        is_bold=font.bold(),
        is_italic=font.italic(),
        colour=pen.colour("fill") or Colour("000000"),
    )


def _is_background(shape: Shape, page: QRectF) -> bool:
    """It would hide the slide's own."""
    if not (isinstance(shape, Polyline) and shape.is_closed and shape.paint.line is None):
        return False
    bounds = QPolygonF([QPointF(*corner) for corner in shape.corners]).boundingRect()
    return bounds.width() > page.width() - 1 and bounds.height() > page.height() - 1
