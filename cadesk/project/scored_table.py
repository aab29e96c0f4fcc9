"""A table as it goes back to a statistics program: with an analysis's scores, and its clusters by name."""

from dataclasses import replace

from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.project.project import Analysis
from cadesk.results.result import Result
from cadesk.results.score_columns import CLUSTER, holds, labelled_column, score_columns
from cadesk.tables.table import Table


def with_scores(table: Table, analysis: Analysis, result: Result) -> tuple[Table, list[str]]:
    """And the names of the columns added. Those that the table has already only get their labels."""
    ids = table.new_ids()
    columns = list(table.columns)
    added = []
    for name, values in score_columns(result, table.height).items():
        own = [at for at, one in enumerate(columns) if analysis.score_columns.get(one.key) == name]
        current = next((at for at in own if holds(columns[at], values, name)), None)
        if current is None:
            columns.append(labelled_column(result, next(ids), name, values, ids))
            added.append(name)
        elif columns[current].is_numeric and (name == CLUSTER or not columns[current].description):
            old = columns[current]
            columns[current] = replace(labelled_column(result, old.id, name, values, ids), name=old.name)
    return table.with_columns(columns, ids), added


def weight_of(table: Table, analysis: Analysis | None) -> str | None:
    """The key of the column that weights the cases: the analysis's, or else that of the file."""
    if analysis and isinstance(analysis.spec, CaseSpec):
        return analysis.spec.weight
    return next((column.key for column in table.marked_columns("weight")), None)
