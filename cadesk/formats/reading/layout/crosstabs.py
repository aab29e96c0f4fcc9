"""Cross-tabulations as SPSS prints them: variables' names in the margins, and several statistics per cell."""

import re
from dataclasses import replace

import numpy as np

from cadesk.base.messages import listed
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.cells import EMPTY, Cells
from cadesk.formats.reading.layout.samples import MOST_TITLE_ROWS, numbers_in
from cadesk.formats.reading.source import Layout
from cadesk.tables.recognition.totals import named_as_totals

_MOST_STATISTICS = 12
_COUNT = re.compile(
    r"count|n|number|freq(uency)?|observed|anzahl|häufigkeit|effectif|recuento|conteggio|contagem|aantal",
    re.I,
)
_DERIVED = re.compile(
    r"%|per ?cent|pct|prozent|pourc|porcent|expected|erwartet|théorique|esperad|r[eé]sid", re.I
)


def find_crosstab(sample: np.ndarray, rows: Ints) -> tuple[slice, int] | None:
    """Among these first rows, those from the column names to the end; and the number of label columns.

    `rows` are the places in the grid of all rows that are not empty. Other output may stand around the table.
    """
    gaps = np.flatnonzero(np.diff(rows) > 1) + 1
    for at in range(1, min(len(sample) - 2, MOST_TITLE_ROWS)):
        if sample[at, 0]:
            continue
        stop = int(gaps[gaps > at].min(initial=len(rows)))
        label_count = _corner_width(sample[at - 1 : stop]) if stop - at > 2 else 0
        if label_count:
            # An empty row ends the table only once its total has come.
            is_closed = named_as_totals(list(sample[at + 1 : stop, :2].ravel())).any()
            return slice(at, stop if is_closed else len(rows)), label_count
    return None


def _corner_width(block: np.ndarray) -> int:
    """Above the names stands their variable, and at the far end perhaps “Total”. Else the width is 0."""
    block = block[:, (block != "").any(axis=0)]
    filled = block != ""
    start = int(filled[1].argmax())
    upper = filled[0, start:]
    lower = filled[1, start:]
    if start < 2 or lower.sum() < 2 or not upper[0] or upper[1:-1].any() or not (upper | lower).all():
        return 0
    counts = block[2, start:]
    are_counts = any(counts) and (numbers_in(counts) | (counts == "")).all()
    return start if filled[2, :start].all() and are_counts else 0


def tidied(layout: Layout) -> Layout:
    """Only the rows of counts, labelled by their categories alone. The outer labels have been filled down."""
    layout = _counts_only(layout)
    for column in reversed(range(layout.label_columns - 1)):
        layout = _without_variable_name(layout, column)
    return layout


def _counts_only(layout: Layout) -> Layout:
    column = layout.label_columns - 1
    used, positions = layout.body.spellings(column)
    if len(used) > _MOST_STATISTICS:
        return layout
    statistics = layout.body.texts[used].tolist()
    is_count = np.array([bool(_COUNT.fullmatch(text)) for text in statistics])
    others = [text for text, counts in zip(statistics, is_count, strict=True) if not counts]
    rows = np.flatnonzero(is_count[positions])
    if len(rows) < 2 or not others or not all(map(_DERIVED.search, others)):
        return layout
    note = f"Only the counts are read, not the rows of {listed(others)}."
    return _without_column(replace(layout, notes=[*layout.notes, note]), column, rows)


def _without_variable_name(layout: Layout, column: int) -> Layout:
    """A column that holds only the name of the next one, and “Total” where that is blank."""
    body = layout.body
    if layout.names[column] or layout.names[column + 1] or len(body.spellings(column)[0]) > 2:
        return layout
    has_category = body.codes[:, column + 1] != EMPTY
    variables = set(body[has_category, column])
    if len(variables) != 1 or not named_as_totals(list(body[~has_category, column])).all():
        return layout
    body.codes[~has_category, column + 1] = body.codes[~has_category, column]
    names = list(layout.names)
    names[column + 1] = variables.pop()
    return _without_column(replace(layout, names=names), column, np.arange(len(body)))


def _without_column(layout: Layout, column: int, rows: Ints) -> Layout:
    assert layout.lines is not None
    columns = np.delete(np.arange(layout.body.width), column)
    return replace(
        layout,
        names=[layout.names[at] for at in columns],
        descriptions=[layout.descriptions[at] for at in columns] if layout.descriptions else [],
        body=Cells(layout.body.codes[np.ix_(rows, columns)], layout.body.texts),
        label_columns=layout.label_columns - 1,
        lines=(layout.lines[0][rows], layout.lines[1][columns]),
    )
