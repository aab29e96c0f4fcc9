"""A form built from declared options, for a spec or for a view."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import msgspec
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QSizePolicy, QToolButton, QWidget

from cadesk.analyses.base.options import (
    AxisChoice,
    Choice,
    Count,
    Crossing,
    Editor,
    LinkedTable,
    Option,
    OtherAnalysis,
    ResultChoice,
    Subset,
    Toggle,
)
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.destinations import EditKey, ImportLinkedTable
from cadesk.figures.styling.edits import with_axis_flipped
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, label, menu_text, tooltip
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.layouts import pane, row
from cadesk.ui.widgets.theme import icon

Show = Callable[[Any], object]
_IMPORT = object()


@cache
def _defaults(settings: type[msgspec.Struct]) -> dict[str, object]:
    return {field.name: field.default for field in msgspec.structs.fields(settings)}


def _show_count(spin: Spin, value: int) -> None:
    if spin.value() != value:  # setting it would undo any typing
        spin.setValue(min(value, spin.maximum()))


def _variables_in_short(table: Table, keys: Sequence[str]) -> str:
    first = variable_name(table, keys[0])
    return f"{first}…" if len(keys) > 1 else first


class OptionForm(QWidget):
    """`edit(label, key, value)` writes a value. Controls are made once, so focus survives every update."""

    def __init__(self, session: Session, edit: Callable[[str, str, object], None], noun: str = "") -> None:
        super().__init__()
        self._session = session
        self._edit = edit
        self._noun = noun
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._options: Sequence[Option] = ()
        self._shows: list[Show] = []
        self._controls: list[QWidget] = []
        self._are_shown: dict[int, bool] = {}
        self._settings: Any = None
        self._is_showing = False
        self._shows_all = False
        self._more: QToolButton | None = None

    def show_options(self, options: Sequence[Option], settings: Any) -> None:
        if options != self._options:
            self._build(options)
        self._is_showing = True
        self._settings = settings
        result = self._session.result
        defaults = _defaults(type(settings))  # type: ignore[arg-type]
        for at, (option, show) in enumerate(zip(options, self._shows, strict=True)):
            value = getattr(settings, option.key)
            is_folded = option.is_minor and not self._shows_all and value == defaults[option.key]
            is_shown = not is_folded and option.shown(settings, result)
            if is_shown != self._are_shown.get(at):
                self._are_shown[at] = is_shown
                self._form.setRowVisible(at, is_shown)
            if is_shown:
                show(option.in_effect(settings, result) if option.in_effect and result else value)
        if self._more:
            self._more.setText(
                f"Fewer {self._noun} options" if self._shows_all else f"More {self._noun} options"
            )
            self._more.setArrowType(Qt.ArrowType.UpArrow if self._shows_all else Qt.ArrowType.DownArrow)
        self._is_showing = False

    def on_offer(self) -> Iterator[tuple[Option, list[str]]]:
        """The options that apply now, folded ones too, each with the titles of its choices."""
        for option in self._options:
            if option.shown(self._settings, self._session.result):
                yield option, [title for _, title in option.choices] if isinstance(option, Choice) else []

    def reveal(self, option: Option) -> QWidget:
        """Its control, unfolded."""
        if option.is_minor and not self._shows_all:
            self._unfold()
        return self._controls[self._options.index(option)]

    def _unfold(self) -> None:
        self._shows_all = not self._shows_all
        self.show_options(self._options, self._settings)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for flip in self.findChildren(QToolButton):
                if flip is not self._more:
                    flip.setIcon(icon("flip"))

    def _build(self, options: Sequence[Option]) -> None:
        while self._form.rowCount():
            self._form.removeRow(0)
        self._options = options
        self._shows = []
        self._controls = []
        self._are_shown = {}
        for option in options:
            control, show = self._control(option)
            control.setToolTip(tooltip(option.tip))
            self._shows.append(show)
            self._controls.append(control)
            if isinstance(option, Toggle):
                self._form.addRow(control)
                continue
            name = label(option.label, wrap=False)
            name.setToolTip(control.toolTip())
            name.setMinimumWidth(self.fontMetrics().horizontalAdvance("Least contribution"))
            self._form.addRow(name, control)
        self._more = None
        if any(option.is_minor for option in options):
            self._more = QToolButton(
                autoRaise=True,
                toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
            )
            self._more.setIconSize(QSize(10, 10))
            self._more.clicked.connect(self._unfold)
            self._form.addRow(self._more)

    def _write(self, option: Option, value: object) -> None:
        if self._is_showing:
            return
        if value is _IMPORT:
            self._session.editor_wanted.emit(ImportLinkedTable(option.key))
            self.show_options(self._options, self._settings)
        else:
            self._edit(f"Change “{option.label}”", option.key, value)
        if value and option.reveals:
            self._session.editor_wanted.emit(option.reveals)

    def _control(self, option: Option) -> tuple[QWidget, Show]:
        write = partial(self._write, option)
        if isinstance(option, Toggle):
            box = QCheckBox(option.label)
            box.toggled.connect(write)
            return box, lambda value: box.setChecked(bool(value))
        if isinstance(option, Count):
            spin = Spin(option.label, option.least, option.most, suffix=option.suffix)
            spin.setSpecialValueText(option.least_means)
            spin.valueChanged.connect(write)
            return spin, partial(_show_count, spin)
        if isinstance(option, Subset | Crossing | Editor):
            opener = button("", partial(self._session.editor_wanted.emit, EditKey(option.key)))
            opener.setAccessibleName(f"Edit {option.label.lower()}")
            opener.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            return opener, lambda value: opener.setText(menu_text(self._describe(option, value)))
        combo = Combo(option.label)
        combo.activated.connect(lambda: write(combo.value))

        def show(value: Any) -> None:
            combo.set_choices(self._choices(option))
            combo.choose(min(value, combo.count()) if isinstance(option, AxisChoice) else value)

        if isinstance(option, AxisChoice) and option.flips:
            return self._with_flip(combo), show
        return combo, show

    def _choices(self, option: Option) -> Sequence[tuple[object, str]]:
        if isinstance(option, Choice):
            return option.choices
        session = self._session
        result = self._session.result
        if isinstance(option, LinkedTable):
            tables = [
                (table.id, table.name) for table in session.project.tables if table is not session.table
            ]
            return [(None, option.nothing), *tables, (_IMPORT, "Import a table…")]
        if isinstance(option, OtherAnalysis) and session.analysis and session.method:
            rivals = session.method.rivals(session.analysis.spec)
            others = [(one.id, one.name) for one in session.project.analyses if one is not session.analysis]
            return [
                (None, "Nothing" if rivals or others else "No other analysis yet"),
                *((key, title) for key, (title, _) in rivals.items()),
                *others,
            ]
        if result is None:
            return []
        if isinstance(option, ResultChoice):
            return [*option.choices(result), *option.further(self._settings)]
        return [(axis, f"{result.words.axis} {axis}") for axis in range(1, result.shown.axis_count + 1)]

    def _with_flip(self, combo: Combo) -> QWidget:
        def flip() -> None:
            if self._session.analysis and combo.value:
                view = with_axis_flipped(self._session.analysis.view, combo.value - 1)
                self._session.edit_view("Flip axis", view)

        flipper = QToolButton()
        flipper.setIcon(icon("flip"))
        flipper.setAccessibleName(f"Flip {combo.accessibleName().lower()}")
        flipper.setToolTip("Flip this axis")
        flipper.clicked.connect(flip)
        both = pane(row(combo, flipper, spacing=2))
        both.setFocusProxy(combo)
        return both

    def _describe(self, option: Subset | Crossing | Editor, value: Any) -> str:
        table = self._session.table
        if isinstance(option, Editor):
            return option.summary(self._settings)
        if isinstance(option, Subset):
            return "All…" if value is None else f"{len(value):,} chosen…"
        if value is None or table is None:
            return "Cross-tabulate…"
        if not (value.rows and value.columns):
            return "Cross-tabulated…"
        names = f"{_variables_in_short(table, value.rows)} × {_variables_in_short(table, value.columns)}"
        return names if len(names) <= 20 else "Cross-tabulated…"
