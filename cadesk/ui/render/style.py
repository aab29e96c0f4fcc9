"""Colours and type for figures."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QGuiApplication

from cadesk.figures.description import Ink
from cadesk.figures.view import View

PIXELS_PER_INCH = 96

# From Okabe and Ito's colour-blind-safe set, darkened or lightened until labels read on the background.
# By the view's scheme, and whether the background is dark.
_INKS = {
    ("colour", False): ("#0068a5", "#c44e00", "#007a5a", "#a8487f", "#8a6d00", "#3a3f46"),
    ("colour", True): ("#6fc0f0", "#ffa257", "#4cd1a8", "#e8a0c8", "#f0e442", "#d5d9de"),
    ("alternative", False): ("#6a3d9a", "#007a5a", "#b35400", "#0068a5", "#8a6d00", "#3a3f46"),
    ("alternative", True): ("#c3a3ee", "#4cd1a8", "#ffa257", "#6fc0f0", "#f0e442", "#d5d9de"),
    ("greyscale", False): ("#000000", "#5c5c5c", "#333333", "#777777", "#1a1a1a", "#4a4a4a"),
    ("greyscale", True): ("#ffffff", "#b0b0b0", "#d8d8d8", "#999999", "#eeeeee", "#c0c0c0"),
}


@dataclass(frozen=True, kw_only=True)
class Style:
    background: QColor
    text: QColor
    faint_text: QColor
    rule: QColor
    inks: tuple[str, ...]
    font: QFont

    def colour(self, ink: Ink, opacity: float = 1.0) -> QColor:
        colour = QColor("#949494" if ink is Ink.MUTED else self.inks[ink.value])
        colour.setAlphaF(opacity)
        return colour

    def sized(self, factor: float, bold: bool = False) -> QFont:
        font = QFont(self.font)
        font.setPixelSize(round(font.pixelSize() * factor))
        font.setBold(bold)
        return font


def figure_style(view: View, dark: bool = False) -> Style:
    font = QFont(view.font_family or QGuiApplication.font().family())
    # Sizes in pixels and no hinting make text take the same room on every device.
    font.setPixelSize(round(view.font_size * PIXELS_PER_INCH / 72))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return Style(
        background=QColor("#1b1d21" if dark else "#ffffff"),
        text=QColor("#e6e6e6" if dark else "#1f1f1f"),
        faint_text=QColor("#a4a4a4" if dark else "#646464"),
        rule=QColor("#4a4a4a" if dark else "#cccccc"),
        inks=_INKS[view.colours, dark],
        font=font,
    )
