"""The numeric variables of the active cases, transformed if they are abundances."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.abundances import standardising_notes, transformed_cells
from cadesk.analyses.inputs.cases.measurements import Measurements, numbers_of, read_measurements, scored
from cadesk.analyses.inputs.cases.selection import Cases
from cadesk.analyses.methods.pca.levels.choosing import analysed_columns, category_fixes
from cadesk.analyses.methods.pca.levels.orders import about_orders
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import Note, listed
from cadesk.engine.arrays import Floats
from cadesk.tables.categories import column_categories


def read_numbers(spec: PcaSpec, cases: Cases, has_answers: bool = False) -> Measurements:
    """With `has_answers`, a case counts even if it has no number."""
    table = cases.table
    columns = [column for column in analysed_columns(spec, table) if spec.level(column.key) == "numeric"]
    steps = [column for column in columns if column.key in spec.levels and not column.holds_numbers]
    data = read_measurements(
        spec,
        cases,
        [scored(column) if column in steps else column for column in columns],
        abundances=spec,
        category_fixes=category_fixes(spec, table),
        keeps_blank_cases=has_answers,
    )
    notes = [*about_orders(table, steps), *data.notes, *standardising_notes(spec, spec.standardise)]
    if steps:
        names = listed(map(table.column_label, steps))
        notes.append(Note(f"Scored 1, 2, 3… in the order of their categories: {names}."))
    return replace(data, notes=notes)


def supplementary_numbers(spec: PcaSpec, data: Measurements) -> Floats:
    """Those of the supplementary cases, prepared like the active ones. NaN where unknown."""
    table = data.cases.table
    columns = [*data.columns, *data.constant_columns]  # these too are part of a row's total
    values = numbers_of(table, columns, data.cases.supplementary)
    if spec.empty_cells == "zero":
        values = np.nan_to_num(values)
    values = transformed_cells(spec, values, column_categories(table, columns))
    return (values[:, : len(data.columns)] - data.mean) / data.scale
