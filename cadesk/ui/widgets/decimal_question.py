"""Asking for the decimal mark of pasted numbers."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Table
from cadesk.ui.widgets.basic import ask


def with_decimal_settled(parent: QWidget, read: Callable[[str | None], Table]) -> Table | None:
    """Asks what 1,234 means when the numbers do not say. None if the user cancels."""
    try:
        return read(None)
    except AmbiguousNumbers as error:
        answers = {mark: f"It is {reading}" for mark, reading in error.readings.items()}
        decimal_mark = ask(parent, error.message, answers)
        return None if decimal_mark is None else read(decimal_mark)
