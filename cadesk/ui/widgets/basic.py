"""Labels, buttons, actions and questions that keep users' text as text."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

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
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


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
    ok_button(box).setText(ok)
    _without_icons(box.buttons())
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def ok_button(box: QDialogButtonBox) -> QPushButton:
    return box.button(QDialogButtonBox.StandardButton.Ok)


_Answer = TypeVar("_Answer")


def ask(parent: QWidget, question: str, answers: Mapping[_Answer, str]) -> _Answer | None:
    """`answers` gives each one's button. The first is the default, and Cancel gives None."""
    box = QMessageBox(
        QMessageBox.Icon.Question, "cadesk", question, QMessageBox.StandardButton.Cancel, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    initials_differ = len({text[0] for text in answers.values()}) == len(answers)
    buttons = {
        answer: box.addButton(f"&{text}" if initials_differ else text, QMessageBox.ButtonRole.AcceptRole)
        for answer, text in answers.items()
    }
    box.setDefaultButton(next(iter(buttons.values())))
    _without_icons(box.buttons())
    box.exec()
    chosen = next((answer for answer, one in buttons.items() if one is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def confirm(parent: QWidget, question: str, yes: str) -> bool:
    return ask(parent, question, {True: yes}) is not None
