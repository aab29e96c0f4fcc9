"""Light and dark colours, and icons that follow them."""

from enum import Enum
from functools import lru_cache
from typing import Literal, NamedTuple

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from cadesk.bundled import RESOURCES


class Theme(Enum):
    """The values are what the settings store, and what the menu shows."""

    SYSTEM = "System"
    LIGHT = "Light"
    DARK = "Dark"


Tint = Literal["error", "error text", "question", "info", "menu", "empty", "tick box", "marked"]


class _Shades(NamedTuple):
    light: str
    dark: str

    def colour(self, *, dark: bool) -> QColor:
        return QColor(self.dark if dark else self.light)


_Role = QPalette.ColorRole
_WINDOW = _Shades("#f3f4f6", "#31353c")
_BUTTON = _Shades("#f7f8fa", "#444951")
_DISABLED_TEXT = _Shades("#9aa0a8", "#737982")
_PALETTE = {
    (_Role.Window,): _WINDOW,
    (_Role.Base, _Role.ToolTipBase): _Shades("#ffffff", "#1b1d21"),
    (_Role.AlternateBase,): _Shades("#f5f6f8", "#23262b"),
    (_Role.Button,): _BUTTON,
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): _Shades("#1c1f23", "#e6e8eb"),
    (_Role.PlaceholderText,): _Shades("#666d76", "#9aa1aa"),
    (_Role.Highlight, _Role.Accent): _Shades("#1a6fb5", "#3a7fbf"),
    (_Role.HighlightedText,): _Shades("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): _Shades("#1a62a3", "#7cbdf2"),
    (_Role.Mid, _Role.Dark): _Shades("#d3d7dc", "#4e545d"),
}
_TINTS: dict[Tint, _Shades] = {
    "error": _Shades("#fde3e1", "#5a2622"),
    "error text": _Shades("#a8200d", "#ffb4a9"),
    "question": _Shades("#fff3d1", "#4a3d18"),
    "info": _Shades("#e4effa", "#22384d"),
    "menu": _Shades("#ffffff", "#3c4149"),
    "empty": _Shades("#f8f3e3", "#302d22"),
    "tick box": _Shades("#ffffff", "#5a606a"),
    "marked": _Shades("#e6e2f3", "#35304a"),
}


def is_dark() -> bool:
    return QGuiApplication.palette().color(_Role.Base).lightness() < 128


def tint(name: Tint) -> QColor:
    return _TINTS[name].colour(dark=is_dark())


def stored_theme() -> Theme:
    stored = QSettings().value("theme")
    return next((theme for theme in Theme if theme.value == stored), Theme.SYSTEM)


def choose_theme(theme: Theme) -> None:
    QSettings().setValue("theme", theme.value)
    apply_theme(theme)


def apply_theme(theme: Theme) -> None:
    if theme is Theme.SYSTEM:
        dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    else:
        dark = theme is Theme.DARK
    palette = QPalette(_BUTTON.colour(dark=dark), _WINDOW.colour(dark=dark))
    for roles, shades in _PALETTE.items():
        for role in roles:
            palette.setColor(role, shades.colour(dark=dark))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, _DISABLED_TEXT.colour(dark=dark))
    QApplication.setPalette(palette)
    # In the dark, Fusion's outlines vanish, so these stand out by their fill instead.
    fills: dict[str, Tint] = {"QMenu": "menu", "QCheckBox": "tick box", "QRadioButton": "tick box"}
    for widget_class, fill in fills.items():
        own = QPalette(palette)
        own.setColor(_Role.Base, _TINTS[fill].colour(dark=dark))
        QApplication.setPalette(own, widget_class)  # type: ignore[arg-type]


def icon(name: str) -> QIcon:
    return _icon(name, QGuiApplication.palette().color(_Role.Text).name())


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Only if it differs, because setting one lays its bar out again."""
    wanted = icon(name)
    if target.icon().cacheKey() != wanted.cacheKey():
        target.setIcon(wanted)


@lru_cache
def _icon(name: str, colour: str) -> QIcon:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    made = QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Selected, "#ffffff")):
        renderer = QSvgRenderer(QByteArray(drawing.replace("currentColor", ink).encode()))
        for size in (20, 40, 128):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            made.addPixmap(pixmap, mode)
    return made
