"""The Python interface: a DataFrame in, DataFrames out."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from cadesk.analyses.pipeline import resample, solve_fully, with_resampled
from cadesk.analyses.registry import DEFAULT_METHOD, method_of
from cadesk.formats.frames import frame_from_sheet, table_from_frame
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.results.as_json import as_json
from cadesk.results.result import Result
from cadesk.results.sheet import SheetMaker
from cadesk.tables.messages import InputError, listed, quoted
from cadesk.tables.table import Table

if TYPE_CHECKING:
    from pandas import DataFrame


class Results:
    """What `analyse` returns: the window's result tables, as DataFrames."""

    def __init__(self, result: Result, sheets: Mapping[str, SheetMaker]) -> None:
        self._result, self._sheets = result, sheets

    @property
    def table_names(self) -> list[str]:
        return list(self._sheets)

    def table(self, name: str) -> "DataFrame":
        if name not in self._sheets:
            raise KeyError(f"There is no table {quoted(name)}; see table_names.")
        return frame_from_sheet(self._sheets[name]())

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

    def load(name: str) -> Table:
        if name not in (tables or {}):
            raise InputError(
                f"The spec names the table {quoted(name)}, but `tables` has {listed(tables or ()) or 'none'}."
            )
        return table_from_frame((tables or {})[name], name)

    project = Project().add_table(table_from_frame(data, "the data"))
    project = add_from_spec(project, project.tables[0], {"method": method, **spec}, load, has_labels=True)
    analysis = project.analyses[0]
    context = project.context(analysis)
    result = solve_fully(analysis.spec, context, with_free=False)
    result = with_resampled(result, analysis.spec, resample(analysis.spec, context, result))
    return Results(result, method_of(analysis.spec).sheets(result))
