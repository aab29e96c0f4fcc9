"""What a user has changed in the figures. All of it is stored in project files, as part of the view."""

from typing import Annotated, Literal

import msgspec

Shape = Literal["circle", "triangle", "square", "diamond", "down", "plus", "none"]
LabelChoice = Literal["none", "important", "all", "chosen"]
HexColour = Annotated[str, msgspec.Meta(pattern="^#[0-9a-f]{6}$")]
SizePercent = Annotated[int, msgspec.Meta(ge=25, le=400)]
FontSize = Annotated[int, msgspec.Meta(ge=5, le=30)]
Position = tuple[float, float]


class LayerLook(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """None leaves a choice to the layer that holds this one, or else to the program."""

    shown: bool | None = None
    labels: LabelChoice | None = None
    label_count: Annotated[int, msgspec.Meta(ge=1)] | None = None  # of the most important
    colour: HexColour | None = None
    shape: Shape | None = None
    size: SizePercent | None = None
    font_family: str | None = None
    font_size: FontSize | None = None
    italic: bool | None = None

    def over(self, below: "LayerLook") -> "LayerLook":
        chosen = {name: value for name, value in msgspec.structs.asdict(self).items() if value is not None}
        return msgspec.structs.replace(below, **chosen)


class PointLook(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """`text` takes the place of its label, and `group` names a group that the user has made."""

    hidden: bool = False
    labelled: bool | None = None
    highlighted: bool = False
    text: str | None = None
    colour: HexColour | None = None
    shape: Shape | None = None
    size: SizePercent | None = None
    group: str | None = None


class Annotation(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A text centred `at` a place, or an arrow from there to its `tip`, in the figure's own units.

    It is shown only with the `axes` of the solution (from 0) on which it was made.
    """

    at: Position
    text: str = ""
    tip: Position | None = None
    axes: tuple[int, ...] = ()
