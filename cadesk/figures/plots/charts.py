"""The plots beside the map."""

from collections.abc import Iterator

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
from cadesk.figures.entries import set_entry
from cadesk.figures.maps.scalings import axis_title, solution_axis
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
    caption = ""
    if len(percent) < len(result.percent):
        caption = f"The first {len(percent)} of {len(result.percent)} axes."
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
    kept = Bars("", boxes[:1], ink=Ink.ROWS, texts=texts[:1])
    others = Bars("", boxes[1:], ink=Ink.MUTED, texts=texts[1:])
    caption = ["The parts add up to the total inertia."]
    taken_out = result.statistic("partial_inertia")
    if not np.isnan(taken_out):
        caption.append(f"What was taken out holds {share(taken_out, total)}.")
    ticks = [(lane, part.title) for lane, part in zip(lanes, parts, strict=True)]
    return Figure(
        Axis("% of total inertia", limits=(0, 118)),
        Axis(ticks=ticks, limits=(lanes[-1] - 0.8, 0.8)),
        layers=(kept, others),
        caption=" ".join(caption),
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
    cells = result.required(Cells)
    axes = view.axes(result)
    rows, columns = result.active
    assert rows.weights is not None
    weights = cells.included / (cells.total * rows.weights[:, None])
    observed, fitted = (
        (table * weights) @ columns.standard[:, axes] for table in (cells.completed, cells.expected)
    )
    y = solution_axis(result, axes[-1])
    labels = rows.categories.labels
    if len(axes) == 1:
        lanes = -np.arange(float(len(labels)))
        observed = np.column_stack([observed, lanes])
        fitted = np.column_stack([fitted, lanes])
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
        solution_axis(result, axes[0]), y, layers=layers, caption=caption, equal_units=len(axes) == 2
    )


def ranked_bars(names: Categories, values: Floats, *, title: str, caption: str, digits: int) -> Figure:
    if len(values) > MAX_BARS:
        caption = f"{caption} The largest {MAX_BARS} of {len(values):,}."
    leading = np.argsort(-values, kind="stable")[:MAX_BARS]
    lanes = -np.arange(float(len(leading)))
    chosen = names.take(leading)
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
        caption=caption,
    )


def dendrogram(result: Result, _view: View) -> Figure:
    clusters = result.required(Clusters)
    tree = clusters.tree
    order = tree.order()
    xy = np.zeros((2 * tree.leaves - 1, 2))  # of each node: the leaves, then the merges
    xy[order, 1] = -np.arange(tree.leaves)
    for at, pair in enumerate(tree.pairs):
        xy[tree.leaves + at] = 100 * tree.heights[at] / tree.heights.sum(), xy[pair, 1].mean()
    last_within = len(xy) - clusters.count  # the last merge within a cluster
    cut = xy[last_within : last_within + 2, 0].mean()
    ends = np.array([[cut, 0.5], [cut, 0.5 - tree.leaves]])
    cut_line = Segments(ends[:1], ends[1:], ink=Ink.MUTED, dashed=True)
    ticks = []
    if tree.leaves <= MAX_NAMED_LEAVES:
        ticks = [(-float(at), clusters.leaves.labels[leaf]) for at, leaf in enumerate(order)]
    return Figure(
        Axis("Inertia lost by merging, % of all", limits=(0, 1.04 * xy[-1, 0])),
        Axis(ticks=ticks, limits=(0.3 - tree.leaves, 0.7)),
        layers=(*_branches(clusters, xy), cut_line),
        caption=f"Ward’s method. The dashed line cuts the tree into {clusters.count} clusters, "
        + ("which k-means then consolidated." if clusters.moved else "coloured as on the map."),
    )


def _branches(clusters: Clusters, xy: Floats) -> Iterator[Segments]:
    """Those above the cut, then each cluster's. A branch runs across to a bend, and on to its parent."""
    tree = clusters.tree
    cluster = tree.cut(clusters.count)
    children = tree.pairs.ravel()
    parents = np.repeat(np.arange(tree.leaves, len(xy)), 2)
    bends = np.column_stack([xy[parents, 0], xy[children, 1]])
    for number in range(-1, clusters.count):
        across = cluster[children] == number
        along = cluster[parents] == number
        yield Segments(
            np.vstack([xy[children][across], bends[along]]),
            np.vstack([bends[across], xy[parents][along]]),
            ink=Ink.MUTED if number < 0 else series_look(number)[0],
        )
