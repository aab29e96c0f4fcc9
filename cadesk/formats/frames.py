"""Tables from and to pandas."""

from typing import Any

import numpy as np

from cadesk.analyses.sheet import Sheet
from cadesk.formats.workbook import cell_text
from cadesk.tables.column import Category, Column, blank_column, small_codes, write_cells
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.table import LABEL_JOINER, Table, table_from_texts


def table_from_frame(frame: Any, name: str) -> Table:
    """The index names the rows, and every column holds data."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{quoted(name)} must be a pandas DataFrame, not {type(frame).__name__}.")

    def texts(values: Any) -> list[str]:
        return ["" if pd.isna(value) else cell_text(value) for value in values.tolist()]

    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    table = table_from_texts(
        name, [cell_text(level.name) for level in levels], list(map(texts, levels)), range(len(levels))
    )
    ids, columns = table.new_ids(), list(table.columns)
    for title, series in frame.items():
        label = LABEL_JOINER.join(map(cell_text, title if isinstance(title, tuple) else (title,)))
        if isinstance(series.dtype, pd.CategoricalDtype):
            categories = tuple(Category(next(ids), text) for text in texts(series.cat.categories))
            codes = small_codes(series.cat.codes.to_numpy(), len(categories))
            columns.append(
                Column(
                    next(ids),
                    label,
                    None,
                    codes,
                    categories,
                    declared=True,
                    is_ordered=bool(series.cat.ordered),
                )
            )
        elif (
            series.dtype.kind in "iuf" and not np.isinf(values := series.to_numpy(float, True, np.nan)).any()
        ):
            columns.append(Column(next(ids), label, values))
        else:
            blank = blank_column(next(ids), label, len(frame))
            columns.append(write_cells(blank, np.arange(len(frame)), texts(series), ids))
    return table.with_columns(columns, ids)


def frame_from_sheet(sheet: Sheet) -> Any:
    import pandas as pd

    return pd.DataFrame(sheet.values, pd.Index(sheet.rows, name=sheet.corner), list(sheet.columns), copy=True)
