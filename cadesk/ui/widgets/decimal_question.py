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
        choice = ask(parent, error.message, *(f"It is {reading}" for reading in error.readings.values()))
        return None if choice is None else read(list(error.readings)[choice])
