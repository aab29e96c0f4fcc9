"""A drawing as one group of PowerPoint's own shapes and text boxes."""

import io
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from cadesk.reports.drawing import Bitmap, Box, Colour, Drawing, Oval, Paint, Polyline, Text
from cadesk.reports.writers.office import xml_safe

_PER_DEGREE = 60_000
_WHOLLY = 100_000
_LONGEST_NAME = 60


def add_drawing(slide: Any, drawing: Drawing, name: str, *, left: float, top: float) -> None:
    """At its own size. The shapes are written as XML: python-pptx takes quadratic time to add them."""
    group = slide.shapes.add_group_shape()
    group.name = xml_safe(name)
    for shape in drawing.shapes:
        if isinstance(shape, Bitmap):
            box = shape.box
            group.shapes.add_picture(
                io.BytesIO(shape.png), Pt(box.left), Pt(box.top), Pt(box.width), Pt(box.height)
            )
        else:
            group.element.append(parse_xml(_element(shape)))
    for number, properties in enumerate(slide.shapes.element.iter(qn("p:cNvPr")), 1):
        properties.set("id", str(number))
    group.element.nvGrpSpPr.cNvPr.set("descr", xml_safe(name))
    group.left = Pt(left)
    group.top = Pt(top)
    group.width = Pt(drawing.width)
    group.height = Pt(drawing.height)
    # The shapes' own coordinates start at the group's corner.
    inner = group.element.grpSpPr.get_or_add_xfrm()
    inner.get_or_add_chOff().x = inner.get_or_add_chOff().y = 0
    inner.get_or_add_chExt().cx = group.width
    inner.get_or_add_chExt().cy = group.height


def _element(shape: Oval | Polyline | Text) -> str:
    match shape:
        case Oval():
            return _shape("Point", _place(shape.box) + _preset("ellipse") + _paint(shape.paint))
        case Polyline():
            return _shape("Shape" if shape.is_closed else "Line", _outline(shape) + _paint(shape.paint))
        case Text():
            looks = _place(shape.box, shape.degrees) + _preset("rect") + "<a:noFill/>"
            return _shape(shape.text[:_LONGEST_NAME], looks, _text_body(shape))


def _shape(name: str, looks: str, text_body: str = "") -> str:
    kind = '<p:cNvSpPr txBox="1"/>' if text_body else "<p:cNvSpPr/>"
    identity = f'<p:nvSpPr><p:cNvPr id="1" name={quoteattr(xml_safe(name))}/>{kind}<p:nvPr/></p:nvSpPr>'
    return f"<p:sp {nsdecls('a', 'p')}>{identity}<p:spPr>{looks}</p:spPr>{text_body}</p:sp>"


def _place(box: Box, degrees: float = 0) -> str:
    return (
        f'<a:xfrm rot="{round(degrees % 360 * _PER_DEGREE)}"><a:off x="{Pt(box.left)}" y="{Pt(box.top)}"/>'
        f'<a:ext cx="{Pt(box.width)}" cy="{Pt(box.height)}"/></a:xfrm>'
    )


def _preset(name: str) -> str:
    return f'<a:prstGeom prst="{name}"><a:avLst/></a:prstGeom>'


def _outline(line: Polyline) -> str:
    xs, ys = zip(*line.corners, strict=True)
    box = Box(left=min(xs), top=min(ys), width=max(xs) - min(xs), height=max(ys) - min(ys))
    first, *others = (f'<a:pt x="{Pt(x - box.left)}" y="{Pt(y - box.top)}"/>' for x, y in line.corners)
    steps = [f"<a:moveTo>{first}</a:moveTo>", *(f"<a:lnTo>{corner}</a:lnTo>" for corner in others)]
    if line.is_closed:
        steps.append("<a:close/>")
    path = f'<a:path w="{max(Pt(box.width), 1)}" h="{max(Pt(box.height), 1)}">{"".join(steps)}</a:path>'
    lists = '<a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
    return f"{_place(box)}<a:custGeom>{lists}<a:pathLst>{path}</a:pathLst></a:custGeom>"


def _fill(colour: Colour | None) -> str:
    if colour is None:
        return "<a:noFill/>"
    alpha = f'<a:alpha val="{round(colour.opacity * _WHOLLY)}"/>' if colour.opacity < 1 else ""
    return f'<a:solidFill><a:srgbClr val="{colour.rgb}">{alpha}</a:srgbClr></a:solidFill>'


def _paint(paint: Paint) -> str:
    dashes = '<a:prstDash val="dash"/>' if paint.is_dashed else ""
    return f'{_fill(paint.fill)}<a:ln w="{Pt(paint.line_width)}">{_fill(paint.line)}{dashes}</a:ln>'


def _text_body(text: Text) -> str:
    """Centred and unwrapped, so that it stays in place if the reader's font is a little wider."""
    frame = '<a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"><a:noAutofit/></a:bodyPr>'
    type_ = f'sz="{round(100 * text.size)}" b="{int(text.is_bold)}" i="{int(text.is_italic)}"'
    font = f"<a:rPr {type_}>{_fill(text.colour)}<a:latin typeface={quoteattr(text.family)}/></a:rPr>"
    run = f"<a:r>{font}<a:t>{escape(xml_safe(text.text))}</a:t></a:r>"
    return f'<p:txBody>{frame}<a:lstStyle/><a:p><a:pPr algn="ctr"/>{run}</a:p></p:txBody>'
