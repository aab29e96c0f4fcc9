"""The About box: the version, and the licences of the libraries that cadesk is built on."""

import platform

from PySide6.QtCore import QSize, QSysInfo, qVersion
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QLabel, QListWidget, QPlainTextEdit, QVBoxLayout, QWidget

from cadesk.bundled import notices
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.item_lists import roomy
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.theme import icon
from cadesk.version import __version__

_ICON_SIZE = QSize(64, 64)
_LIST_WIDTH = 210


class AboutBox(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About cadesk")
        self._notices = notices()
        self._text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._text.setAccessibleName("Licence")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setStyleHint(font.StyleHint.Monospace)
        self._text.setFont(font)
        libraries = QListWidget()
        libraries.setAccessibleName("Libraries")
        libraries.setFixedWidth(_LIST_WIDTH)
        roomy(libraries)
        libraries.addItems(list(self._notices))
        libraries.currentTextChanged.connect(self._show_notice)
        libraries.setCurrentRow(0)
        self.setLayout(
            stack(
                row(self._logo(), self._heading(), spacing=14),
                label("cadesk is built on these libraries, each under its own licence."),
                row(libraries, self._text),
                row(None, button("Close", self.accept)),
                margin=14,
                spacing=10,
            )
        )
        self.resize(900, 560)

    def _logo(self) -> QLabel:
        logo = QLabel()
        logo.setPixmap(icon("cadesk").pixmap(_ICON_SIZE, self.devicePixelRatioF()))
        logo.setFixedSize(_ICON_SIZE)
        return logo

    def _heading(self) -> QVBoxLayout:
        versions = f"Python {platform.python_version()} · Qt {qVersion()} · {QSysInfo.prettyProductName()}"
        return stack(
            label(f"cadesk {__version__}", bold=True),
            label("Correspondence analysis, with constraints in plain words."),
            label(versions, muted=True),
            spacing=2,
        )

    def _show_notice(self, title: str) -> None:
        self._text.setPlainText(self._notices[title])


def show_about(parent: QWidget) -> None:
    show_dialog(AboutBox(parent))
