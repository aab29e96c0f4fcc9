"""The measurement level and the set of the selected variables, in principal component analysis."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from cadesk.analyses.methods.pca.levels.choosing import level_in_effect, with_level, with_set
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.results.parts.quantifications import LEVEL_TITLES, Level
from cadesk.tables.column import Column
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row

_TIPS: dict[Level, str] = {
    "numeric": "The values count as they are. Categories are scored 1, 2, 3…",
    "ordinal": "Only the order counts: the analysis finds how far apart the steps are.",
    "nominal": "Each category gets one score, in any order (single nominal).",
    "multiple": "Each category gets a point of its own, as in MCA (multiple nominal).",
}


class LevelControls(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._chosen: Sequence[Column] = ()
        self.level = Combo("Level", LEVEL_TITLES.items())
        self.level.setMinimumContentsLength(13)
        self.level.setPlaceholderText("Choose…")
        for at, level in enumerate(LEVEL_TITLES):
            self.level.setItemData(at, tooltip(_TIPS[level]), Qt.ItemDataRole.ToolTipRole)
        self.set = Combo("Set")
        self.set.setPlaceholderText("Choose…")
        self.set.setToolTip(tooltip("Sets of variables can count equally, or be made to agree."))
        self.level.activated.connect(self._set_level)
        self.set.activated.connect(self._move_to_set)
        self.setLayout(
            row(label("Level", wrap=False), self.level, label("Set", wrap=False), self.set, None, spacing=6)
        )

    @property
    def spec(self) -> PcaSpec | None:
        """That of the analysis in view, if it takes levels."""
        spec = self._session.analysis.spec if self._session.analysis else None
        return spec if isinstance(spec, PcaSpec) and spec.input == "data" else None

    def in_words(self, column: Column) -> str:
        """For the list of variables."""
        spec = self.spec
        if spec is None or column.is_label:
            return ""
        level = level_in_effect(spec, column)
        words = LEVEL_TITLES[level] if level else "None: not used"
        number = _set_number(spec, column)
        return words if number is None else f"{words}, set {number + 1}"

    def show_columns(self, chosen: Sequence[Column]) -> None:
        spec = self.spec
        self.setVisible(spec is not None)
        if spec is None:
            return
        self._chosen = [column for column in chosen if not column.is_label]
        sets = [(number, f"Set {number + 1}") for number in range(len(spec.sets))]
        self.set.set_choices([(None, "No set"), *sets, (len(sets), "New set")])
        self.level.show_shared({level_in_effect(spec, column) for column in self._chosen})
        self.set.show_shared({_set_number(spec, column) for column in self._chosen})

    def _set_level(self) -> None:
        if spec := self.spec:
            self._session.edit_spec("Change level", with_level(spec, self._chosen, self.level.value))

    def _move_to_set(self) -> None:
        if spec := self.spec:
            keys = [column.key for column in self._chosen]
            self._session.edit_spec("Change set", with_set(spec, keys, self.set.value))
            self.show_columns(self._chosen)


def _set_number(spec: PcaSpec, column: Column) -> int | None:
    return next((number for number, keys in enumerate(spec.sets) if column.key in keys), None)
