"""The model whose residuals are mapped, fitted to the active part of the table."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.methods.ca.linked_cells import linked_cells
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.square import mirror_of
from cadesk.base.messages import Fix, InputError, Note, counted, joined, listed, quoted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.counts import loglinear
from cadesk.engine.decompose import independence
from cadesk.tables.categories import Categories
from cadesk.tables.pairing import BY_POSITION, Diagonal

# Expected counts are often published rounded, so their margins may be off by this share.
MARGIN_TOLERANCE = 0.005

_PLAIN_MODEL = Fix("Use independence", {"model": "independence"})


@record(kw_only=True)
class Observed:
    rows: Categories
    columns: Categories
    values: Floats
    included: Mask
    pairing: Callable[[], Diagonal]  # of the whole table, so that leaving a line out cannot shift it

    @cached_property
    def is_complete(self) -> bool:
        return bool(self.included.all())

    def cell_names(self, chosen: Mask) -> str:
        cells = np.argwhere(chosen)
        return joined(f"{quoted(self.rows.labels[r])} × {quoted(self.columns.labels[c])}" for r, c in cells)


@record(kw_only=True)
class Model:
    """`completed` − `expected` is what the axes decompose. `keeps_margins` means that it is centred.

    The χ² values are those of `tested_name`, and `judged_counts` is what that expects in the cells it is
    tested on. `refill_start` is the table that it completes. A model of mirror cells has `mirrors`: its
    expected counts with the columns in the rows' order, and the pairs that count.
    """

    name: str
    tested_name: str
    completed: Floats
    expected: Floats
    refill_start: Floats
    judged_counts: Floats
    total: float
    pearson: float
    deviance: float
    df: int | None
    notes: tuple[Note, ...]
    keeps_margins: bool = True
    has_own_weights: bool = True  # whether the weights are those in which the inertia gives its χ²
    mirrors: tuple[Floats, Mask] | None = None


def fit_model(spec: CaSpec, observed: Observed, context: Context) -> Model:
    if spec.model == "independence":
        return _independence(spec, observed, context)
    if spec.reconstitution_order:
        raise InputError(
            "Reconstitution fills cells under independence only.",
            Fix("Do not reconstitute", {"reconstitution_order": 0}),
        )
    mirrors = None
    if spec.model == "expected":
        name = "the expected table"
        fit = _supplied(spec, observed, context)
    else:
        name = spec.model.replace("_", "-")
        fit, mirrors = _mirrored(observed, name, spec.model == "quasi_symmetry", context.progress)
    notes = [
        Note(
            f"The map shows the residuals from {name}, weighted by the observed margins. "
            "The model's chi-square is therefore not the total times the inertia."
        ),
        *_convergence(name, fit),
    ]
    if spec.model != "expected" and not observed.pairing().by_label:
        notes.append(Note(BY_POSITION))
    if not observed.included.all():
        notes.append(
            Note(f"Excluded, and given no residual: {counted(int((~observed.included).sum()), 'cell')}.")
        )
    model = _judged(name, observed, fit, notes)
    judged_counts = mirrors[0][mirrors[1]] if mirrors else model.judged_counts
    keeps_margins = spec.model == "quasi_symmetry"
    return replace(
        model,
        judged_counts=judged_counts,
        has_own_weights=False,
        keeps_margins=keeps_margins,
        mirrors=mirrors,
    )


def _judged(name: str, observed: Observed, fit: loglinear.ModelFit, notes: list[Note]) -> Model:
    """A model that completes nothing, with its χ²."""
    pearson, deviance = loglinear.fit_statistics(observed.values, fit.expected, observed.included)
    return Model(
        name=name,
        tested_name=name,
        completed=observed.values,
        expected=fit.expected,
        refill_start=observed.values,
        judged_counts=fit.expected if observed.is_complete else fit.expected[observed.included],
        total=float(observed.values.sum()),
        pearson=pearson,
        deviance=deviance,
        df=fit.df,
        notes=tuple(notes),
    )


def _convergence(name: str, fit: loglinear.ModelFit) -> list[Note]:
    if fit.converged:
        return []
    return [Note(f"The fit of {name} had not fully converged; treat it as approximate.")]


def _loglinear_name(observed: Observed) -> list[Note]:
    if not (observed.rows.parts or observed.columns.parts):
        return []
    terms = "".join(
        f"[{' × '.join(filter(None, side.variables)) or noun}]"
        for side, noun in ((observed.rows, "rows"), (observed.columns, "columns"))
    )
    return [
        Note(f"Several variables are coded together: these are the residuals of the loglinear model {terms}.")
    ]


def _independence(spec: CaSpec, observed: Observed, context: Context) -> Model:
    order = spec.reconstitution_order
    values = observed.values
    included = observed.included
    notes = _loglinear_name(observed)
    if observed.is_complete:
        fit = loglinear.ModelFit(independence(values), (values.shape[0] - 1) * (values.shape[1] - 1))
        return _judged("independence", observed, fit, notes)
    _require_fit(observed)
    fit = loglinear.quasi_independence(values, included, context.progress)
    completed = start = np.where(included, values, fit.expected)
    source = "quasi-independence"
    notes += _convergence(source, fit)
    if spec.margins == "observed":
        return replace(_in_observed_margins(observed, fit, order, notes), refill_start=start)
    if order:
        first_filling = (
            _given_start(spec.start_table, observed, context, notes) if spec.start_table else start
        )
        completed = _refilled(observed, first_filling, order, context.progress, notes)
        source = counted(order, "axis", "axes")
    notes.append(Note(f"Excluded, and filled in from {source}: {counted(int((~included).sum()), 'cell')}."))
    name = "independence in the completed table" if order else "quasi-independence"
    model = _judged("quasi-independence", observed, fit, notes)
    return replace(
        model, name=name, completed=completed, expected=independence(completed), refill_start=start
    )


def _in_observed_margins(observed: Observed, fit: loglinear.ModelFit, order: int, notes: list[Note]) -> Model:
    """De Leeuw & Van der Heijden's equation (2), with the margins of the included cells as its weights."""
    if order:
        raise InputError(
            "Reconstitution fills the excluded cells, so it needs the margins of the completed table.",
            Fix("Use those margins", {"margins": "completed"}),
            Fix("Do not reconstitute", {"reconstitution_order": 0}),
        )
    excluded = counted(int((~observed.included).sum()), "cell")
    text = (
        f"Excluded, and given no residual: {excluded}. The residuals from quasi-independence are weighted by "
        "the margins of the other cells, so chi-square is not the total times the inertia."
    )
    on_included = replace(fit, expected=np.where(observed.included, fit.expected, 0))
    model = _judged("quasi-independence", observed, on_included, [*notes, Note(text)])
    return replace(model, has_own_weights=False)


def _given_start(table_id: str, observed: Observed, context: Context, notes: list[Note]) -> Floats:
    table = context.linked(table_id, "starting values")
    excluded = ~observed.included
    notes.append(Note(f"The excluded cells started from their values in {quoted(table.name)}."))
    return observed.values + linked_cells(
        table, observed.rows, observed.columns, excluded, "a starting value"
    )


def _require_fit(observed: Observed) -> None:
    row_block, column_block = loglinear.blocks(observed.included)
    distinct = np.unique(row_block)
    if len(distinct) > 1:
        parts = [
            f"rows {listed(observed.rows.take(row_block == block).labels)} "
            f"with columns {listed(observed.columns.take(column_block == block).labels)}"
            for block in distinct[:4]
        ]
        raise InputError(
            f"The included cells fall into {len(distinct)} unconnected blocks: {'; '.join(parts)}. "
            "Analyse each block by itself, or include a cell that links them."
        )
    forced = loglinear.forced_zeros(observed.values, observed.included)
    if forced.any():
        raise InputError(
            "Quasi-independence has no fit for this pattern: the margins force an expected count of zero at "
            f"{observed.cell_names(forced)}. Include more cells, or merge categories."
        )


def _refilled(observed: Observed, start: Floats, order: int, progress: Progress, notes: list[Note]) -> Floats:
    most = min(start.shape) - 2
    if order > most:
        raise InputError(
            f"With {counted(order, 'axis', 'axes')}, any filling reproduces itself. "
            f"The reconstitution order can be at most {most} for this table.",
            Fix(f"Use order {most}", {"reconstitution_order": most}),
        )
    refill = loglinear.refill(start, observed.included, order, progress)
    outcome = "converged after" if refill.converged else "had not converged, so try fewer axes, after"
    notes.append(
        Note(
            f"Reconstitution of order {order} {outcome} {counted(refill.iterations, 'round')}. "
            "The chi-square is still that of quasi-independence."
        )
    )
    if refill.clipped.any():
        notes.append(Note(f"Filled values were held at zero for {observed.cell_names(refill.clipped)}."))
    return refill.completed


def _mirrored(
    observed: Observed, name: str, is_quasi: bool, progress: Progress
) -> tuple[loglinear.ModelFit, tuple[Floats, Mask]]:
    subject = f"The model of {name}"
    mirror = mirror_of(observed.rows, observed.columns, observed.pairing(), subject, _PLAIN_MODEL)
    values = observed.values[:, mirror]
    included = observed.included[:, mirror]
    back = np.argsort(mirror)
    if not is_quasi:
        fit = loglinear.symmetry(values, included)
    else:
        stuck = loglinear.one_way_flows(values, included)
        if stuck.any():
            raise InputError(
                f"Quasi-symmetry has no fit: nothing flows back to make up for the zero at "
                f"{observed.cell_names(stuck[:, back])}. Set such cells aside, or merge categories.",
                _PLAIN_MODEL,
            )
        fit = loglinear.quasi_symmetry(values, included, progress)
    mirrors = fit.expected, loglinear.informative_pairs(values, included)
    return loglinear.ModelFit(fit.expected[:, back], fit.df, fit.converged), mirrors


def _supplied(spec: CaSpec, observed: Observed, context: Context) -> loglinear.ModelFit:
    if spec.expected_table is None:
        raise InputError("Choose the table of expected counts.", _PLAIN_MODEL, hint="Set “expected_table”.")
    table = context.linked(spec.expected_table, "expected counts")
    name = quoted(table.name)
    expected = linked_cells(table, observed.rows, observed.columns, observed.included, "an expected count")
    impossible = (expected == 0) & (observed.values > 0)
    if impossible.any():
        raise InputError(
            f"{name} expects zero where something was observed: {observed.cell_names(impossible)}."
        )
    for axis, side in ((1, observed.rows), (0, observed.columns)):
        ours_sum = observed.values.sum(axis=axis)
        theirs_sum = expected.sum(axis=axis)
        for at in np.flatnonzero(np.abs(theirs_sum - ours_sum) > MARGIN_TOLERANCE * ours_sum)[:1]:
            raise InputError(
                f"The margins of {name} differ from the observed ones: {quoted(side.labels[at])} adds up to "
                f"{theirs_sum[at]:g} there and to {ours_sum[at]:g} here."
            )
    return loglinear.ModelFit(expected, None)
