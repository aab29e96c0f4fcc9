"""The application's icon in each system's format, drawn from resources/icons/cadesk.svg."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from product import ROOT

SOURCE = ROOT / "resources" / "icons" / "cadesk.svg"
SIZES = (16, 24, 32, 48, 64, 128, 256)
_MACOS_MARGIN = 0.07  # icons in the Dock do not fill their square


def drawn(size: int, margin: float = 0) -> Image.Image:
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    inset = size * margin
    with QPainter(image) as painter:
        QSvgRenderer(str(SOURCE)).render(painter, QRectF(inset, inset, size - 2 * inset, size - 2 * inset))
    return Image.frombytes("RGBA", (size, size), bytes(image.constBits()))


def write_icons(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    pictures = [drawn(size) for size in SIZES]
    for picture in pictures:
        picture.save(folder / f"{picture.width}.png")
    pictures[-1].save(folder / "cadesk.ico", sizes=[one.size for one in pictures], append_images=pictures)
    drawn(1024, _MACOS_MARGIN).save(folder / "cadesk.icns")
