"""The table in the order of an axis: as a Bertin plot, a battleship plot or a heat map."""

import numpy as np

from cadesk.analyses.base.options import Choice
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, ratio
from cadesk.engine.decompose import independence
from cadesk.figures.description import Axis, Bars, Figure, Heat, Ink, Layer, Segments
from cadesk.figures.view import View
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.seriation import Seriation, orders_on
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

MAX_BARS = 20_000
_ROOM = 0.88  # of a cell, that its bar may fill
_LEAST_BAR = 0.06  # so that a presence never looks like an absence

STYLE = Choice(
    key="seriation",
    label="Draw as",
    choices=(("bertin", "Bertin plot"), ("battleship", "Battleship plot"), ("heat", "Heat map")),
)


@record(kw_only=True)
class _Ordered:
    rows: Categories
    columns: Categories
    values: Floats
    orders: tuple[Ints, Ints]

    @property
    def counts(self) -> Floats:
        return np.nan_to_num(self.values)

    def tip(self, row: int, column: int) -> str:
        value = self.values[row, column]
        place = f"{self.rows.labels[row]} × {self.columns.labels[column]}"
        return f"{place}\nExcluded" if np.isnan(value) else f"{place}\n{value:g}"


def ordered_table(result: Result, view: View) -> Figure:
    axis = view.axes(result)[0]
    orders = orders_on(result, axis)
    rows, columns = (
        points.categories.take(order) for points, order in zip(result.active, orders, strict=True)
    )
    values = result.required(Seriation).values[np.ix_(*orders)]
    table = _Ordered(rows=rows, columns=columns, values=values, orders=orders)
    caption = f"Rows and columns are in the order of axis {axis + 1}."
    if view.seriation == "heat":
        layers, how_to_read = _heat(table, result)
    elif np.count_nonzero(table.counts) > MAX_BARS:
        layers, how_to_read = _heat(table, result)
        how_to_read += f" Over {MAX_BARS:,} cells are too many for bars."
    else:
        layers, how_to_read = _battleships(table) if view.seriation == "battleship" else _bertin(table)
    return Figure(
        Axis(
            ticks=[(float(at), label) for at, label in enumerate(columns.labels)],
            limits=(-0.5, len(columns) - 0.5),
        ),
        Axis(
            ticks=[(-float(at), label) for at, label in enumerate(rows.labels)], limits=(0.5 - len(rows), 0.5)
        ),
        layers=tuple(layers),
        caption=f"{caption} {how_to_read}",
    )


def _bars(table: _Ordered, chosen: Mask, widths: Floats, heights: Floats, ink: Ink, name: str = "") -> Bars:
    """`widths` and `heights` are shares of a cell. A bar stands in the middle of its cell's floor."""
    rows, columns = np.nonzero(chosen)
    half = _ROOM * np.maximum(widths[chosen], _LEAST_BAR) / 2
    floor = -rows - _ROOM / 2
    boxes = np.column_stack(
        [columns - half, floor, columns + half, floor + _ROOM * np.maximum(heights[chosen], _LEAST_BAR)]
    )
    return Bars(
        name,
        boxes,
        entry=name.lower(),
        ink=ink,
        keys=table.rows.take(rows).keys,
        tip=lambda at: table.tip(rows[at], columns[at]),
    )


def _bertin(table: _Ordered) -> tuple[list[Layer], str]:
    counts = table.counts
    whole = np.ones(counts.shape)
    occurs = counts > 0
    if not np.ptp(counts[occurs]):
        return [_bars(table, occurs, whole, whole, Ink.ROWS)], "A filled cell is a presence."
    heights = ratio(counts, counts.max(axis=0), 0)
    is_high = counts > counts.mean(axis=0)
    layers: list[Layer] = [
        _bars(table, is_high, whole, heights, Ink.ROWS, "Above the column’s mean"),
        _bars(table, occurs & ~is_high, whole, heights, Ink.MUTED, "Not above it"),
    ]
    return layers, "A bar’s height is its cell, as a share of the largest in its column."


def _battleships(table: _Ordered) -> tuple[list[Layer], str]:
    counts = table.counts
    shares = ratio(counts, counts.sum(axis=1, keepdims=True), 0)
    places = np.arange(float(counts.shape[1]))
    keels = Segments(
        np.column_stack([places, np.full(len(places), 0.5)]),
        np.column_stack([places, np.full(len(places), 0.5 - len(counts))]),
        ink=Ink.MUTED,
        faint=True,
    )
    bars = _bars(table, counts > 0, shares / shares.max(), np.ones(counts.shape), Ink.ROWS)
    return [keels, bars], f"A bar’s width is its share of its row. The widest is {shares.max():.0%}."


def _heat(table: _Ordered, result: Result) -> tuple[list[Layer], str]:
    cells = result.part(Cells)
    if cells:
        residuals = cells.standardised_residuals[np.ix_(*table.orders)]
    else:
        expected = independence(table.counts)
        residuals = (table.counts - expected) / np.sqrt(expected)
    heat = Heat(
        residuals,
        row_keys=table.rows.keys,
        column_keys=table.columns.keys,
        tip=lambda at: table.tip(*divmod(at, len(table.columns))),
    )
    return [heat], "Colours are standardised residuals: positive where there is more than expected."
