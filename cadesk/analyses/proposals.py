"""What kind of table this is, and which analyses suit it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.cases.coding import MANY_VALUES, is_measurement
from cadesk.analyses.method import LEFT_OUT, Spec, changed
from cadesk.analyses.options import Cross
from cadesk.analyses.registry import METHODS, method_of
from cadesk.analyses.scaling.responses import look_like_probabilities
from cadesk.engine.arrays import Floats
from cadesk.tables.column import Column
from cadesk.tables.edits import with_label_columns
from cadesk.tables.table import Table

_SAMPLED_ROWS = 3000
_LEAST_CODED_CASES = 30
_MOST_CODES = 11


@dataclass(frozen=True)
class Proposal:
    """`kind` says what the table holds, and `title` what would be done with it."""

    kind: str
    title: str
    table: Table
    spec: Spec


def proposals(table: Table) -> list[Proposal]:
    """The likeliest first. It looks at every cell, so a large table belongs on a worker."""

    def proposal(kind: str, method: str, shown: Table = table, /, **settings: object) -> Proposal:
        spec = changed(METHODS[method].new_spec(), **settings)
        return Proposal(kind, method_of(spec).title, shown, spec)

    columns = [column for column in table.data_columns if column.level_count and not column.is_derived]
    numeric = [column for column in columns if column.holds_numbers]
    texts = [column for column in columns if column not in numeric]
    sample = np.arange(min(table.height, _SAMPLED_ROWS))
    values = (
        np.array([column.take(sample).numbers for column in numeric]).reshape(len(numeric), len(sample)).T
    )
    known = values[~np.isnan(values)]
    matrix = _matrix_kind(table) if len(numeric) == len(columns) else ""
    are_probabilities = look_like_probabilities(columns)
    are_whole = bool((known == np.round(known)).all())
    are_codes = are_whole and table.height >= _LEAST_CODED_CASES and _look_like_codes(table, numeric, known)
    answers = _among(table, _is_no_answer)
    found = {
        "counts": proposal("Counts", "ca"),
        "cases": proposal("Cases", "mca", **answers),
        "stages": proposal(
            "Stages", "scaling", **({"input": "probabilities"} if are_probabilities else answers)
        ),
        "measurements": proposal("Measurements", "pca", **_among(table, _is_numbering)),
        "correlations": proposal("Matrix of correlations", "pca", input="correlations"),
        "distances": proposal("Matrix of distances", "mds", distance="given"),
    }
    if len(table.columns) in (2, 3) and (long := _long_form(table)):
        found["long"] = proposal("Long form", "ca", with_label_columns(table, []), cross=long)
    if are_probabilities or matrix or "long" in found:
        best = "stages" if are_probabilities else matrix or "long"
    elif are_codes or (len(texts) > 1 and 2 * len(texts) >= len(columns)):
        best = "cases"
    else:
        best = "measurements" if texts or _look_measured(table, values, known, are_whole) else "counts"
    return [found.pop(best), *found.values()]


def _among(table: Table, unfit: Callable[[Column], bool]) -> dict[str, object]:
    """Settings that leave out unfit columns, and those that hold earlier results."""
    kept = [column for column in table.data_columns if not (column.is_derived or unfit(column))]
    return (
        {"variables": tuple(column.key for column in kept)} if 1 < len(kept) < len(table.data_columns) else {}
    )


def _is_no_answer(column: Column) -> bool:
    return is_measurement(column) or column.level_count > max(MANY_VALUES, len(column) / 2)


def _is_numbering(column: Column) -> bool:
    return (
        column.values is not None and len(column) > MANY_VALUES and bool((np.diff(column.values) == 1).all())
    )


def _look_like_codes(table: Table, numeric: list[Column], known: Floats) -> bool:
    """Few different values in most columns. Counts of rare things are like that too, but mostly zero."""
    few = sum(column.level_count <= _MOST_CODES for column in numeric)
    return 4 * few >= 3 * len(numeric) > 0 and (not table.label_columns or (known == 0).mean() < 0.3)


def _look_measured(table: Table, values: Floats, known: Floats, are_whole: bool) -> bool:
    if not known.size:
        return False
    if (known < 0).mean() > 0.1:
        return True
    return not are_whole and table.height >= max(2.5 * values.shape[1], 8)


def _long_form(table: Table) -> Cross | None:
    first, second, *rest = table.columns
    if first.is_numeric or second.is_numeric or not all(column.is_numeric for column in rest):
        return None
    is_repeated = max(first.level_count, second.level_count) < table.height
    return Cross((first.key,), (second.key,), rest[0].key if rest else None) if is_repeated else None


def _are_alike(lower: Floats, upper: Floats) -> bool:
    return len(lower) >= 15 and bool(np.abs(lower - upper).mean() < 0.3 * np.abs(lower + upper).mean() / 2)


def _matrix_kind(table: Table) -> str:
    """A square table with a fitting diagonal, which is symmetric or has an empty half."""
    if table.height != len(table.data_columns) or not 3 <= table.height <= _SAMPLED_ROWS:
        return ""
    values = table.matrix(table.data_columns)
    own, below = values.diagonal(), np.tri(len(values), k=-1, dtype=bool)
    lower, upper = values[below], values.T[below]
    if np.isnan(lower).all() and np.isnan(upper).all():
        return ""
    is_half = np.isnan(lower).all() or np.isnan(upper).all()
    is_symmetric = is_half or np.allclose(lower, upper, equal_nan=True)
    largest = np.nanmax(np.abs([lower, upper]))
    if ((own == 1).all() and largest <= 1) or ((own == 100).all() and largest <= 100 and is_symmetric):
        return "correlations"
    # Two groups' correlations, one in each half, rise and fall together and stay below 100.
    if np.isnan(own).all() and not is_symmetric and largest < 100 and _are_alike(lower, upper):
        return "correlations"
    if np.nan_to_num(own).any() or not is_symmetric:
        return ""
    return "correlations" if np.isnan(own).all() and largest <= 1 else "distances"


def proposed_spec(table: Table, method: str) -> Spec:
    """The best start for a method on a table that stays as it is."""
    spec = next(one.spec for one in proposals(table) if one.spec.method == method)
    derived = [column.key for column in table.data_columns if column.is_derived]
    return method_of(spec).with_role(spec, table, derived, LEFT_OUT) if derived else spec
