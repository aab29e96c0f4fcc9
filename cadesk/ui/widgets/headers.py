"""Table headers that stay fast on any size of table, and can nest."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView

from cadesk.ui.widgets.eliding import shortened

# The role that gives a section's label split by variable, outermost first.
PARTS_ROLE = Qt.ItemDataRole.UserRole
_PADDING = 6


class Header(QHeaderView):
    """The stock header asks about every selected cell on each repaint, which stalls after Select All."""

    def __init__(self, orientation: Qt.Orientation, alignment: Qt.AlignmentFlag) -> None:
        super().__init__(orientation)
        self._alignment = alignment
        self._is_across = orientation == Qt.Orientation.Horizontal
        self.setSectionsClickable(True)
        if not self._is_across:
            self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            self.setDefaultSectionSize(self.fontMetrics().height() + 8)

    def repaint_sections(self) -> None:
        self.viewport().update()

    def _parts(self, section: int) -> list[str]:
        model = self.model()
        if parts := model.headerData(section, self.orientation(), PARTS_ROLE):
            return parts
        return [model.headerData(section, self.orientation(), Qt.ItemDataRole.DisplayRole) or ""]

    def sectionSizeFromContents(self, section: int) -> QSize:
        parts = self._parts(section)
        metrics = self.fontMetrics()
        width = min(max(map(metrics.horizontalAdvance, parts)), 260) + 2 * _PADDING + 2
        if self._is_across:
            return QSize(width, len(parts) * metrics.height() + 8)
        return QSize(min(width, 170) * len(parts) if len(parts) > 1 else width, metrics.height() + 8)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        palette = self.palette()
        parts = self._parts(section)
        is_nested = len(parts) > 1
        before = self._parts(section - 1) if is_nested and section > self.logicalIndexAt(0) else []
        after = self._parts(section + 1) if is_nested and section + 1 < self.count() else []
        painter.fillRect(rect, palette.window())
        for depth, part in enumerate(parts):
            box = QRect(rect)
            if self._is_across:
                box.setTop(rect.top() + depth * rect.height() // len(parts))
                box.setHeight(rect.height() // len(parts))
            else:
                box.setLeft(rect.left() + depth * rect.width() // len(parts))
                box.setWidth(rect.width() // len(parts))
            painter.setPen(palette.mid().color())
            painter.drawLine(box.bottomLeft() if self._is_across else box.topRight(), box.bottomRight())
            if not _share_outer_label(parts, after, depth):
                painter.drawLine(box.topRight() if self._is_across else box.bottomLeft(), box.bottomRight())
            if _share_outer_label(parts, before, depth):
                continue  # it is written once for its run
            box.adjust(_PADDING, 0, -_PADDING, 0)
            painter.setPen(palette.text().color())
            text = shortened(part, QFontMetricsF(self.font()), box.width())
            painter.drawText(
                box, self._alignment | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text
            )


def _share_outer_label(parts: list[str], neighbour: list[str], depth: int) -> bool:
    return depth < len(parts) - 1 and neighbour[: depth + 1] == parts[: depth + 1]


def install_headers(view: QTableView, across: Qt.AlignmentFlag) -> None:
    horizontal = Header(Qt.Orientation.Horizontal, across)
    vertical = Header(Qt.Orientation.Vertical, Qt.AlignmentFlag.AlignLeft)
    view.setHorizontalHeader(horizontal)
    view.setVerticalHeader(vertical)
    view.setWordWrap(False)
    # Scrolling only shifts what was painted, but an outer label belongs to the first section in sight.
    view.horizontalScrollBar().valueChanged.connect(horizontal.repaint_sections)
    view.verticalScrollBar().valueChanged.connect(vertical.repaint_sections)
