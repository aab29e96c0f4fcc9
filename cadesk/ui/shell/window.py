"""The main window: it joins the panes, the menus and the messages, and remembers their layout."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QMargins, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QStackedWidget,
)

from cadesk.ui.exporting.exporter import Exporter
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.session.session import Session
from cadesk.ui.shell.destinations import Destinations
from cadesk.ui.shell.menus.bar import build_menus
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.shell.panes import Panes, Tab
from cadesk.ui.shell.status import StatusBar
from cadesk.ui.shell.welcome import Welcome
from cadesk.ui.widgets.banner import Banner, BannerKind, MessageHolder
from cadesk.ui.widgets.layouts import pane, stack

STATUS_MS = 4000
FIRST_SIZE = QSize(1360, 860)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.commands: Commands | None = None  # a change of palette can come before they are made
        self.session = Session(self)
        self.files = ProjectFiles(self.session, self)
        self.panes = Panes(self.session, self)
        self.exporter = Exporter(self.session, self.panes.plots, self.files.notices, self)
        self.destinations = Destinations(self.panes, self.files.importer, self)
        self.welcome = Welcome(self.files)
        self.banner = Banner()
        self.status = StatusBar(self.session)
        self._lay_out()
        self.commands = Commands(
            self, panes=self.panes, files=self.files, exporter=self.exporter, destinations=self.destinations
        )
        build_menus(self.commands, self.menuBar())
        self.addToolBar(self.commands.toolbar)
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._refresh()
        self.commands.refresh()

    def _lay_out(self) -> None:
        self._messages = pane(stack(self.files.notices, self.banner, spacing=1))
        self._front = MessageHolder(self.welcome, messages_first=True)
        self._splitters = {"centre": self.panes.centre, "across": self.panes.across, "side": self.panes.side}
        self._pages = QStackedWidget()
        self._pages.addWidget(self._front)
        self._pages.addWidget(self.panes.across)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        room = self.screen().availableSize()
        self.resize(room.shrunkBy(QMargins(20, 30, 20, 30)).boundedTo(FIRST_SIZE))
        if self.size() != FIRST_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        session = self.session
        panes = self.panes
        session.changed.connect(self._refresh)
        session.refused.connect(lambda error: self._tell(error.message, "error"))
        session.remarked.connect(lambda text: self._tell(text, "info"))
        session.editor_wanted.connect(self.destinations.go_to)
        session.cell_wanted.connect(lambda: panes.show_tab(Tab.DATA))
        self.files.notices.answering.connect(panes.grid.finish_typing)  # most of them offer to save
        self.files.saved.connect(self._refresh)
        self.files.importer.table_started.connect(lambda: panes.show_tab(Tab.DATA))
        self.files.importer.table_started.connect(panes.plots.show_first)
        self.exporter.done.connect(lambda text: self.status.showMessage(text, STATUS_MS))
        self.status.notes_wanted.connect(lambda: panes.show_tab(Tab.NOTES))
        for sheet_pane in panes.sheet_panes:
            sheet_pane.csv_wanted.connect(self.exporter.sheet)

    def _restore_layout(self) -> None:
        restorers = {"geometry": self.restoreGeometry, "state": self.restoreState}
        restorers |= {name: splitter.restoreState for name, splitter in self._splitters.items()}
        for key, restore in restorers.items():
            stored = QSettings().value(f"layout/{key}")
            if isinstance(stored, QByteArray):
                restore(stored)

    def _save_layout(self) -> None:
        self.panes.enlarge.setChecked(False)  # or the tabs would come back without any height
        states = {"geometry": self.saveGeometry(), "state": self.saveState()}
        states |= {name: splitter.saveState() for name, splitter in self._splitters.items()}
        for key, state in states.items():
            QSettings().setValue(f"layout/{key}", state)

    def _refresh(self) -> None:
        self._show_page(has_tables=bool(self.session.project.tables))
        self.setWindowTitle(f"{self.files.name.replace('[*]', '')}[*] – cadesk")
        self.setWindowModified(self.session.document.is_modified)
        self.banner.clear()

    def _show_page(self, has_tables: bool) -> None:
        """Messages take their room from the plot, so that the cells below never move under the pointer."""
        holder = self.panes.plot_holder if has_tables else self._front
        if self._messages.parentWidget() is holder:
            return
        self._pages.setCurrentWidget(self.panes.across if has_tables else self._front)
        holder.hold(self._messages)
        if has_tables:
            self.panes.tabs.currentWidget().setFocus()

    def _tell(self, text: str, kind: BannerKind) -> None:
        self.banner.say(text, kind, [("Dismiss", self.banner.hide)])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.commands:
            self.commands.refresh()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.files.open_path(Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.panes.finish_typing()
        if self.exporter.may_abandon() and self.files.close():
            self._save_layout()
        else:
            event.ignore()
