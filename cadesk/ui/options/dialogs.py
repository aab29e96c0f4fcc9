"""The options that need more room than the panel has."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.base.options import Subset
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import label, ok_cancel
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.picker import Picker


class SubsetDialog(QDialog):
    def __init__(self, session: Session, option: Subset, parent: QWidget) -> None:
        super().__init__(parent)
        assert session.analysis
        self._session = session
        self._option = option
        self.setWindowTitle(option.label)
        categories = session.sides()[option.side].categories
        self._categories = categories
        kept = getattr(session.analysis.spec, option.key)
        self.picker = Picker(option.label)
        chosen = categories.keys if kept is None else categories.take(categories.mask(kept)).keys
        self.picker.offer(zip(categories.keys, categories.labels, strict=True), chosen)
        advice = label(
            "Only the ticked ones are mapped. The others still count towards the margins.", muted=True
        )
        self.setLayout(stack(advice, self.picker, ok_cancel(self), margin=12))
        self.resize(380, 440)

    def accept(self) -> None:
        chosen = self.picker.chosen
        is_all = len(chosen) == len(self._categories)
        self._session.edit_spec_key("Choose a subset", self._option.key, None if is_all else chosen)
        super().accept()
