"""The one routine that draws a figure, whether on screen, in a file or on paper."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.figures.description import Bars, Figure, Heat, Markers, Need, Outlines, Range, Segments
from cadesk.ui.render import marks
from cadesk.ui.render.annotations import annotation_spots, paint_annotations
from cadesk.ui.render.axes import paint_axes
from cadesk.ui.render.frame import Frame, lay_out
from cadesk.ui.render.heat import paint_heat
from cadesk.ui.render.label_painting import paint_callouts, paint_labels
from cadesk.ui.render.labelling import (
    Labelling,
    PlacedLabel,
    choice_sentence,
    lay_out_labels,
    room_for_labels,
)
from cadesk.ui.render.legend import Legend
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.render.style import Style
from cadesk.ui.render.titles import caption_top, paint_caption, paint_titles

Zoom = tuple[Range, Range]
_SELECTION_HALO = 6
_HIGHLIGHT_HALO = 3.5
_SURELY_ALL_LABELLED = 25


@record(kw_only=True)
class Drawn:
    """Where things ended up, for the mouse to find them. Room was left for `caption_room`."""

    frame: Frame
    labelling: Labelling
    caption: str
    caption_room: str
    ranges: Zoom | None  # where they are not the figure's own
    spots: tuple[Spot, ...] = ()

    @property
    def labels(self) -> list[PlacedLabel]:
        return self.labelling.labels

    @property
    def unplaced(self) -> int:
        return self.labelling.unplaced


def paint_figure(
    painter: QPainter,
    figure: Figure,
    page: QRectF,
    style: Style,
    zoom: Zoom | None = None,
    selected: Collection[str] = (),
    earlier: Drawn | None = None,
) -> Drawn:
    """With an `earlier` drawing of the same layers, each label keeps its place beside its point."""
    legend = Legend(figure, style, page)
    if earlier:
        frame = lay_out(
            figure,
            page,
            style,
            legend_lines=legend.lines_above,
            caption=earlier.caption_room,
            zoom=zoom or earlier.ranges,
        )
        drawn = replace(earlier, frame=frame, labelling=earlier.labelling.following(figure, frame))
    else:
        drawn = _arranged(figure, page, style, legend, zoom)
    frame = drawn.frame
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(page, style.background)
    paint_axes(painter, figure, frame, page, style, grid=figure.has_lanes)
    bottom = caption_top(drawn.caption_room, page, style)
    titles = paint_titles(painter, figure, frame.rect, page, style, bottom)
    paint_caption(painter, drawn.caption, page, style, bottom)
    painter.save()
    painter.setClipRect(frame.rect)
    _paint_layers(painter, figure, drawn, style, selected)
    paint_labels(painter, figure, frame, drawn.labelling, style)
    paint_annotations(painter, figure, frame, style)
    paint_callouts(painter, figure, frame, style, drawn.labelling, selected)
    painter.restore()
    entries = legend.paint(painter, frame)
    labels = [_label_spot(figure, label) for label in drawn.labels]
    return replace(drawn, spots=(*entries, *annotation_spots(figure, frame, style), *labels, *titles))


def _label_spot(figure: Figure, label: PlacedLabel) -> Spot:
    layer = figure.layers[label.layer]
    assert isinstance(layer, Markers)
    return Spot(role=Role.LABEL, rect=label.rect, text=layer.labels[label.at], key=label.key)


def _arranged(figure: Figure, page: QRectF, style: Style, legend: Legend, zoom: Zoom | None) -> Drawn:
    """The caption tells how the labels fared, and they fare by the room that the caption leaves."""
    markers = [layer for layer in figure.layers if isinstance(layer, Markers)]
    count = sum(len(layer.xy) for layer in markers)
    named = sum(len(layer.xy) for layer in markers if layer.needs.any())

    def caption(labels: str, outside: int) -> str:
        sentences = [figure.caption, labels]
        if outside:
            sentences.append(f"Outside this view: {counted(outside, 'point')}.")
        return " ".join(filter(None, sentences)) if figure.has_caption else ""

    def arranged(has_room_to_tell: bool) -> Drawn:
        longest = choice_sentence(figure, named, named) if has_room_to_tell else ""
        room = caption(longest, count if zoom else 0)
        frame = lay_out(figure, page, style, legend_lines=legend.lines_above, caption=room, zoom=zoom)
        ranges = zoom
        if not zoom and figure.equal_units and (ranges := room_for_labels(figure, frame, style)):
            frame = lay_out(figure, page, style, legend_lines=legend.lines_above, caption=room, zoom=ranges)
        taken = [spot.rect for spot in annotation_spots(figure, frame, style) if spot.text]
        if box := legend.box(frame):
            taken.append(box)
        labelling = lay_out_labels(figure, frame, style, taken)
        inside = sum(int(frame.holds(frame.to_pixels(one.xy)).sum()) for one in markers) if zoom else count
        told = caption(labelling.sentence(figure), count - inside)
        return Drawn(frame=frame, labelling=labelling, caption=told, caption_room=room, ranges=ranges)

    if named <= _SURELY_ALL_LABELLED:
        drawn = arranged(has_room_to_tell=False)
        if not (drawn.unplaced and figure.has_caption):
            return drawn
    return arranged(has_room_to_tell=True)


def _paint_layers(
    painter: QPainter, figure: Figure, drawn: Drawn, style: Style, selected: Collection[str]
) -> None:
    frame = drawn.frame
    labelled: dict[int, list[int]] = {}
    for label in drawn.labels:
        labelled.setdefault(label.layer, []).append(label.at)
    for number, layer in enumerate(figure.layers):
        match layer:
            case Markers():
                marks.paint_halos(painter, layer, frame, style, selected, _SELECTION_HALO)
                marks.paint_halos(painter, layer, frame, style, figure.highlighted, _HIGHLIGHT_HALO)
                is_sifted = (
                    drawn.labelling.is_choice
                    and not layer.is_group
                    and (layer.needs == Need.IF_IMPORTANT).any()
                )
                marks.paint_markers(
                    painter, layer, frame, style, labelled.get(number, []) if is_sifted else None
                )
            case Segments():
                marks.paint_segments(painter, layer, frame, style)
            case Outlines():
                marks.paint_outlines(painter, layer, frame, style)
            case Bars():
                marks.paint_bars(painter, layer, frame, style, selected, lying=figure.y.ticks is not None)
            case Heat():
                paint_heat(painter, layer, frame, style)
