"""Colours and type for figures."""

from PySide6.QtGui import QColor, QFont, QGuiApplication, qGray

from cadesk.base.records import record
from cadesk.figures.description import Colour, Ink, Typeface
from cadesk.figures.view import View

PIXELS_PER_INCH = 96

# In the order of `Ink`. The first five are Okabe and Ito's colour-blind-safe set, darkened or lightened until
# labels read on the background. The last five rise in steps, as the classes of a number do.
_ON_LIGHT = "#0068a5 #c44e00 #007a5a #a8487f #8a6d00 #3a3f46 #949494 #5b3fb0 #a01830 #008a9e"
_ON_DARK = "#6fc0f0 #ffa257 #4cd1a8 #e8a0c8 #f0e442 #d5d9de #949494 #b3a0ff #ff8585 #5fe0ec"
_GRADED_ON_LIGHT = "#b08900 #4a9440 #1b848c #3b528b #440154"
_GRADED_ON_DARK = "#a08ae0 #5fa0dc #35c0b0 #8ed645 #fde725"
# By the view's scheme, and whether the background is dark.
_INKS = {
    ("colour", False): f"{_ON_LIGHT} {_GRADED_ON_LIGHT}",
    ("colour", True): f"{_ON_DARK} {_GRADED_ON_DARK}",
    ("alternative", False): "#6a3d9a #007a5a #b35400 #0068a5 #8a6d00 #3a3f46 #949494 #a8487f #a01830 #008a9e "
    + _GRADED_ON_LIGHT,
    ("alternative", True): "#c3a3ee #4cd1a8 #ffa257 #6fc0f0 #f0e442 #d5d9de #949494 #e8a0c8 #ff8585 #5fe0ec "
    + _GRADED_ON_DARK,
    ("greyscale", False): "#000000 #5c5c5c #333333 #777777 #1a1a1a #4a4a4a #949494 #686868 #262626 #828282 "
    "#a6a6a6 #828282 #5c5c5c #333333 #000000",
    ("greyscale", True): "#ffffff #b0b0b0 #d8d8d8 #999999 #eeeeee #c0c0c0 #949494 #a4a4a4 #e4e4e4 #8c8c8c "
    "#6e6e6e #909090 #b4b4b4 #d8d8d8 #ffffff",
}
_USUAL_FONT_SIZE = 9
_USUAL_RADIUS = 4.0
_DARKEST_ON_DARK = 0.62  # as lightness


@record(kw_only=True)
class Style:
    background: QColor
    text: QColor
    faint_text: QColor
    rule: QColor
    leader: QColor
    inks: tuple[str, ...]
    font: QFont
    radius: float  # of a plain marker
    is_dark: bool
    is_grey: bool

    def colour(self, ink: Colour, opacity: float = 1.0) -> QColor:
        colour = QColor(self.inks[ink.value]) if isinstance(ink, Ink) else self._own(ink)
        colour.setAlphaF(opacity)
        return colour

    def _own(self, code: str) -> QColor:
        """A user's colour was chosen for white paper. It must show in the dark too."""
        colour = QColor(code)
        if self.is_grey:
            grey = qGray(colour.rgb())
            colour = QColor(grey, grey, grey)
        if self.is_dark and colour.lightnessF() < _DARKEST_ON_DARK:
            colour.setHslF(colour.hslHueF(), colour.hslSaturationF(), _DARKEST_ON_DARK)
        return colour

    def label_font(self, typeface: Typeface) -> QFont:
        font = QFont(self.font)
        if typeface.family:
            font.setFamily(typeface.family)
        if typeface.size:
            font.setPixelSize(_pixels(typeface.size))
        font.setItalic(typeface.italic)
        font.setBold(typeface.bold)
        return font

    def sized(self, factor: float, bold: bool = False) -> QFont:
        font = QFont(self.font)
        font.setPixelSize(round(font.pixelSize() * factor))
        font.setBold(bold)
        return font


def _pixels(points: int) -> int:
    return round(points * PIXELS_PER_INCH / 72)


def figure_style(view: View, dark: bool = False) -> Style:
    font = QFont(view.font_family or QGuiApplication.font().family())
    # Sizes in pixels and no hinting make text take the same room on every device.
    font.setPixelSize(_pixels(view.font_size))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return Style(
        background=QColor("#1b1d21" if dark else "#ffffff"),
        text=QColor("#e6e6e6" if dark else "#1f1f1f"),
        faint_text=QColor("#a4a4a4" if dark else "#646464"),
        rule=QColor("#4a4a4a" if dark else "#cccccc"),
        leader=QColor("#8e8e8e" if dark else "#858585"),
        inks=tuple(_INKS[view.colours, dark].split()),
        font=font,
        radius=_USUAL_RADIUS * view.font_size / _USUAL_FONT_SIZE,
        is_dark=dark,
        is_grey=view.colours == "greyscale",
    )
