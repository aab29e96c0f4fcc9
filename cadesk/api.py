"""The Python interface: a DataFrame in, DataFrames out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cadesk.analyses.pipeline import resample, solve_fully, with_resampled
from cadesk.analyses.registry import DEFAULT_METHOD, method_of
from cadesk.base.messages import InputError, Note, listed, quoted
from cadesk.formats.reading.frames import table_from_frame
from cadesk.formats.writing.frames import Given, frame_from_sheet
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.results.as_json import as_json
from cadesk.results.result import Result
from cadesk.results.sheet import SheetMaker
from cadesk.tables.spelling import label_text
from cadesk.tables.table import Table

if TYPE_CHECKING:
    from pandas import DataFrame


class Results:
    """What `analyse` returns: the window's result tables, as DataFrames with the index that was given."""

    def __init__(
        self, result: Result, sheets: Mapping[str, SheetMaker], givens: Sequence[Given] = ()
    ) -> None:
        self._result = result
        self._sheets = sheets
        self._givens = givens

    @property
    def table_names(self) -> list[str]:
        return list(self._sheets)

    def table(self, name: str) -> "DataFrame":
        if name not in self._sheets:
            raise KeyError(f"There is no table {quoted(name)}; see table_names.")
        return frame_from_sheet(self._sheets[name](), self._givens)

    @property
    def axes(self) -> "DataFrame":
        return self.table(self._result.words.axes)

    @property
    def rows(self) -> "DataFrame":
        return self._points("rows")

    @property
    def columns(self) -> "DataFrame":
        return self._points("columns")

    def _points(self, name: str) -> "DataFrame":
        if name not in self._result.points:
            raise KeyError(f"This analysis places no {name}; see table_names.")
        return self.table(self._result.points[name].title)

    @property
    def notes(self) -> list[str]:
        return [note.text for note in self._result.notes]

    def to_dict(self) -> dict[str, Any]:
        """The fields of `cadesk analyse --json`."""
        return as_json(self._result)


def analyse(
    data: "DataFrame",
    method: str = DEFAULT_METHOD.name,
    *,
    tables: "Mapping[str, DataFrame] | None" = None,
    **spec: Any,
) -> Results:
    """Analyse `data`, whose index names the rows. Further keywords are the keys of a spec.

    `tables` holds, by name, any other table that the spec refers to. Bad input raises InputError.
    """

    others = {label_text(name): frame for name, frame in (tables or {}).items()}
    loaded: list[Given] = []

    def load(name: str) -> Table:
        if name not in others:
            raise InputError(
                f"The spec names the table {quoted(name)}, but `tables` has {listed(others) or 'none'}."
            )
        loaded.append(_given(others[name], table_from_frame(others[name], name)))
        return loaded[-1].table

    given = _given(data, table_from_frame(data, "the data"))
    project = Project().add_table(_without_replaced_index(given.table, spec))
    project = add_from_spec(project, project.tables[0], {"method": method, **spec}, load, has_labels=True)
    analysis = project.analyses[0]
    context = project.context(analysis)
    result = solve_fully(analysis.spec, context, with_free=False)
    result = with_resampled(result, analysis.spec, resample(analysis.spec, context, result))
    result = replace(result, notes=(*map(Note, context.table.notes), *result.notes))
    givens = [_relabelled(given, data, context.table), *loaded]
    return Results(result, method_of(analysis.spec).sheets(result), givens)


def _given(frame: "DataFrame", table: Table) -> Given:
    return Given(
        table=table,
        index=frame.index,
        columns=frame.columns,
        column_keys=[column.key for column in table.data_columns],
    )


def _without_replaced_index(table: Table, spec: Mapping[str, Any]) -> Table:
    """When `labels` names the rows, the index must not turn into data, unless the spec gives it a part."""
    if "labels" not in spec:
        return table
    words = set(_words_in(spec))
    is_unlabelled = not list(_words_in(spec["labels"]))
    kept = [
        column
        for column in table.columns
        if not column.is_label or table.column_label(column) in words or (is_unlabelled and column.name)
    ]
    return table.with_columns(kept or table.columns)


def _words_in(value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        value = [*value, *value.values()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        yield label_text(value)
    else:
        for item in value:
            yield from _words_in(item)


def _relabelled(given: Given, data: "DataFrame", table: Table) -> Given:
    """With `labels`, those columns take the place of the index."""
    import pandas as pd

    keys = [column.key for column in table.label_columns]
    if not keys or keys == [column.key for column in given.table.label_columns]:
        return replace(given, table=table)
    if len(keys) == 1 and keys[0] in given.column_keys:
        index = pd.Index(data.iloc[:, given.column_keys.index(keys[0])])
    else:
        index = pd.Index(list(table.row_labels))
    return replace(given, table=table, index=index)
