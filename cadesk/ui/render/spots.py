"""The texts of a drawn figure that can be pointed at."""

from enum import Enum, auto

from PySide6.QtCore import QRectF

from cadesk.base.records import record
from cadesk.figures.looks import Annotation


class Role(Enum):
    TITLE = auto()
    X_TITLE = auto()
    Y_TITLE = auto()
    AXIS_ENDS = auto()
    ENTRY = auto()  # of the legend
    LABEL = auto()
    ANNOTATION = auto()
    ARROW_TIP = auto()  # of an annotation


@record(kw_only=True)
class Spot:
    """`key` is that of an entry or of a point."""

    role: Role
    rect: QRectF
    text: str = ""
    key: str = ""
    annotation: Annotation | None = None
