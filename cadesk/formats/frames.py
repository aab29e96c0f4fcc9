"""Tables from and to pandas."""

import itertools
from typing import Any

import numpy as np

from cadesk.analyses.sheet import Sheet
from cadesk.formats.workbook import cell_text
from cadesk.tables.column import Category, Column, blank_column, small_codes, write_cells
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.table import LABEL_JOINER, Table, check_size
from cadesk.tables.texts import MAX_LISTED

# Past this many, labels that are all different are not sorted as categories.
_MANY_LABELS = 1000


def table_from_frame(frame: Any, name: str) -> Table:
    """The index names the rows, and every column holds data."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{quoted(name)} must be a pandas DataFrame, not {type(frame).__name__}.")

    check_size(len(frame), frame.shape[1] + frame.index.nlevels)

    def texts(values: Any) -> list[str]:
        return [
            "" if is_gap else cell_text(value)
            for value, is_gap in zip(values.tolist(), pd.isna(values), strict=True)
        ]

    counter, rows = itertools.count(len(frame)), np.arange(len(frame))

    def written(column: Column, values: Any) -> Column:
        """Each distinct value is spelled once."""
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        return write_cells(column, rows, np.array(texts(distinct), object)[codes].tolist(), counter)

    columns = []
    for index in (frame.index.get_level_values(level) for level in range(frame.index.nlevels)):
        if (
            index.dtype.kind in "iu"
            and len(index) > MAX_LISTED
            and np.abs(index.to_numpy(float)).max() < 1e15
        ):
            columns.append(Column(next(counter), cell_text(index.name), index.to_numpy(float), is_label=True))
        elif len(index) > _MANY_LABELS and len(set(labels := texts(index)) - {""}) == len(index):
            categories = tuple(Category(next(counter), label) for label in labels)
            columns.append(
                Column(
                    next(counter),
                    cell_text(index.name),
                    None,
                    small_codes(rows, len(rows)),
                    categories,
                    is_label=True,
                )
            )
        else:
            columns.append(
                written(blank_column(next(counter), cell_text(index.name), len(frame), is_label=True), index)
            )
    names = [
        LABEL_JOINER.join(map(cell_text, title if isinstance(title, tuple) else (title,)))
        for title in frame.columns
    ]
    is_numbers = all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in frame.dtypes)
    if is_numbers and not np.isinf(numbers := np.array(frame.to_numpy().T, float, order="C")).any():
        columns += map(Column, counter, names, numbers)
        return Table("", name, rows, tuple(columns), next(counter))
    for label, (_, series) in zip(names, frame.items(), strict=True):
        if isinstance(series.dtype, pd.CategoricalDtype):
            categories = tuple(Category(next(counter), text) for text in texts(series.cat.categories))
            codes = small_codes(series.cat.codes.to_numpy(), len(categories))
            columns.append(
                Column(
                    next(counter),
                    label,
                    None,
                    codes,
                    categories,
                    declared=True,
                    is_ordered=bool(series.cat.ordered),
                )
            )
        elif (
            series.dtype.kind in "iuf"
            and not np.isinf(
                values := np.array(series, float)
                if isinstance(series.dtype, np.dtype)
                else series.to_numpy(float, True, np.nan)
            ).any()
        ):
            columns.append(Column(next(counter), label, values))
        else:
            columns.append(written(blank_column(next(counter), label, len(frame)), series))
    return Table("", name, rows, tuple(columns), next(counter))


def frame_from_sheet(sheet: Sheet) -> Any:
    import pandas as pd

    return pd.DataFrame(
        sheet.values, pd.Index(list(sheet.rows), name=sheet.corner), list(sheet.columns), copy=True
    )
