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
        before = self._parts(section - 1) if len(parts) > 1 and section > self.logicalIndexAt(0) else []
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
            if depth < len(parts) - 1 and before[: depth + 1] == parts[: depth + 1]:
                continue  # an outer label is written once for its run
            if section:
                edge = box.translated(-1, 0) if self._is_across else box.translated(0, -1)
                painter.drawLine(edge.topLeft(), edge.bottomLeft() if self._is_across else edge.topRight())
            box.adjust(_PADDING, 0, -_PADDING, 0)
            painter.setPen(palette.text().color())
            text = shortened(part, QFontMetricsF(self.font()), box.width())
            painter.drawText(
                box, self._alignment | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text
            )


def install_headers(view: QTableView, across: Qt.AlignmentFlag) -> None:
    view.setHorizontalHeader(Header(Qt.Orientation.Horizontal, across))
    view.setVerticalHeader(Header(Qt.Orientation.Vertical, Qt.AlignmentFlag.AlignLeft))
    view.setWordWrap(False)
