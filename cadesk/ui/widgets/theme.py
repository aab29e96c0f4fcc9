"""Light and dark colours, and icons that follow them."""

from functools import lru_cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from cadesk.bundled import RESOURCES

THEMES = ("System", "Light", "Dark")

_Role = QPalette.ColorRole
# Each colour as (light, dark).
_PALETTE = {
    (_Role.Window,): ("#f3f4f6", "#31353c"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1b1d21"),
    (_Role.AlternateBase,): ("#f5f6f8", "#23262b"),
    (_Role.Button,): ("#f7f8fa", "#444951"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1c1f23", "#e6e8eb"),
    (_Role.PlaceholderText,): ("#666d76", "#9aa1aa"),
    (_Role.Highlight, _Role.Accent): ("#1a6fb5", "#3a7fbf"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): ("#1a62a3", "#7cbdf2"),
    (_Role.Mid, _Role.Dark): ("#d3d7dc", "#4e545d"),
}
_TINTS = {
    "error": ("#fde3e1", "#5a2622"),
    "error text": ("#a8200d", "#ffb4a9"),
    "question": ("#fff3d1", "#4a3d18"),
    "info": ("#e4effa", "#22384d"),
    "menu": ("#ffffff", "#3c4149"),
    "empty": ("#f8f3e3", "#302d22"),
    "tick box": ("#ffffff", "#5a606a"),
    "marked": ("#e6e2f3", "#35304a"),
}


def is_dark() -> bool:
    return QGuiApplication.palette().color(_Role.Base).lightness() < 128


def tint(name: str) -> QColor:
    return QColor(_TINTS[name][is_dark()])


def apply_theme(theme: str) -> None:
    dark = theme == "Dark" or (
        theme != "Light" and QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    )
    palette = QPalette(QColor(_PALETTE[(_Role.Button,)][dark]), QColor(_PALETTE[(_Role.Window,)][dark]))
    for roles, colours in _PALETTE.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(("#9aa0a8", "#737982")[dark]))
    QApplication.setPalette(palette)
    # In the dark, Fusion's outlines vanish, so these stand out by their fill instead.
    for widget_class, fill in (("QMenu", "menu"), ("QCheckBox", "tick box"), ("QRadioButton", "tick box")):
        own = QPalette(palette)
        own.setColor(_Role.Base, QColor(_TINTS[fill][dark]))
        QApplication.setPalette(own, widget_class)  # type: ignore[arg-type]


def icon(name: str) -> QIcon:
    return _icon(name, QGuiApplication.palette().color(_Role.Text).name())


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Only if it differs, because setting one lays its bar out again."""
    if target.icon().cacheKey() != (wanted := icon(name)).cacheKey():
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
