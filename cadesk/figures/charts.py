"""The plots beside the map."""

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.figures.description import (
    SERIES_INKS,
    Axis,
    Bars,
    Figure,
    Heat,
    Ink,
    Layer,
    Markers,
    Segments,
    series_look,
)
from cadesk.figures.legend import set_entry
from cadesk.figures.scalings import axis_title
from cadesk.figures.view import View
from cadesk.results.headline import share
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.split import Split
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

MAX_SCREE_AXES = 40
MAX_CONTRIBUTORS = 8
MAX_BARS = 20
MAX_NAMED_LEAVES = 100


def lying_bars(lanes: Floats, lengths: Floats) -> Floats:
    return np.column_stack([np.zeros(len(lanes)), lanes - 0.36, lengths, lanes + 0.36])


def scree(result: Result, _view: View) -> Figure:
    percent = result.percent[:MAX_SCREE_AXES]
    numbers = np.arange(1.0, len(percent) + 1)
    bars = Bars(
        "",
        np.column_stack([numbers - 0.36, np.zeros(len(percent)), numbers + 0.36, percent]),
        ink=Ink.ROWS,
        texts=[f"{value:.1f}" for value in percent],
        tip=lambda at: f"{axis_title(result, at)}\nEigenvalue {result.eigenvalues[at]:.4g}",
    )
    x = Axis(
        "Axis",
        ticks=[(number, f"{number:.0f}") for number in numbers],
        limits=(0.3, max(len(percent), 4) + 0.7),
    )
    caption = f"The first {len(percent)} of {len(result.percent)} axes." * (
        len(percent) < len(result.percent)
    )
    return Figure(
        x,
        Axis(f"% of total {result.words.amount}", limits=(0, 1.12 * percent.max())),
        layers=(bars,),
        caption=caption,
    )


def contributions(result: Result, view: View) -> Figure:
    result = result.shown
    axis = view.axes(result)[0]
    layers: list[Layer] = []
    ticks: list[tuple[float, str]] = []
    top = 0.0
    widest = 0.0
    for points in result.described:
        shares = points.contribution
        assert shares is not None
        percent = 100 * shares[:, axis]
        leading = np.argsort(-percent, kind="stable")[:MAX_CONTRIBUTORS]
        chosen = points.categories.take(leading)
        lanes = top - np.arange(len(leading))
        equal_share = 100 / len(percent)
        line = np.array([[equal_share, lanes[0] + 0.5], [equal_share, lanes[-1] - 0.5]])
        signs = np.where(points.standard[leading, axis] < 0, "−", "+")
        bars = Bars(
            points.title,
            lying_bars(lanes, percent[leading]),
            entry=set_entry(result, points),
            ink=SERIES_INKS[points.side],
            keys=chosen.keys,
            texts=[f"{value:.1f} ({sign})" for value, sign in zip(percent[leading], signs, strict=True)],
        )
        layers += [Segments(line[:1], line[1:], ink=Ink.MUTED, dashed=True), bars]
        ticks += zip(lanes, chosen.labels, strict=True)
        top = lanes[-1] - 1.6
        widest = max(widest, percent.max())
    title = f"% of the {result.words.amount} of {result.words.axis.lower()} {axis + 1}"
    return Figure(
        Axis(title, limits=(0, 1.18 * widest)),
        Axis(ticks=ticks, limits=(top + 0.9, 0.7)),
        layers=tuple(layers),
        caption=f"Up to {MAX_CONTRIBUTORS} points per side, with their end of the axis. "
        "Dashed: an equal share.",
    )


def inertia_split(result: Result, _view: View) -> Figure:
    parts = [part for part in result.required(Split).pieces if part.df]
    total = result.geometry.total
    assert total is not None
    lanes = -np.arange(float(len(parts)))
    boxes = lying_bars(lanes, np.array([100 * part.inertia / total for part in parts]))
    texts = [f"{share(part.inertia, total)}, df {part.df:,}" for part in parts]
    return Figure(
        Axis("% of total inertia", limits=(0, 118)),
        Axis(
            ticks=[(lane, part.title) for lane, part in zip(lanes, parts, strict=True)],
            limits=(lanes[-1] - 0.8, 0.8),
        ),
        layers=(
            Bars("", boxes[:1], ink=Ink.ROWS, texts=texts[:1]),
            Bars("", boxes[1:], ink=Ink.MUTED, texts=texts[1:]),
        ),
        caption="The parts add up to the total inertia."
        + "".join(
            f" What was taken out holds {share(one.value, total)}."
            for one in result.statistics
            if one.key == "partial_inertia"
        ),
    )


def residuals(result: Result, _view: View) -> Figure:
    cells = result.required(Cells)
    rows, columns = (points.categories for points in result.active)
    values = cells.standardised_residuals

    def tip(at: int) -> str:
        row, column = divmod(at, len(columns))
        place = f"{rows.labels[row]} × {columns.labels[column]}"
        if not cells.included[row, column]:
            return f"{place}\nExcluded; filled in as {cells.completed[row, column]:.2f}"
        return (
            f"{place}\nObserved {cells.completed[row, column]:g}, expected {cells.expected[row, column]:.2f}"
            f"\nStandardised residual {values[row, column]:.2f}"
        )

    return Figure(
        Axis(
            ticks=[(float(at), label) for at, label in enumerate(columns.labels)],
            limits=(-0.5, len(columns) - 0.5),
        ),
        Axis(
            ticks=[(-float(at), label) for at, label in enumerate(rows.labels)], limits=(0.5 - len(rows), 0.5)
        ),
        layers=(Heat(values, row_keys=rows.keys, column_keys=columns.keys, tip=tip),),
        caption=f"Standardised residuals from {cells.model}: positive where more was observed than expected.",
    )


def centroids(result: Result, view: View) -> Figure:
    """Each row's observed and fitted average of the column scores, over its included cells."""
    cells, axes = result.part(Cells), view.axes(result)
    assert cells is not None
    rows, columns = result.active
    assert rows.weights is not None
    weights = cells.included / (cells.total * rows.weights[:, None])
    observed, fitted = (
        (table * weights) @ columns.standard[:, axes] for table in (cells.completed, cells.expected)
    )
    y = Axis(axis_title(result, axes[-1]))
    labels = rows.categories.labels
    if len(axes) == 1:
        lanes = -np.arange(float(len(labels)))
        observed, fitted = np.column_stack([observed, lanes]), np.column_stack([fitted, lanes])
        y = Axis(ticks=list(zip(lanes, labels, strict=True)), limits=(lanes[-1] - 0.7, 0.7))
    named = labels if len(axes) == 2 else ()
    layers = (
        Segments(fitted, observed, ink=Ink.ROWS, arrows=True),
        Markers("Fitted", fitted, entry="fitted", ink=Ink.MUTED, hollow=True, tip=labels.__getitem__),
        Markers(
            "Observed",
            observed,
            entry="observed",
            ink=Ink.ROWS,
            keys=rows.categories.keys,
            labels=named,
            tip=labels.__getitem__,
        ),
    )
    caption = (
        f"Row centroids of the standard column scores: from those {cells.model} predicts to those observed."
    )
    return Figure(
        Axis(axis_title(result, axes[0])), y, layers=layers, caption=caption, equal_units=len(axes) == 2
    )


def ranked_bars(names: Categories, values: Floats, title: str, caption: str, digits: int) -> Figure:
    leading = np.argsort(-values, kind="stable")[:MAX_BARS]
    lanes, chosen = -np.arange(float(len(leading))), names.take(leading)
    bars = Bars(
        "",
        lying_bars(lanes, values[leading]),
        ink=Ink.ROWS,
        keys=chosen.keys,
        texts=[f"{value:.{digits}f}" for value in values[leading]],
    )
    return Figure(
        Axis(title, limits=(0, 1.15 * values.max() or 1)),
        Axis(ticks=list(zip(lanes, chosen.labels, strict=True)), limits=(lanes[-1] - 0.8, 0.8)),
        layers=(bars,),
        caption=caption + f" The largest {MAX_BARS} of {len(values):,}." * (len(values) > MAX_BARS),
    )


def dendrogram(result: Result, _view: View) -> Figure:
    clusters = result.required(Clusters)
    tree, count, leaves = clusters.tree, clusters.count, clusters.leaves
    order, cluster = tree.order(), tree.cut(count)
    xy = np.zeros((2 * tree.leaves - 1, 2))
    xy[order, 1] = -np.arange(tree.leaves)
    for at, pair in enumerate(tree.pairs):
        xy[tree.leaves + at] = 100 * tree.heights[at] / tree.heights.sum(), xy[pair, 1].mean()
    children, parents = tree.pairs.ravel(), np.repeat(np.arange(tree.leaves, len(xy)), 2)
    bends = np.column_stack([xy[parents, 0], xy[children, 1]])
    layers: list[Layer] = []
    for number in range(-1, count):
        ink, across, along = (
            series_look(number)[0] if number >= 0 else Ink.MUTED,
            cluster[children] == number,
            cluster[parents] == number,
        )
        layers.append(
            Segments(
                np.vstack([xy[children][across], bends[along]]),
                np.vstack([bends[across], xy[parents][along]]),
                ink=ink,
            )
        )
    cut = xy[len(xy) - count : len(xy) - count + 2, 0].mean()
    layers.append(
        Segments(np.array([[cut, 0.5]]), np.array([[cut, 0.5 - tree.leaves]]), ink=Ink.MUTED, dashed=True)
    )
    ticks = (
        [(-float(at), leaves.labels[leaf]) for at, leaf in enumerate(order)]
        if tree.leaves <= MAX_NAMED_LEAVES
        else []
    )
    return Figure(
        Axis("Inertia lost by merging, % of all", limits=(0, 1.04 * xy[-1, 0])),
        Axis(ticks=ticks, limits=(0.3 - tree.leaves, 0.7)),
        layers=tuple(layers),
        caption=f"Ward’s method. The dashed line cuts the tree into {count} clusters, coloured as on the map.",
    )
