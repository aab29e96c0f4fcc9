"""Small pieces that keep users' text as text, and that several panes need."""

import html
from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QFontMetricsF,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPalette,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QListWidget,
    QListWidgetItem,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSpinBox,
    QStyledItemDelegate,
    QVBoxLayout,
    QWidget,
)

from cadesk.ui.widgets.eliding import shortened
from cadesk.ui.widgets.theme import tint

Part = QWidget | QLayout | None
KEY_ROLE = Qt.ItemDataRole.UserRole


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so it has to be escaped and also look like HTML."""
    wrapping = "pre" if max(map(len, text.split("\n"))) < 60 else "pre-wrap"
    return f'<p style="white-space: {wrapping}">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    return (text if len(text) <= 50 else text[:49] + "…").replace("&", "&&").replace("\t", " ")


def label(text: str = "", *, bold: bool = False, muted: bool = False, wrap: bool = True) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    if wrap:  # one long word must not widen the window
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy = made.sizePolicy()
        policy.setHeightForWidth(True)
        made.setSizePolicy(policy)
    if bold:
        font = made.font()
        font.setBold(True)
        made.setFont(font)
    if muted:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


class _Button(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus, not the dialog's OK."""
        self.click() if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) else super().keyPressEvent(event)


def button(text: str, pressed: Callable[[], object], tip: str = "") -> QPushButton:
    made = _Button(text)
    made.setAutoDefault(False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: pressed())
    return made


def fitted(one: QPushButton) -> QPushButton:
    """No wider than its text needs."""
    one.setFixedWidth(one.fontMetrics().horizontalAdvance(one.text()) + 22)
    return one


def action(
    parent: QWidget, text: str, triggered: Callable[[], object], shortcut: QKeySequence.StandardKey | str = ""
) -> QAction:
    made = QAction(text, parent)
    if isinstance(shortcut, str):
        made.setShortcut(QKeySequence(shortcut))
    else:
        made.setShortcuts(shortcut)
    made.triggered.connect(lambda: triggered())
    return made


def _filled(layout: QBoxLayout, parts: Iterable[Part], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    """None stands for empty space that stretches."""
    layout = QHBoxLayout()
    _filled(layout, parts, margin, spacing)
    return layout


def stack(*parts: Part, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    layout = QVBoxLayout()
    _filled(layout, parts, margin, spacing)
    return layout


def pane(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(contents: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(contents)
    return area


def empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            empty(inner)


def _without_icons(buttons: Iterable[QAbstractButton]) -> None:
    for one in buttons:
        one.setIcon(QIcon())


def ok_cancel(dialog: QDialog, ok: str = "OK") -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    box.button(QDialogButtonBox.StandardButton.Ok).setText(ok)
    _without_icons(box.buttons())
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def ask(parent: QWidget, question: str, *answers: str) -> int | None:
    """The position of the answer chosen, or None for Cancel. The first is the default."""
    box = QMessageBox(
        QMessageBox.Icon.Question, "cadesk", question, QMessageBox.StandardButton.Cancel, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    has_keys = len({answer[0] for answer in answers}) == len(answers)
    buttons = [
        box.addButton("&" * has_keys + answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers
    ]
    box.setDefaultButton(buttons[0])
    _without_icons(box.buttons())
    box.exec()
    chosen = next((at for at, one in enumerate(buttons) if one is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def check_item(text: str, key: object, checked: bool) -> QListWidgetItem:
    item = QListWidgetItem(text)
    item.setData(KEY_ROLE, key)
    item.setToolTip(tooltip(text))
    item.setCheckState(Qt.CheckState.Checked if checked else Qt.CheckState.Unchecked)
    return item


def is_checked(item: QListWidgetItem) -> bool:
    return item.checkState() == Qt.CheckState.Checked


def items(widget: QListWidget) -> list[QListWidgetItem]:
    return [widget.item(at) for at in range(widget.count())]


class _Roomy(QStyledItemDelegate):
    extra, shortens = 0, False

    def initStyleOption(self, option: Any, index: Any) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(QPalette.ColorRole.Base, tint("tick box"))
        if self.shortens:
            room = option.widget.viewport().width() - 2.5 * option.fontMetrics.height()  # less the tick box
            option.text = shortened(option.text, QFontMetricsF(option.font), room)

    def sizeHint(self, option: Any, index: Any) -> QSize:
        return super().sizeHint(option, index) + QSize(0, self.extra)


def roomy(view: QAbstractItemView, extra: int = 6, shortens: bool = False) -> None:
    """Taller lines. Spacing would leave gaps that take no clicks, and a style sheet ignores the theme."""
    delegate = _Roomy(view)
    delegate.extra, delegate.shortens = extra, shortens
    view.setItemDelegate(delegate)


class Combo(QComboBox):
    """Holds Python values, which Qt's item data would convert, and ignores the wheel unless focused."""

    def __init__(self, name: str, choices: Iterable[tuple[object, str]] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self._choices: list[tuple[object, str]] = []
        self.set_choices(choices)

    def set_choices(self, choices: Iterable[tuple[object, str]]) -> None:
        if (given := list(choices)) != self._choices:
            self._choices = given
            self.clear()
            self.addItems([text for _, text in given])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))

    @property
    def value(self) -> Any:
        return self._choices[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def choose(self, value: object) -> None:
        self.setCurrentIndex(next((at for at, (one, _) in enumerate(self._choices) if one == value), -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


class Spin(QSpinBox):
    def __init__(self, name: str, least: int, most: int, value: int = 0, suffix: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setRange(least, most)
        self.setValue(value)
        self.setSuffix(suffix)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


class FocusRing(QWidget):
    """Shows where F6 has put the focus, until it moves on. Tab bars and the plot show none themselves."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self.hide)

    def surround(self, widget: QWidget) -> None:
        self.setGeometry(QRect(widget.mapTo(self._window, QPoint()), widget.size()))
        self.raise_()
        self.show()

    def paintEvent(self, _event: object) -> None:
        with QPainter(self) as painter:
            painter.setPen(QPen(self.palette().highlight().color(), 2))
            painter.drawRect(self.rect().adjusted(1, 1, -1, -1))
