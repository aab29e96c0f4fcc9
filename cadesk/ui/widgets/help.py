"""The manual, shown offline from docs/; and dialogs that open it with F1."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from cadesk.base.messages import quoted
from cadesk.bundled import DOCS
from cadesk.ui.widgets.basic import action, button, label
from cadesk.ui.widgets.help_search import Hit, anchor, search
from cadesk.ui.widgets.keys import help_keys
from cadesk.ui.widgets.layouts import row, stack

_PICTURE_WIDTH = 760
_HITS_IN_SIGHT = 5
_CELL_PADDING = 4
_SPACE_ABOVE_HEADING = 18
_SPACE_AROUND_TABLE = 8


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

    def space_out(self) -> None:
        """Qt sets Markdown's tables and headings tight, and a style sheet does not reach them."""
        document = self.document()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(_CELL_PADDING)
                look.setBorderCollapse(True)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(self.palette().mid())
                look.setTopMargin(_SPACE_AROUND_TABLE)
                look.setBottomMargin(_SPACE_AROUND_TABLE)
                table.setFormat(look)
        block = document.begin().next()
        while block.isValid():
            spacing = block.blockFormat()
            if spacing.headingLevel():
                spacing.setTopMargin(_SPACE_ABOVE_HEADING)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()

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
        self._hits: list[Hit] = []
        self.pages = _Pages()
        self.pages.setAccessibleName("Manual")
        self.pages.document().setDocumentMargin(16)
        self.pages.sourceChanged.connect(self.pages.space_out)
        self.pages.sourceChanged.connect(self.pages.show_heading)
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.search.setPlaceholderText("Search; Enter shows the next place")
        self.search.textChanged.connect(self._list_hits)
        self.search.returnPressed.connect(self._show_next)
        self.found = QListWidget()
        self.found.setAccessibleName("Places found")
        self.found.currentRowChanged.connect(self._show_hit)
        self.found.clicked.connect(lambda index: self._show_hit(index.row()))
        self.found.hide()
        self.nothing = label()
        self.nothing.hide()
        self.addAction(action(self, "Search", self.search.setFocus, QKeySequence.StandardKey.Find))
        buttons = row(
            button("Back", self.pages.backward),
            button("Contents", lambda: self.show_page("index")),
            None,
            self.search,
        )
        buttons.setStretch(3, 1)
        self.setLayout(stack(buttons, self.nothing, self.found, self.pages, margin=8))
        self.resize(_PICTURE_WIDTH + 90, 590)
        self.move(self.screen().availableGeometry().center() - self.rect().center())

    def show_page(self, page: str) -> None:
        """`page` may end in #heading."""
        self.search.clear()
        self.show()
        self._turn_to(page)
        self.pages.setFocus()
        self.raise_()

    def _turn_to(self, page: str) -> None:
        name, _, heading = page.partition("#")
        address = QUrl.fromLocalFile(DOCS / f"{name}.md")
        address.setFragment(heading or None)  # type: ignore[arg-type]
        self.pages.setSource(address)

    def _list_hits(self, query: str) -> None:
        self.found.clear()
        self._hits = search(query)
        self.found.addItems([hit.section.title for hit in self._hits])
        rows = min(len(self._hits), _HITS_IN_SIGHT)
        self.found.setFixedHeight(rows * self.found.sizeHintForRow(0) + 2 * self.found.frameWidth())
        self.found.setVisible(bool(self._hits))
        self.nothing.setText(f"The manual has nothing on {quoted(query.strip())}. Try fewer or other words.")
        self.nothing.setVisible(bool(query.strip()) and not self._hits)

    def _show_next(self) -> None:
        if self._hits:
            at = (self.found.currentRow() + 1) % len(self._hits)
            self.found.setCurrentRow(at)
            self._show_hit(at)

    def _show_hit(self, at: int) -> None:
        if at < 0:
            return
        hit = self._hits[at]
        self._turn_to(hit.section.address)
        self.pages.show_heading()
        self.pages.find(hit.words, QTextDocument.FindFlag.FindWholeWords)


def show_dialog(dialog: QDialog, page: str = "index") -> None:
    """Modal to the window, but without an event loop of its own. F1 opens `page` above it."""
    show_help = action(dialog, "Help", lambda: HelpWindow(dialog).show_page(page))
    show_help.setShortcuts(help_keys())
    dialog.addAction(show_help)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
