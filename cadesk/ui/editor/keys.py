"""The keys of Excel and LibreOffice that move, select and type. Those that edit belong to the menus."""

import sys
from collections.abc import Callable
from dataclasses import KW_ONLY, replace
from functools import partial

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QScrollBar

from cadesk.base.records import record
from cadesk.tables.table import Table
from cadesk.ui.editor.cell_view import CellView
from cadesk.ui.editor.entries import CellEditor, Entries
from cadesk.ui.editor.movement import Block, Position, edge_of_data, entry_at, whole, with_spare_lines

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_ARROWS = {"Up": Position(-1, 0), "Down": Position(1, 0), "Left": Position(0, -1), "Right": Position(0, 1)}
_SAME_KEYS = {_Key.Key_Enter: _Key.Key_Return, _Key.Key_Backtab: _Key.Key_Tab}
_CARET_KEYS = (_Key.Key_Left, _Key.Key_Right)
_LEAVING_KEYS = (
    _Key.Key_Return,
    _Key.Key_Tab,
    _Key.Key_Up,
    _Key.Key_Down,
    _Key.Key_PageUp,
    _Key.Key_PageDown,
)
# Qt calls a Mac's Cmd key Ctrl, and its Control key Meta. The system keeps Cmd+Space and Cmd+Tab for
# itself, and F2 needs Fn, so these are the keys of Excel for Mac.
_MAC_KEYS = {
    "Meta+U": "F2",
    "Meta+Space": "Ctrl+Space",
    "Meta+Tab": "Ctrl+Tab",
    "Meta+Shift+Tab": "Ctrl+Shift+Tab",
    "Meta+Return": "Ctrl+Return",
}
_FILL_KEYS = ("Ctrl+Return", "Alt+Return")  # Excel's and LibreOffice's


@record
class _Move:
    """A key that moves the active cell, or with Shift, the far corner of the selection."""

    destination: Callable[[Table, Position], Position]
    _: KW_ONLY
    changes_row: bool = False
    changes_column: bool = False
    may_leave_table: bool = False  # for the spare lines


def _key_of(event: QKeyEvent) -> Qt.Key:
    return _SAME_KEYS.get(_Key(event.key()), _Key(event.key()))


def _name_of(event: QKeyEvent) -> str:
    """Such as "Ctrl+Shift+End", whichever keyboard and whichever of two like keys it came from."""
    modifiers = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
    if event.key() == _Key.Key_Backtab:
        modifiers |= _Modifier.ShiftModifier
    name = QKeySequence(QKeyCombination(modifiers, _key_of(event))).toString()
    return _MAC_KEYS.get(name, name)


def _is_typing(event: QKeyEvent) -> bool:
    held = event.modifiers() & (_Modifier.ControlModifier | _Modifier.AltModifier | _Modifier.MetaModifier)
    # @ and € need Option on macOS, and AltGr on Windows, which reports it as Ctrl+Alt.
    third_level = {
        "darwin": _Modifier.AltModifier,
        "win32": _Modifier.ControlModifier | _Modifier.AltModifier,
    }.get(sys.platform)
    return bool(event.text()) and event.text().isprintable() and held in (_Modifier.NoModifier, third_level)


def _step(by: Position, _table: Table, start: Position) -> Position:
    return Position(start.row + by.row, start.column + by.column)


class Keys:
    """`fill` enters a text in every selected cell."""

    def __init__(self, grid: CellView, entries: Entries, *, fill: Callable[[str], None]) -> None:
        self._grid = grid
        self._entries = entries
        self._fill = fill
        self._run_start: int | None = None  # the column where a run of Tabs began, for Enter to return to
        self._steps: dict[str, Callable[[], object]] = {
            "Tab": partial(self._tab, 1),
            "Shift+Tab": partial(self._tab, -1),
            "Return": partial(self._enter, 1),
            "Shift+Return": partial(self._enter, -1),
            "F2": entries.open,
        }
        self._commands: dict[str, Callable[[Table], object]] = {
            "Shift+Space": self._select_rows,
            "Ctrl+Space": self._select_columns,
            "Ctrl+Shift+Space": lambda _: grid.selectAll(),
            "Ctrl+*": lambda _: grid.selectAll(),
            "Ctrl+Shift+*": lambda _: grid.selectAll(),
            "Shift+Backspace": lambda _: grid.go_to(*grid.active),
            "Ctrl+Backspace": lambda _: grid.reveal(grid.active),
            "Ctrl+'": self._copy_from_above,
            "Ctrl+Shift+'": self._copy_from_above,  # on keyboards where the apostrophe needs Shift
            "Ctrl+Tab": lambda _: grid.pass_focus(forward=True),
            "Ctrl+Shift+Tab": lambda _: grid.pass_focus(forward=False),
        }
        self._moves = self._all_moves()

    def end_run(self) -> None:
        self._run_start = None

    def press(self, event: QKeyEvent) -> bool:
        """Whether the key means something in the grid."""
        table = self._grid.session.table
        if table is None:
            return False
        name = _name_of(event)
        if name in self._steps:
            self._steps[name]()
        elif name in self._commands:
            self.end_run()
            self._commands[name](table)
        elif move := self._moves.get(name.replace("Shift+", "")):
            self.end_run()
            travel = self._extend if "Shift+" in name else self._go
            travel(table, move)
        elif _is_typing(event):
            self._entries.type_over(event.text())
        else:
            return False
        return True

    def press_while_typing(self, editor: CellEditor, event: QKeyEvent) -> bool:
        """Whether the key was dealt with. If not, it edits the text."""
        name = _name_of(event)
        key = _key_of(event)
        if name == "F2":
            editor.is_typing_over = not editor.is_typing_over
        elif name in ("Home", "Shift+Home"):  # on a Mac, Qt's line editor ignores these and End
            editor.home("Shift+" in name)
        elif name in ("End", "Shift+End"):
            editor.end("Shift+" in name)
        elif name in _FILL_KEYS:
            self._fill_selection(editor)
        elif key in _LEAVING_KEYS or (key in _CARET_KEYS and editor.is_typing_over):
            self._entries.finish()
            self.press(event)
        else:
            return False
        return True

    def _all_moves(self) -> dict[str, _Move]:
        moves = {
            "Home": _Move(lambda _, start: Position(start.row, 0), changes_column=True),
            "End": _Move(lambda table, start: Position(start.row, whole(table).right), changes_column=True),
            "Ctrl+Home": _Move(lambda *_: Position(0, 0), changes_row=True, changes_column=True),
            "Ctrl+End": _Move(
                lambda table, _: Position(whole(table).bottom, whole(table).right),
                changes_row=True,
                changes_column=True,
            ),
            "PgUp": _Move(partial(self._page_down, -1), changes_row=True),
            "PgDown": _Move(partial(self._page_down, 1), changes_row=True),
            "Alt+PgUp": _Move(partial(self._page_across, -1), changes_column=True),
            "Alt+PgDown": _Move(partial(self._page_across, 1), changes_column=True),
        }
        for name, by in _ARROWS.items():
            step = _Move(partial(_step, by), changes_row=bool(by.row), changes_column=bool(by.column))
            moves[name] = replace(step, may_leave_table=True)
            moves[f"Ctrl+{name}"] = replace(step, destination=partial(edge_of_data, direction=by))
        return moves

    def _page_down(self, pages: int, _table: Table, start: Position) -> Position:
        return Position(start.row + _turn_page(self._grid.verticalScrollBar(), pages), start.column)

    def _page_across(self, pages: int, _table: Table, start: Position) -> Position:
        return Position(start.row, start.column + _turn_page(self._grid.horizontalScrollBar(), pages))

    def _go(self, table: Table, move: _Move) -> None:
        start = self._grid.active
        bounds = with_spare_lines(table) if move.may_leave_table else _bounds(table, start)
        self._grid.go_to(*bounds.nearest(move.destination(table, start)))

    def _extend(self, table: Table, move: _Move) -> None:
        active = self._grid.active
        block = self._grid.active_block
        corner = block.far_corner(active)
        # The key looks along the active cell's own line, and leaves the other two edges where they are.
        start = _blend(move, moved=corner, kept=active)
        end = _bounds(table, start).nearest(move.destination(table, start))
        self._grid.select(Block.around(active, block.opposite(corner), _blend(move, moved=end, kept=corner)))
        self._grid.reveal(end)

    def _tab(self, by: int) -> None:
        active = self._grid.active
        block = self._grid.active_block
        if block.size > 1:
            self._grid.activate(block.next_across(active, by))
            return
        if self._run_start is None:
            self._run_start = active.column
        self._grid.go_to(active.row, active.column + by)

    def _enter(self, by: int) -> None:
        active = self._grid.active
        block = self._grid.active_block
        column = active.column if self._run_start is None else self._run_start
        self.end_run()
        if block.size > 1:
            self._grid.activate(block.next_down(active, by))
        else:
            self._grid.go_to(active.row + by, column)

    def _select_rows(self, table: Table) -> None:
        block = self._grid.active_block
        self._grid.select(replace(block, left=0, right=max(block.right, whole(table).right)))

    def _select_columns(self, table: Table) -> None:
        block = self._grid.active_block
        self._grid.select(replace(block, top=0, bottom=max(block.bottom, whole(table).bottom)))

    def _copy_from_above(self, table: Table) -> None:
        active = self._grid.active
        if above := entry_at(table, Position(active.row - 1, active.column)):
            self._entries.type_over(above)
            self._entries.open()

    def _fill_selection(self, editor: CellEditor) -> None:
        text = editor.text()
        is_one_cell = sum(block.size for block in self._grid.blocks()) <= 1
        if is_one_cell or text.isspace() or editor.cell not in whole(editor.table):
            self._entries.finish()
        else:
            self._entries.take_draft()
            self._fill(text)


def _bounds(table: Table, start: Position) -> Block:
    """The table, and a spare line only if the move starts in it."""
    cells = whole(table)
    return Block.around(Position(0, 0), Position(cells.bottom, cells.right), start)


def _blend(move: _Move, moved: Position, kept: Position) -> Position:
    row = moved.row if move.changes_row else kept.row
    column = moved.column if move.changes_column else kept.column
    return Position(row, column)


def _turn_page(bar: QScrollBar, pages: int) -> int:
    """Scrolls, so that the active cell keeps its place on the screen, and gives the number of lines."""
    lines = pages * max(bar.pageStep(), 1)
    bar.setValue(bar.value() + lines)
    return lines
