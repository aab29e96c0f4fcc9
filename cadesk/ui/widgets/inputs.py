"""Drop-down lists and spin boxes."""

from collections.abc import Collection, Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QSpinBox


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
        given = list(choices)
        if given != self._choices:
            self._choices = given
            self.clear()
            self.addItems([text for _, text in given])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))

    @property
    def value(self) -> Any:
        return self._choices[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def choose(self, value: object) -> None:
        self.setCurrentIndex(next((at for at, (one, _) in enumerate(self._choices) if one == value), -1))

    def show_shared(self, values: Collection[object]) -> None:
        """The value that several things share; where they differ, none."""
        if len(values) == 1:
            self.choose(next(iter(values)))
        else:
            self.setCurrentIndex(-1)
        self.setEnabled(bool(values))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Spin(QSpinBox):
    def __init__(self, name: str, least: int, most: int, *, value: int = 0, suffix: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setRange(least, most)
        self.setValue(value)
        self.setSuffix(suffix)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()
