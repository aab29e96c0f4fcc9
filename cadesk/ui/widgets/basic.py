"""Labels, buttons, actions and questions that keep users' text as text."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QAction,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QPalette,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QWidget,
)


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
