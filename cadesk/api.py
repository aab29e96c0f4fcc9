"""The Python interface: a DataFrame in, DataFrames and plots out."""

import base64
import html
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from cadesk.analyses.pipeline import resample, solve_fully, with_resampled
from cadesk.analyses.registry import DEFAULT_METHOD, method_of
from cadesk.base.atomic import atomic_write
from cadesk.base.messages import InputError, Note, listed, quoted
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.view import View
from cadesk.formats.reading.frames import table_from_frame
from cadesk.formats.writing.frames import Given, frame_from_sheet
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.results.as_json import as_json
from cadesk.results.geometry import Scaling
from cadesk.results.result import Result
from cadesk.results.sheet import SheetMaker
from cadesk.results.summary import figures, meaning, plain_summary
from cadesk.tables.spelling import label_text
from cadesk.tables.table import Table

if TYPE_CHECKING:
    from pandas import DataFrame

_PLOT_EXTENSIONS = (".svg", ".pdf", ".png", ".tiff", ".tif")
_LEAST_MM = 40
_MOST_MM = 1000


class Plot:
    """What `Results.plot` returns. A notebook shows it."""

    def __init__(self, encoded: Callable[[str], bytes]) -> None:
        self._encoded = encoded

    def save(self, path: str | os.PathLike[str]) -> None:
        """As SVG, PDF, PNG or TIFF, by the extension."""
        target = Path(path)
        if target.suffix.lower() not in _PLOT_EXTENSIONS:
            raise InputError(
                f"Cannot save as {quoted(target.name)}: use one of {', '.join(_PLOT_EXTENSIONS)}."
            )
        data = self._encoded(target.suffix.lower())
        with atomic_write(target) as stream:
            stream.write(data)

    def _repr_svg_(self) -> str:
        svg = self._encoded(".svg").decode()
        return svg[svg.index("<svg") :]

    def _repr_png_(self) -> bytes:
        return self._encoded(".png")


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

    @property
    def summary(self) -> list[str]:
        """The result in plain words."""
        return plain_summary(self._result)

    @property
    def plot_names(self) -> list[str]:
        return [kind.title for kind in figure_kinds(self._result)]

    def plot(
        self,
        name: str | None = None,
        *,
        axes: tuple[int, int] | None = None,
        scaling: str = "principal",
        title: str = "",
        size_mm: tuple[float, float] = (170, 120),
    ) -> Plot:
        """One of `plot_names`, or the first: the map. `axes` count from 1, across and then up."""
        kinds = {kind.title: kind for kind in figure_kinds(self._result)}
        if not kinds:
            raise InputError("This result has nothing to draw.")
        if name is not None and name not in kinds:
            raise KeyError(f"There is no plot {quoted(name)}; see plot_names.")
        if not all(_LEAST_MM <= length <= _MOST_MM for length in size_mm):
            raise InputError(f"“size_mm” must lie between {_LEAST_MM} and {_MOST_MM:,}.")
        kind = kinds[name or next(iter(kinds))]
        view = kind.titled(_view(self._result, axes, scaling), title)
        figure = kind.figure(self._result, view)

        def encoded(extension: str) -> bytes:
            from cadesk.ui.render.headless import start_qt
            from cadesk.ui.render.picture import Picture

            start_qt()
            return Picture(figure=figure, view=view, width_mm=size_mm[0], height_mm=size_mm[1]).encoded(
                extension
            )

        return Plot(encoded)

    def _repr_html_(self) -> str:
        """For a notebook: what it means, and the map."""
        lines = [
            f"<b>{html.escape(meaning(self._result).text)}</b>",
            *map(html.escape, figures(self._result)),
        ]
        page = f"<p>{'<br>'.join(lines)}</p>"
        if not self.plot_names:
            return page
        picture = base64.b64encode(self.plot()._repr_svg_().encode()).decode()
        return f'{page}<img alt="{self.plot_names[0]}" src="data:image/svg+xml;base64,{picture}">'

    def to_dict(self) -> dict[str, Any]:
        """The fields of `cadesk analyse --json`."""
        return as_json(self._result)


def _view(result: Result, axes: tuple[int, int] | None, scaling: str) -> View:
    count = result.shown.axis_count
    if axes is not None and (len(axes) != 2 or not all(axis in range(1, count + 1) for axis in axes)):
        raise InputError(f"“axes” must be two numbers from 1 to {count}.")
    scalings = result.shown.geometry.scalings
    if scaling not in ("principal", *scalings):
        raise InputError(
            f"This analysis has no scaling {quoted(scaling)}. It has {listed(scalings) or 'none'}."
        )
    across, up = axes or (1, 2)
    return View(x_axis=int(across), y_axis=int(up), scaling=cast(Scaling, scaling))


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
