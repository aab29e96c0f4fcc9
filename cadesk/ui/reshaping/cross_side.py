"""One side of a cross-table: its variables, and how they become categories."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from cadesk.analyses.base.crossing import WITHOUT_VARIABLES, Coding, Keys
from cadesk.tables.recognition.answer_lists import holds_lists
from cadesk.tables.recognition.tick_boxes import holds_ticks
from cadesk.tables.table import Table
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import Picker

# A title, and what it does.
_CODINGS: dict[Coding, tuple[str, str]] = {
    "nested": ("Categories, combined", "Each combination of the variables is a point, outermost first."),
    "stacked": ("Categories, stacked", "Each variable’s categories in turn, so a case counts once for each."),
    "ticks": ("Ticks", "Each column is an option that can be ticked, and is a point."),
    "answers": ("Listed answers", "Several answers in a cell, or a first, second and third mention."),
    "sums": ("Sums", "Each column of numbers is added up, and is a point."),
    "means": ("Averages", "Each column of numbers is averaged, and is a point."),
    "doubled": ("Doubled ratings", "Each rating gets a point for each end of its scale."),
    "counts": ("Counts, already tallied", "Each column holds numbers of people, and is a point."),
    "cases": ("The cases", "Each row of the table is a point."),
    "names": ("The columns’ names", "Each variable is a point, against the answers that they share."),
    "name_ends": ("The ends of the names", "In a grid with names like “Cheap - Alder”, Alder is a point."),
    "name_starts": (
        "The starts of the names",
        "In a grid with names like “Cheap - Alder”, Cheap is a point.",
    ),
}
_SHARED: tuple[Coding, ...] = ("nested", "stacked", "ticks", "answers")
_OFFERED: dict[str, tuple[Coding, ...]] = {
    "Row": (*_SHARED, "name_ends", "name_starts", "names", "cases"),
    "Column": (*_SHARED, "sums", "means", "doubled", "counts"),
}


class CrossSide(QWidget):
    """Until the user chooses the coding, it follows what the ticked variables hold."""

    changed = Signal()

    def __init__(self, table: Table, noun: str) -> None:
        super().__init__()
        self._table = table
        self._noun = noun
        self._follows_variables = True
        self.codings = Combo(f"{noun}s are")
        self.picker = Picker(f"{noun} variables", ordered=True)
        self._advice = label(muted=True)
        self._advice.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._advice.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        heading = row(label(f"{noun}s", bold=True, wrap=False), self.codings, spacing=10)
        heading.setStretch(1, 1)
        self.setLayout(stack(heading, self._advice, self.picker, spacing=4))
        self.codings.activated.connect(self._coding_chosen)
        self.picker.changed.connect(self._variables_chosen)

    @property
    def coding(self) -> Coding:
        coding: Coding = self.codings.value
        return coding

    @property
    def keys(self) -> Keys:
        return () if self.coding in WITHOUT_VARIABLES else self.picker.chosen

    def show_side(self, keys: Keys, coding: Coding) -> None:
        offered = list(dict.fromkeys([*_OFFERED[self._noun], coding]))
        self.codings.set_choices((one, _CODINGS[one][0]) for one in offered)
        for at, one in enumerate(offered):
            self.codings.setItemData(at, tooltip(_CODINGS[one][1]), Qt.ItemDataRole.ToolTipRole)
        self.codings.choose(coding)
        names = {column.key: self._table.column_label(column) for column in self._table.columns}
        self.picker.offer(names.items(), [key for key in keys if key in names])
        self._follows_variables = coding == self._suited_coding() or not keys
        self._describe()

    def _suited_coding(self) -> Coding:
        columns = list(filter(None, map(self._table.column, self.picker.chosen)))
        if columns and all(map(holds_lists, columns)):
            return "answers"
        return "ticks" if len(columns) > 1 and all(map(holds_ticks, columns)) else "nested"

    def _variables_chosen(self) -> None:
        if self._follows_variables:
            self.codings.choose(self._suited_coding())
        self._describe()
        self.changed.emit()

    def _coding_chosen(self) -> None:
        self._follows_variables = False
        self._describe()
        self.changed.emit()

    def _describe(self) -> None:
        self._advice.setText(_CODINGS[self.coding][1])
        self.picker.setEnabled(self.coding not in WITHOUT_VARIABLES)
