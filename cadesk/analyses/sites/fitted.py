"""Variables laid over a map that they did not shape."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.covariates import Term, known_values
from cadesk.analyses.sites.linked import linked_table, offering_to_leave_out
from cadesk.analyses.sites.shuffling import few_orders_notes, permutations_in_words, shuffles_of
from cadesk.analyses.sites.spec import SiteSpec
from cadesk.base.messages import Note, listed, quoted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask, orthonormal, unit_columns
from cadesk.engine.chance.explained import Remainder, arrow_r2
from cadesk.engine.chance.inference import CovariateTest
from cadesk.engine.chance.shuffles import Shuffles
from cadesk.engine.regression import correlations, group_means
from cadesk.results.parts.fitted_variables import FittedVariables
from cadesk.results.points import PointRole, Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

# Up to so many sites, so many permutations.
_PERMUTATIONS = ((2000, 999), (20_000, 199))


@record(kw_only=True)
class _Variable:
    """`term` has the values of the sites that are `known`."""

    term: Term
    known: Mask


def with_fitted_variables(result: Result, spec: SiteSpec, context: Context) -> Result:
    """The last step of a method's `solve`, but for any rotation."""
    rows = result.side(0)
    if spec.fitted_variables is None or not result.axis_count:
        return result
    if rows is None:
        return result.with_notes(Note("No variables are laid over the map, since it has no rows."))
    assert rows.mass is not None
    with linked_table(spec.fitted_variables, "fitted_variables", "overlaid variables", context) as table:
        is_own = table.id == context.table.id
        found = [known_values(table, key, rows.categories, is_own) for key in spec.fitted_variables.variables]
    variables = [_Variable(term=term, known=known) for term, known in found]
    with offering_to_leave_out(spec, 0):
        shuffles = shuffles_of(spec, rows.categories, context)
    size = len(rows.categories)
    draws = next((draws for most, draws in _PERMUTATIONS if size <= most), 0)
    # A constrained map was made to fit covariates, which a shuffled variable would not allow for.
    is_tested = draws and not result.fit.is_constrained
    scores = rows.principal[:, : result.dimensions]
    fits = [
        _fit(one, scores, rows.mass, shuffles, draws if is_tested else 0, spec.seed, context.progress)
        for one in variables
    ]
    caption = "A constrained map, or one of so many rows, has no test of them."
    if is_tested:
        caption = f"p is against {permutations_in_words(shuffles, draws, size)}, seed {spec.seed}."
    r2, p_values = np.array(fits).T
    part = FittedVariables(
        labels=[one.term.name for one in variables], r2=r2, p_values=p_values, caption=caption
    )
    result = replace(result, points={**result.points, **_points(variables, rows, result.singular_values)})
    notes = [*_notes(variables, rows.categories), *(few_orders_notes(shuffles, size) if is_tested else ())]
    return result.with_parts(part).with_notes(*notes)


def _fit(
    variable: _Variable,
    scores: Floats,
    mass: Floats,
    shuffles: Shuffles,
    draws: int,
    seed: int,
    progress: Progress,
) -> tuple[float, float]:
    """r² and its p."""
    known = variable.known
    mass = mass[known] / mass[known].sum()
    z = (scores[known] - mass @ scores[known]) * np.sqrt(mass)[:, None]
    nothing = np.zeros((len(z), 0))
    values = variable.term.columns
    whole = Remainder(z, mass, nothing)
    between, df = whole.explained_by(values)
    if not (df and whole.inertia):
        return np.nan, np.nan
    if variable.term.is_factor:
        r2 = between / whole.inertia
    else:
        # What one variable explains of orthonormal axes is what they explain of it.
        z = orthonormal(unit_columns(z))
        r2 = arrow_r2(z, mass, values)
    if shuffles.blocks is not None:
        shuffles = replace(shuffles, blocks=shuffles.blocks[known])
    test = CovariateTest(z, mass, values, nothing, shuffles=shuffles)
    if not draws or np.isnan(test.statistic):
        return r2, np.nan
    return r2, test.p_value(draws, np.random.default_rng(seed), progress)


def _points(variables: list[_Variable], rows: Points, singular_values: Floats) -> dict[str, Points]:
    assert rows.mass is not None
    kinds: tuple[tuple[str, str, PointRole], ...] = (
        ("fitted_arrows", "Overlaid arrows", "arrow"),
        ("fitted_centroids", "Overlaid group centres", "centroid"),
    )
    points = {}
    for name, title, role in kinds:
        chosen = [one for one in variables if one.term.is_factor == (role == "centroid")]
        if not chosen:
            continue
        place = group_means if role == "centroid" else correlations
        standard = np.vstack(
            [place(one.term.columns, rows.standard[one.known], rows.mass[one.known]) for one in chosen]
        )
        labels = [label for one in chosen for label in one.term.labels]
        points[name] = Points(
            title=title,
            side=0,
            role=role,
            categories=Categories([f"fitted {label}" for label in labels], labels),
            standard=standard,
            principal=standard * singular_values[: standard.shape[1]],
        )
    return points


def _notes(variables: list[_Variable], sites: Categories) -> list[Note]:
    by_gap: dict[str, list[str]] = {}
    for one in variables:
        if not one.known.all():
            by_gap.setdefault(listed(sites.take(~one.known).labels), []).append(one.term.name)
    notes = [
        Note(f"For lack of a value, {gap} had no part in fitting {listed(names)}.")
        for gap, names in by_gap.items()
    ]
    constant = [one.term.name for one in variables if not np.ptp(one.term.columns)]
    return notes + [Note(f"{quoted(name)} is the same at all sites, so it has no r².") for name in constant]


def describe_fitted(result: Result, said: Description) -> None:
    if part := result.part(FittedVariables):
        said.add(
            "Variables were fitted to the rows’ principal coordinates afterwards, by weighted regression. "
            + part.caption
        )
