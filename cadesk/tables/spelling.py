"""Values of other programs, as the texts that a user would have typed."""

import datetime
from typing import Any

from cadesk.tables.numbers import format_number
from cadesk.tables.table import LABEL_JOINER
from cadesk.tables.texts import composed


def cell_text(value: Any) -> str:
    """A value from a workbook or a statistics file, as the user would have typed it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return format_number(float(f"{value:.15g}"))  # a spreadsheet shows 15 digits, and 0.1 + 0.2 as 0.3
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    if isinstance(value, datetime.timedelta) and value.days > 0:  # as a spreadsheet shows it: 30:00:00
        return f"{24 * value.days + value.seconds // 3600}:{str(value).partition(':')[2]}"
    return composed(str(value).strip())


def label_text(value: Any) -> str:
    """The label of a row or column of a DataFrame, which has several parts under a MultiIndex."""
    if isinstance(value, tuple):
        return LABEL_JOINER.join(filter(None, map(cell_text, value)))
    return cell_text(value)
