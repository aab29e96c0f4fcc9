"""The manual, shown offline from docs/."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from cadesk.bundled import DOCS
from cadesk.ui.widgets import button, row, stack

_PICTURE_WIDTH = 760


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(DOCS / QUrl(name).path()))
        ratio = self.devicePixelRatioF()
        picture = picture.scaledToWidth(
            round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(ratio)
        return picture


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("cadesk manual")
        self.pages = _Pages()
        self.pages.setAccessibleName("Manual")
        self.pages.document().setDocumentMargin(16)
        buttons = row(
            button("Back", self.pages.backward), button("Contents", lambda: self.show_page("index")), None
        )
        self.setLayout(stack(buttons, self.pages, margin=8))
        self.resize(_PICTURE_WIDTH + 90, 590)

    def show_page(self, page: str) -> None:
        self.pages.setSource(QUrl.fromLocalFile(DOCS / f"{page}.md"))
        self.show()
        self.raise_()
