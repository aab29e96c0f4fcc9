"""The Results tab."""

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QListWidget

from cadesk.results.sheet import SheetMaker
from cadesk.ui.results.sheet_pane import SheetPane
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.item_lists import items, roomy
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.sheet_view import NO_SHEET


class TablesPane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Result table")
        self.titles = QListWidget()
        self.titles.setAccessibleName("Result tables")
        roomy(self.titles, 4)
        self.titles.setFixedWidth(self.fontMetrics().horizontalAdvance("Supplementary categories") + 40)
        self._makers: dict[str, SheetMaker] = {}
        self.wanted = ""
        self.titles.currentTextChanged.connect(self._choose)
        footer = row(self.caption, self.use)
        footer.setStretch(0, 1)
        self.setLayout(row(self.titles, stack(self.view, footer, spacing=4), margin=4))
        session.shown.connect(self.refresh)
        session.changed.connect(lambda: self.view.setEnabled(session.problem is None))

    def table_name(self) -> str:
        return self.titles.currentItem().text()

    def titles_on_offer(self) -> list[str]:
        method = self.session.method
        result = self.session.result
        return list(method.sheets(result)) if method and result else []

    def show_title(self, title: str) -> None:
        self.wanted = title
        self.refresh()

    def fill(self) -> None:
        method = self.session.method
        result = self.session.result
        self._makers = method.sheets(result) if method and result else {}
        titles = list(self._makers)
        usual = result.words.main_table if result else ""
        shown = self.wanted if self.wanted in titles else usual
        self.titles.blockSignals(True)
        if titles != [item.text() for item in items(self.titles)]:
            self.titles.clear()
            self.titles.addItems(titles)
        self.titles.setCurrentRow(titles.index(shown) if shown else -1)
        self.titles.blockSignals(False)
        self.make_sheet(shown, self._makers[shown] if shown else lambda: NO_SHEET)

    def hideEvent(self, _event: QHideEvent) -> None:
        if self.session.is_large:  # the scores of a million cases are a tenth of a gigabyte
            self._makers = {}
            self.show_sheet(NO_SHEET)

    def _choose(self, title: str) -> None:
        if title in self._makers:
            self.wanted = title
            self.make_sheet(title, self._makers[title])
