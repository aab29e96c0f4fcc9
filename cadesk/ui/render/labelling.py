"""Choosing which points get a label, and where it goes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import Figure, Markers, Need, Range, Segments
from cadesk.figures.labels.placement import Place, Scene, Wishes, place_labels
from cadesk.tables.texts import among
from cadesk.ui.render import marks
from cadesk.ui.render.annotations import drawn_arrows
from cadesk.ui.render.frame import Frame
from cadesk.ui.render.label_text import LabelText, Typesetter
from cadesk.ui.render.style import Style

MAX_LABELS = 400
MAX_UNASKED_LABELS = 110
MAX_AVOIDED_ARROWS = 60
# Unlabelled points past this number are a backdrop, with no gaps for labels to go in.
MAX_AVOIDED_POINTS = 300
# As shares of the frame: up to the first, every label is tried; else the most important, up to the second.
_ROOM_FOR_ALL = 0.2
_ROOM_FOR_SOME = 0.14
_ALWAYS_TRIED = 30
_LEAST_OF_SOME = 5
_MOST_OF_SOME = 45
_TRIES_PER_PLACE = 2
_LEAST_TRIED = 70
_MOST_WITH_LEADERS = 25
# So many of the most important points are worth a long leader, unless the map is too large to follow one.
_CHIEF = 6
_MOST_WITH_CHIEF = 100
_WIDENING = 1.25
_MOST_WIDENED = 0.35  # of the range, on each side
_MOST_WITH_LONG_LEADERS = 40


@record(kw_only=True)
class PlacedLabel:
    """Of the point `at` in the figure's layer `layer`."""

    key: str
    layer: int
    at: int
    text: LabelText
    rect: QRectF
    anchor: QPointF
    leader: QLineF | None

    def following(self, anchor: QPointF) -> "PlacedLabel":
        shift = anchor - self.anchor
        leader = None if self.leader is None else self.leader.translated(shift)
        return replace(self, rect=self.rect.translated(shift), anchor=anchor, leader=leader)


@record(kw_only=True)
class Labelling:
    """`candidates` counts the points in view that could have a label. In a choice, not all were tried."""

    labels: list[PlacedLabel] = field(default_factory=list)
    candidates: int = 0
    is_choice: bool = False
    has_backdrop: bool = False

    @property
    def unplaced(self) -> int:
        return self.candidates - len(self.labels)

    def sentence(self, figure: Figure) -> str:
        if self.is_choice:
            others = sum(not label.key for label in self.labels)  # such as the names of axes in space
            return choice_sentence(figure, len(self.labels) - others, self.candidates - others)
        return f"No room for {counted(self.unplaced, 'label')}." if self.unplaced else ""

    def following(self, figure: Figure, frame: Frame) -> "Labelling":
        """The same labels, each where its point has gone."""
        labels = []
        for label in self.labels:
            layer = figure.layers[label.layer]
            assert isinstance(layer, Markers)
            labels.append(label.following(QPointF(*frame.to_pixels(layer.xy[label.at]))))
        return replace(self, labels=labels)


def choice_sentence(figure: Figure, labelled: int, candidates: int) -> str:
    order = figure.label_order or "distance from the centre"
    return f"Labelled: {labelled:,} of {counted(candidates, 'point')}, by {order} as room allows."


@record(kw_only=True)
class _Wanted:
    need: int
    importance: float
    layer: int
    at: int
    key: str
    anchor: Floats  # on the page
    radius: float


@dataclass(kw_only=True)
class _Survey:
    """What is in view: the labels that are wanted, and the points (x, y, radius) that they must avoid."""

    wanted: list[_Wanted] = field(default_factory=list)
    candidates: int = 0
    points: list[Floats] = field(default_factory=lambda: [np.zeros((0, 3))])
    has_backdrop: bool = False


def lay_out_labels(figure: Figure, frame: Frame, style: Style, taken: Sequence[QRectF]) -> Labelling:
    survey = _Survey()
    for number, layer in enumerate(figure.layers):
        if isinstance(layer, Markers) and len(layer.xy):
            _survey_layer(survey, figure, number, layer, frame, style)
    wanted = sorted(survey.wanted, key=lambda one: (-one.need, -one.importance))
    asked = sum(one.need > Need.IF_IMPORTANT for one in wanted)
    wanted = wanted[: min(asked + MAX_UNASKED_LABELS, MAX_LABELS)]
    if not wanted:
        return Labelling()
    typesetter = Typesetter(style, frame.rect.width())
    texts = [_text(figure, one, typesetter) for one in wanted]
    count = _how_many(texts, asked, survey.candidates, frame)
    is_choice = count < survey.candidates
    tried = max(_TRIES_PER_PLACE * count, _LEAST_TRIED)
    chief = _CHIEF if survey.candidates <= _MOST_WITH_CHIEF else 0
    wishes = _wishes(
        figure, frame, wanted[:tried], texts[:tried], enough=count, is_choice=is_choice, chief=chief
    )
    places = place_labels(wishes, _scene(figure, frame, style, survey, taken))
    labels = [_placed(wanted[at], texts[at], place, frame) for at, place in places.items()]
    return Labelling(
        labels=labels, candidates=survey.candidates, is_choice=is_choice, has_backdrop=survey.has_backdrop
    )


def room_for_labels(figure: Figure, frame: Frame, style: Style) -> tuple[Range, Range] | None:
    """Wider ranges across, if the labels of arrows, or others that were asked for, would not fit."""
    typesetter = Typesetter(style, frame.rect.width())
    unit = (frame.x[1] - frame.x[0]) / frame.rect.width()
    (low, high), y = figure.ranges
    ends = [low, high]
    for layer in figure.layers:
        if isinstance(layer, Markers) and len(layer.xy) <= _MOST_WITH_LONG_LEADERS:
            least = Need.IF_IMPORTANT if layer.shape == "none" else Need.ASKED
            for at in np.flatnonzero(layer.needs >= least).tolist():
                width = typesetter.set(layer.labels[at], layer.typeface).width + 2 * style.radius
                x = layer.xy[at, 0]
                # Widening shrinks the map and not the text, so it takes somewhat more than the width.
                ends.append(x + np.sign(x) * _WIDENING * width * unit)
    if frame.x[0] <= min(ends) and max(ends) <= frame.x[1]:
        return None
    most = _MOST_WIDENED * (high - low)
    return (max(min(ends), low - most), min(max(ends), high + most)), y


def _survey_layer(
    survey: _Survey, figure: Figure, number: int, layer: Markers, frame: Frame, style: Style
) -> None:
    needs = layer.needs
    if layer.labels and figure.offsets:  # whoever drags a label wants it
        needs = np.where(among(layer.keys, figure.offsets) & (needs > Need.NONE), Need.INSISTED, needs)
    is_labelled = bool(needs.any())
    if len(layer.xy) > marks.MAX_SHAPES and not is_labelled:
        survey.has_backdrop = True
        return
    pixels = frame.to_pixels(layer.xy)
    visible = np.flatnonzero(frame.holds(pixels))
    radii = np.full(len(pixels), 1.5) if layer.shape == "none" else marks.radii(layer, style)
    if len(visible) <= (marks.MAX_SHAPES if is_labelled else MAX_AVOIDED_POINTS):
        survey.points.append(np.column_stack([pixels[visible], radii[visible]]))
    else:
        survey.has_backdrop = True
    named: Ints = visible[needs[visible] > Need.NONE]
    if len(named) <= marks.MAX_SHAPES:
        named = np.array([at for at in named.tolist() if layer.labels[at]], int)
    survey.candidates += len(named)
    most = MAX_LABELS if needs.max() > Need.IF_IMPORTANT else MAX_UNASKED_LABELS
    if len(named) > most:
        rank = needs[named] + layer.importance[named] / (1 + layer.importance[named])
        named = np.sort(named[np.argpartition(-rank, most)[:most]])
    survey.wanted += [
        _Wanted(
            need=int(needs[at]),
            importance=float(layer.importance[at]),
            layer=number,
            at=at,
            key=layer.keys[at] if layer.keys else "",
            anchor=pixels[at],
            radius=float(radii[at]),
        )
        for at in named.tolist()
    ]


def _text(figure: Figure, one: _Wanted, typesetter: Typesetter) -> LabelText:
    layer = figure.layers[one.layer]
    assert isinstance(layer, Markers)
    return typesetter.set(layer.labels[one.at], layer.typeface)


def _how_many(texts: list[LabelText], asked: int, candidates: int, frame: Frame) -> int:
    """How many of the labels, best first, the frame has room for."""
    shares = np.cumsum([text.width * text.height for text in texts]) / (
        frame.rect.width() * frame.rect.height()
    )
    if len(texts) == candidates and (shares[-1] <= _ROOM_FOR_ALL or candidates <= _ALWAYS_TRIED):
        return candidates
    fitting = min(int(np.searchsorted(shares, _ROOM_FOR_SOME)), asked + _MOST_OF_SOME)
    return min(max(fitting, asked + _LEAST_OF_SOME), len(texts))


def _corner(frame: Frame) -> Floats:
    return np.array([frame.rect.left(), frame.rect.top()])


def _wishes(
    figure: Figure,
    frame: Frame,
    wanted: list[_Wanted],
    texts: list[LabelText],
    *,
    enough: int,
    is_choice: bool,
    chief: int,
) -> Wishes:
    needs = np.array([one.need for one in wanted])
    is_asked = needs >= Need.ASKED
    are_few = len(wanted) <= _MOST_WITH_LONG_LEADERS and not is_choice
    is_leading = np.arange(len(wanted)) < (len(wanted) if are_few else _MOST_WITH_LEADERS)
    is_chief = ~is_asked & (np.arange(len(wanted)) < is_asked.sum() + chief)
    return Wishes(
        anchors=np.array([one.anchor for one in wanted]) - _corner(frame),
        sizes=np.array([(text.width, text.height) for text in texts]),
        radii=np.array([one.radius for one in wanted]),
        may_lead=is_leading | is_chief | is_asked,
        may_lead_far=are_few
        | is_chief
        | (needs == Need.INSISTED)
        | (is_asked & (is_asked.sum() <= _MOST_WITH_LONG_LEADERS)),
        insisted=needs == Need.INSISTED,
        enough=enough,
        pinned={at: figure.offsets[one.key] for at, one in enumerate(wanted) if one.key in figure.offsets},
    )


def _scene(figure: Figure, frame: Frame, style: Style, survey: _Survey, taken: Sequence[QRectF]) -> Scene:
    corner = _corner(frame)
    points = np.vstack(survey.points)
    shafts = [
        np.hstack([frame.to_pixels(layer.start), frame.to_pixels(layer.end)])
        for layer in figure.layers
        if isinstance(layer, Segments) and layer.arrows
    ]
    if sum(map(len, shafts)) > MAX_AVOIDED_ARROWS:
        shafts = []
    drawn = np.array([line.toTuple() for line in drawn_arrows(figure, frame)]).reshape(-1, 4)
    boxes = np.array([(*box.center().toTuple(), box.width() / 2, box.height() / 2) for box in taken])
    return Scene(
        area=(frame.rect.width(), frame.rect.height()),
        line_height=QFontMetricsF(style.font).height(),
        points=points[:, :2] - corner,
        radii=points[:, 2],
        arrows=np.vstack([*shafts, drawn]) - np.tile(corner, 2),
        taken=boxes.reshape(-1, 4) - (*corner, 0, 0),
        origin=None if figure.has_lanes else frame.to_pixels(np.zeros(2)) - corner,
    )


def _placed(one: _Wanted, text: LabelText, place: Place, frame: Frame) -> PlacedLabel:
    corner = frame.rect.topLeft()
    x, y = place.centre
    rect = QRectF(x - text.width / 2, y - text.height / 2, text.width, text.height)
    return PlacedLabel(
        key=one.key,
        layer=one.layer,
        at=one.at,
        text=text,
        rect=rect.translated(corner),
        anchor=QPointF(*one.anchor),
        leader=QLineF(*place.leader).translated(corner) if place.leader else None,
    )
