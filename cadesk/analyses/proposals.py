"""What kind of table this is, and which analyses suit it."""

from dataclasses import replace
from enum import StrEnum

import numpy as np

from cadesk.analyses.arrival import (
    arriving_matrix,
    file_weight,
    labelled_for,
    weighting,
    with_needed_numbers,
    without_codes,
)
from cadesk.analyses.base.crossing import Change, Cross
from cadesk.analyses.base.method import LEFT_OUT, Spec
from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.cases.coding import MANY_VALUES, is_measurement
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.inputs.respondents.recognising import counts_by_wave, tables_of_mentions, wave_column
from cadesk.analyses.methods.optimal_scaling.responses import look_like_probabilities
from cadesk.analyses.methods.pca.levels.choosing import is_mixed, with_suggested_levels
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.registry import METHODS, method_of
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.tables.column import Column
from cadesk.tables.recognition.identifiers import unanalysed_codes
from cadesk.tables.recognition.ticks import is_table_of_ticks
from cadesk.tables.table import Table

_SAMPLED_ROWS = 3000
_LEAST_CODED_CASES = 30
_MOST_CODES = 11


class Holds(StrEnum):
    """What a table holds, with the words for it."""

    COUNTS = "Counts"
    CASES = "Cases"
    STAGES = "Stages"
    MEASUREMENTS = "Measurements"
    CORRELATIONS = "Matrix of correlations"
    DISTANCES = "Matrix of distances"
    MIXED = "Numbers and categories"
    LONG_FORM = "Long form"
    MENTIONS = "Several answers each"
    WAVES = "Counts for each wave"


@record
class Proposal:
    """`kind` says what the table holds, and `title` what would be done with it."""

    kind: Holds
    title: str
    table: Table
    spec: Spec


def proposals(table: Table, has_labels: bool = False) -> list[Proposal]:
    """The likeliest first. It looks at every cell, so a large table belongs on a worker.

    With `has_labels`, the table's label columns are no guess, and it stays as it is.
    """

    def proposal(kind: Holds, name: str, title: str = "", /, **settings: object) -> Proposal:
        method = METHODS[name]
        spec = changed_by_name(method.new_spec(), settings)
        shown = table
        if not has_labels:
            shown = with_needed_numbers(method, spec, labelled_for(method, spec, table))
        if isinstance(spec, AnswerSpec) and settings.get("input") != "probabilities":
            spec = changed(spec, variables=_answers(shown))
        spec = without_codes(method, spec, shown)
        weight = file_weight(shown)
        if weight:
            spec = changed_by_name(spec, weighting(spec, weight.key))
        return Proposal(kind, title or method.title, shown, spec)

    are_probabilities = look_like_probabilities(_filled_columns(table))
    found = [
        proposal(Holds.COUNTS, "ca"),
        proposal(Holds.CASES, "mca"),
        proposal(Holds.STAGES, "scaling", input="probabilities" if are_probabilities else "categories"),
        proposal(Holds.MEASUREMENTS, "pca"),
        proposal(Holds.MEASUREMENTS, "mds"),
        proposal(Holds.COUNTS, "mds", distance="chi_square"),
        proposal(Holds.CORRELATIONS, "pca", input="correlations"),
        proposal(Holds.CORRELATIONS, "mds", distance="correlations"),
        proposal(Holds.DISTANCES, "mds", distance="given"),
    ]
    mixed = _with_levels(proposal(Holds.MIXED, "pca"))
    if mixed:
        found.append(mixed)
    long = _long_form(table)
    if long:
        found.append(proposal(Holds.LONG_FORM, "ca", cross=long))
    wave = wave_column(table)
    change = Change(by=wave.key) if wave else None
    mentions = tables_of_mentions(table)
    found += [proposal(Holds.MENTIONS, "ca", one.title, cross=one.cross, change=change) for one in mentions]
    by_wave = counts_by_wave(table)
    if by_wave:
        found.append(proposal(Holds.WAVES, "ca", cross=by_wave, change=change))
    matrix = arriving_matrix(table, has_labels)
    if are_probabilities:
        best = Holds.STAGES
    elif mentions and mentions[0].is_sure:
        best = Holds.MENTIONS
    elif by_wave and _likeliest_kind(table) == Holds.COUNTS:
        best = Holds.WAVES
    elif matrix in ("correlations", "distances"):
        best = Holds.CORRELATIONS if matrix == "correlations" else Holds.DISTANCES
    elif mixed:
        best = Holds.MIXED
    else:
        best = Holds.LONG_FORM if long else _likeliest_kind(table)
    return sorted(found, key=lambda one: one.kind != best)


def _with_levels(plain: Proposal) -> Proposal | None:
    assert isinstance(plain.spec, PcaSpec)
    spec = with_suggested_levels(plain.spec, plain.table)
    return (
        replace(plain, title="Factor analysis of mixed data", spec=spec)
        if is_mixed(spec, plain.table)
        else None
    )


def _filled_columns(table: Table) -> list[Column]:
    return [column for column in table.data_columns if column.level_count and not column.is_derived]


def _likeliest_kind(table: Table) -> Holds:
    if table.label_columns and is_table_of_ticks(table):
        return Holds.COUNTS
    idle = [*unanalysed_codes(table), file_weight(table)]
    columns = [column for column in _filled_columns(table) if column not in idle]
    numeric = [column for column in columns if column.holds_numbers]
    text_count = len(columns) - len(numeric)
    sample = np.arange(min(table.height, _SAMPLED_ROWS))
    values = (
        np.array([column.take(sample).numbers for column in numeric]).reshape(len(numeric), len(sample)).T
    )
    known = values[~np.isnan(values)]
    are_whole = bool((known == np.round(known)).all())
    are_codes = are_whole and table.height >= _LEAST_CODED_CASES and _look_like_codes(table, numeric, known)
    are_codes = are_codes and not _have_blanks_for_zeros(table, values)
    if are_codes or (text_count > 1 and 2 * text_count >= len(columns)):
        return Holds.CASES
    return (
        Holds.MEASUREMENTS if text_count or _look_measured(table, values, known, are_whole) else Holds.COUNTS
    )


def _answers(table: Table) -> Keys | None:
    """The columns that can be answers, if some others cannot or hold earlier results."""
    kept = [column for column in table.data_columns if not (column.is_derived or _is_no_answer(column))]
    return tuple(column.key for column in kept) if 1 < len(kept) < len(table.data_columns) else None


def _is_no_answer(column: Column) -> bool:
    return is_measurement(column) or column.level_count > max(MANY_VALUES, len(column) / 2)


def _look_like_codes(table: Table, numeric: list[Column], known: Floats) -> bool:
    """Few different values in most columns. Counts of rare things are like that too, but mostly zero."""
    few = sum(column.level_count <= _MOST_CODES for column in numeric)
    return 4 * few >= 3 * len(numeric) > 0 and (not table.label_columns or (known == 0).mean() < 0.3)


def _have_blanks_for_zeros(table: Table, values: Floats) -> bool:
    """Species are absent here and there, where a survey has questions that nearly everyone answers."""
    is_blank = np.isnan(values)
    is_patchy = is_blank.mean() > 0.4 and (is_blank.mean(axis=0) > 0.1).mean() > 0.9
    return bool(table.label_columns and is_patchy and not (values <= 0).any())


def _look_measured(table: Table, values: Floats, known: Floats, are_whole: bool) -> bool:
    if not known.size:
        return False
    if (known < 0).mean() > 0.1:
        return True
    return not are_whole and table.height >= max(2.5 * values.shape[1], 8)


def _long_form(table: Table) -> Cross | None:
    columns = table.columns
    if len(columns) == 4 and columns[0].is_label and not columns[0].name:  # R's row names
        columns = columns[1:]
    if len(columns) not in (2, 3):
        return None
    first, second, *rest = columns
    if first.is_numeric or second.is_numeric or not all(column.is_numeric for column in rest):
        return None
    is_repeated = max(first.level_count, second.level_count) < table.height
    return Cross((first.key,), (second.key,), rest[0].key if rest else None) if is_repeated else None


def proposed_spec(table: Table, method: str) -> Spec:
    """The best start for a method on a table that stays as it is."""
    proposed = (one.spec for one in proposals(table, has_labels=True) if one.spec.method == method)
    spec = next(proposed, None) or without_codes(METHODS[method], METHODS[method].new_spec(), table)
    derived = [column.key for column in table.data_columns if column.is_derived]
    return method_of(spec).with_role(spec, table, derived, LEFT_OUT) if derived else spec
