"""Finding any command, option, plot or result table by a word for it."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem, QWidget

from cadesk.base.records import record
from cadesk.ui.options.form import OptionForm
from cadesk.ui.shell.panes import Panes, Tab
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.synonyms import meanings

MAX_FOUND = 40
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


@record(kw_only=True)
class Findable:
    """`place` says where it is in the window. `about` is searched too."""

    name: str
    place: str
    run: Callable[[], object]
    about: str = ""
    is_enabled: bool = True


def _plain(menu_text: str) -> str:
    return re.sub("&(.)", r"\1", menu_text)


def _commands(actions: Sequence[QAction], path: tuple[str, ...] = ()) -> Iterator[Findable]:
    for action in actions:
        name = _plain(action.text())
        menu = action.menu()
        if isinstance(menu, QMenu):
            menu.aboutToShow.emit()  # some are filled only then
            yield from _commands(menu.actions(), (*path, name))
        elif name and action.isVisible():
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            place = " ▸ ".join(path) + (f"   {keys}" if keys else "")
            about = "" if action.toolTip() in name else action.toolTip()
            yield Findable(
                name=name, place=place, run=action.trigger, about=about, is_enabled=action.isEnabled()
            )


def _options(panes: Panes, form: OptionForm, place: str) -> Iterator[Findable]:
    for option, choices in form.on_offer():
        run = partial(panes.show_option, form, option)
        yield Findable(name=option.label, place=place, run=run, about=" ".join([option.tip, *choices]))


def _show_table(panes: Panes, title: str) -> None:
    panes.show_tab(Tab.RESULTS)
    panes.results.show_title(title)


def findables(panes: Panes, menus: Sequence[QAction]) -> list[Findable]:
    found = list(_commands(menus))
    session = panes.session
    if session.analysis:
        found += _options(panes, panes.options.spec_form, "Options of the analysis")
        found += _options(panes, panes.options.view_form, "Options of the plot")
    for kind in panes.plots.kinds:
        found.append(Findable(name=kind.title, place="Plots", run=partial(panes.plots.show_kind, kind.key)))
    for title in panes.results.titles_on_offer():
        found.append(Findable(name=title, place="Result tables", run=partial(_show_table, panes, title)))
    return found


def _fit(word: str, findable: Findable) -> int:
    """0 if neither the word nor a meaning of it begins a word there. The name counts most."""
    best = 0
    for number, meaning in enumerate(meanings(word)):
        pattern = re.compile(rf"(?<!\w){re.escape(meaning)}", re.I)
        for text, worth in ((findable.name, 6), (findable.about, 3), (findable.place, 2)):
            if pattern.search(text):
                best = max(best, worth - bool(number))
    return best


def matching(query: str, everything: Sequence[Findable]) -> list[Findable]:
    """Those that suit every word, best first."""
    fits = [([_fit(word, one) for word in query.split()], one) for one in everything]
    suited = [(sum(fit), one) for fit, one in fits if all(fit)]
    return [one for _, one in sorted(suited, key=lambda pair: (not pair[1].is_enabled, -pair[0]))]


class CommandSearch(QDialog):
    def __init__(self, everything: Sequence[Findable], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Find a command")
        self._everything = everything
        self._found: list[Findable] = []
        self.query = QLineEdit(placeholderText="What do you want to do? Try “waves”, “arch” or “Word”.")
        self.query.setAccessibleName("Command")
        self.list = QTreeWidget()
        self.list.setAccessibleName("Commands")
        self.list.setColumnCount(2)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.outcome = label(muted=True)
        self.setLayout(stack(self.query, self.list, self.outcome, margin=10))
        self.resize(680, 400)
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._run)
        self.list.itemClicked.connect(self._run)
        self._search()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _search(self) -> None:
        self._found = matching(self.query.text(), self._everything)[:MAX_FOUND]
        self.list.clear()
        for one in self._found:
            item = QTreeWidgetItem(self.list, [one.name, one.place])
            item.setForeground(1, self.palette().placeholderText())
            item.setToolTip(0, tooltip(one.name))
            item.setDisabled(not one.is_enabled)
        if self._found and self._found[0].is_enabled:
            self.list.setCurrentIndex(self.list.model().index(0, 0))
        if not self._found:
            self.outcome.setText("Nothing here goes by that word. Help ▸ Manual searches further.")
        elif not all(one.is_enabled for one in self._found):
            self.outcome.setText("Greyed commands need another table, analysis or selection.")
        else:
            self.outcome.clear()

    def _run(self) -> None:
        at = self.list.currentIndex().row()
        if 0 <= at < len(self._found) and self._found[at].is_enabled:
            chosen = self._found[at]
            self.accept()
            chosen.run()


def search_commands(panes: Panes, menus: Sequence[QAction], window: QWidget) -> None:
    show_dialog(CommandSearch(findables(panes, menus), window), "index")
