"""The manual, shown offline from docs/; and dialogs that open it with F1."""

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QTextBrowser, QWidget

from cadesk.bundled import DOCS
from cadesk.ui.widgets.basic import action, button
from cadesk.ui.widgets.keys import help_keys
from cadesk.ui.widgets.layouts import row, stack

_PICTURE_WIDTH = 760


def anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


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

    def show_heading(self) -> None:
        """Qt gives Markdown headings no anchors."""
        block = self.document().begin()
        wanted = self.source().fragment()
        while wanted and block.isValid():
            if block.blockFormat().headingLevel() and anchor(block.text()) == wanted:
                self.moveCursor(QTextCursor.MoveOperation.End)  # from below, it lands at the top
                self.setTextCursor(QTextCursor(block))
                return
            block = block.next()


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("cadesk manual")
        self.pages = _Pages()
        self.search = QLineEdit()
        self.pages.setAccessibleName("Manual")
        self.pages.document().setDocumentMargin(16)
        self.pages.sourceChanged.connect(self.pages.show_heading)
        self.search.setAccessibleName("Search the manual")
        self.search.setPlaceholderText("Search; Enter finds the next")
        self.search.returnPressed.connect(self._find)
        self.addAction(action(self, "Search", self.search.setFocus, QKeySequence.StandardKey.Find))
        buttons = row(
            button("Back", self.pages.backward),
            button("Contents", lambda: self.show_page("index")),
            None,
            self.search,
        )
        buttons.setStretch(3, 1)
        self.setLayout(stack(buttons, self.pages, margin=8))
        self.resize(_PICTURE_WIDTH + 90, 590)
        self.move(self.screen().availableGeometry().center() - self.rect().center())

    def show_page(self, page: str) -> None:
        """`page` may end in #heading."""
        name, _, heading = page.partition("#")
        address = QUrl.fromLocalFile(DOCS / f"{name}.md")
        address.setFragment(heading or None)  # type: ignore[arg-type]
        self.show()
        self.pages.setSource(address)
        self.pages.setFocus()
        self.raise_()

    def _find(self) -> None:
        sought = self.search.text()
        if not sought or self.pages.find(sought):
            return
        files = sorted(DOCS.glob("*.md"))
        after = [file.name for file in files].index(self.pages.source().fileName()) + 1
        for file in files[after:] + files[:after]:
            if sought.casefold() in file.read_text(encoding="utf-8").casefold():
                self.pages.setSource(QUrl.fromLocalFile(file))
                self.pages.moveCursor(QTextCursor.MoveOperation.Start)
                if self.pages.find(sought):
                    return
        self.search.selectAll()


def show_dialog(dialog: QDialog, page: str = "index") -> None:
    """Modal to the window, but without an event loop of its own. F1 opens `page` above it."""
    show_help = action(dialog, "Help", lambda: HelpWindow(dialog).show_page(page))
    show_help.setShortcuts(help_keys())
    dialog.addAction(show_help)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
