"""Tables from pandas."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from cadesk.base.messages import InputError, quoted
from cadesk.tables.category import new_categories
from cadesk.tables.column import NO_TEXT, Column, blank_column, small_codes, write_cells
from cadesk.tables.spelling import cell_text, label_text
from cadesk.tables.table import Table, check_size
from cadesk.tables.texts import MAX_LISTED, LazyTexts, composed

# Past this many, labels that are all different are not sorted as categories.
_MANY_LABELS = 1000


def table_from_frame(frame: Any, name: str) -> Table:
    """The index names the rows, and every column holds data."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{quoted(name)} must be a pandas DataFrame, not {type(frame).__name__}.")
    check_size(len(frame), frame.shape[1] + frame.index.nlevels)
    ids = itertools.count(len(frame))
    columns = [_label_column(frame.index.get_level_values(at), ids) for at in range(frame.index.nlevels)]
    names = list(map(label_text, frame.columns.tolist()))
    kinds = {dtype.kind if isinstance(dtype, np.dtype) else "O" for dtype in frame.dtypes.tolist()}
    numbers = np.array(frame.to_numpy().T, float, order="C") if kinds <= set("iuf") else None
    if numbers is None or ("f" in kinds and np.isinf(numbers).any()):
        columns += (_column(title, one, ids) for title, (_, one) in zip(names, frame.items(), strict=True))
    else:
        columns += map(Column, ids, names, numbers)
    return Table(id="", name=name, row_ids=np.arange(len(frame)), columns=tuple(columns), next_id=next(ids))


def _texts(index: Any) -> list[str]:
    if index.inferred_type == "string" and not index.hasnans:
        return [composed(text.strip()) for text in np.asarray(index).tolist()]
    return ["" if gap else cell_text(value) for value, gap in zip(index.tolist(), index.isna(), strict=True)]


def _written(column: Column, values: Any, ids: Iterator[int]) -> Column:
    """Each distinct value is spelled once."""
    codes, distinct = values.factorize(use_na_sentinel=False)
    return write_cells(column, np.arange(len(codes)), LazyTexts(codes, _texts(distinct).__getitem__), ids)


def _label_column(index: Any, ids: Iterator[int]) -> Column:
    name = cell_text(index.name)
    height = len(index)
    if index.dtype.kind in "iu" and height > MAX_LISTED:
        numbers = index.to_numpy(float)
        if np.abs(numbers).max() < 1e15:
            return Column(next(ids), name, numbers, is_label=True)
    if height > _MANY_LABELS:
        labels = _texts(index)
        distinct = set(labels)
        if len(distinct) == height and "" not in distinct:
            categories = new_categories(labels, ids)
            codes = small_codes(np.arange(height), height)
            return Column(next(ids), name, None, codes=codes, categories=categories, is_label=True)
    return _written(blank_column(next(ids), name, height, is_label=True), index, ids)


def _column(name: str, series: Any, ids: Iterator[int]) -> Column:
    import pandas as pd

    cells = series.array
    if isinstance(cells, pd.Categorical):
        texts = _texts(cells.categories)
        positions = {text: at for at, text in enumerate(dict.fromkeys(texts))}  # two may be spelled alike
        categories = new_categories(positions, ids)
        codes = small_codes(np.array([*map(positions.get, texts), NO_TEXT]), len(categories))[cells.codes]
        return Column(
            next(ids),
            name,
            None,
            codes=codes,
            categories=categories,
            declared=True,
            is_ordered=bool(cells.ordered),
        )
    if series.dtype.kind in "iuf":
        is_plain = isinstance(series.dtype, np.dtype)
        values = np.array(series, float) if is_plain else series.to_numpy(float, copy=True, na_value=np.nan)
        if not np.isinf(values).any():
            return Column(next(ids), name, values)
    return _written(blank_column(next(ids), name, len(series)), series, ids)
