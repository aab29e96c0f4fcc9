"""Keys that Qt treats differently on a Mac, made to work on every system."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QWidget


def on_keys(widget: QWidget, keys: list[str], pressed: Callable[[], object]) -> None:
    """While the widget itself has the focus."""
    shortcut = QShortcut(widget)
    shortcut.setKeys([QKeySequence(key) for key in keys])
    shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
    shortcut.activated.connect(pressed)


def edit_on_f2(view: QAbstractItemView) -> None:
    """On a Mac, Qt's views ignore F2. Control+U, which Qt calls Meta+U, is Excel's key there."""

    def edit() -> None:
        if view.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            view.edit(view.currentIndex())

    on_keys(view, ["F2", "Meta+U"], edit)


def help_keys() -> list[QKeySequence]:
    """On a Mac, Cmd+? comes first, but the system may take it to search the menus."""
    usual = QKeySequence.keyBindings(QKeySequence.StandardKey.HelpContents)
    return usual if QKeySequence("F1") in usual else [*usual, QKeySequence("F1")]


def control_key_name() -> str:
    """Ctrl, or ⌘ on a Mac."""
    return (
        QKeySequence("Ctrl+A").toString(QKeySequence.SequenceFormat.NativeText).removesuffix("A").rstrip("+")
    )
