"""What the covariates explain: together, one by one, and by group."""

from functools import partial

import numpy as np

from cadesk.analyses.constraints.covariates import Term, as_contrasts
from cadesk.analyses.constraints.kinds import Partial
from cadesk.analyses.sites.selection import Selected
from cadesk.analyses.sites.testing import Sites, names_of
from cadesk.base.messages import Fix, Note, joined, quoted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.explained import (
    Remainder,
    added_adjusted_r2,
    adjusted_r2,
    inflation_factors,
    variation_fractions,
)
from cadesk.engine.decompose import inertia
from cadesk.results.later import Later
from cadesk.results.parts.covariates import CovariateEffects, Effects
from cadesk.results.parts.sites import SiteLayout
from cadesk.results.parts.variation import Fractions, Variation
from cadesk.results.result import Part, Statistic

HIGH_INFLATION = 20  # ter Braak's (1986) rule of thumb
MAX_COMPARED_TERMS = 60


@record(kw_only=True)
class Explained:
    """For a result to pass on."""

    statistics: list[Statistic]
    parts: list[Part]
    notes: list[Note]


def explained(sites: Sites, progress: Progress, selected: Selected | None = None) -> Explained:
    """Shares are given only where covariates alone shape the map, so that they are shares of its total."""
    side = sites.side
    statistics = [Statistic("pseudo_f", "Pseudo-F of the covariates", sites.overall().statistic)]
    if side.partials:
        taken = inertia(sites.z) - Remainder(sites.z, side.mass, sites.given).inertia
        statistics.append(Statistic("partial_inertia", "Inertia of what was taken out", taken))
    inflation = _inflation(sites)
    parts: list[Part] = _layout(sites)
    on_all_axes = len(side.on_axis(None)) == len(side.stated)
    if sites.has_only_covariates and on_all_axes and not sites.other.stated and inertia(sites.z):
        adjusted = added_adjusted_r2(sites.z, side.mass, sites.tested, sites.given, progress)
        statistics.append(Statistic("adjusted_r2", "Adjusted R² of the covariates", adjusted))
        if len(sites.terms) <= MAX_COMPARED_TERMS:
            labels = [term.name for term in sites.terms]
            effects = Later(partial(_effects, sites))
            parts.append(CovariateEffects(labels=labels, inflation=inflation, effects=effects))
        if not np.isnan(adjusted):
            parts += _variation(sites)
    notes = _inflation_notes(sites, inflation, is_selected=selected is not None)
    if selected:
        parts += filter(None, [selected.part])
        notes = [*selected.notes, *notes]
    return Explained(statistics=statistics, parts=parts, notes=notes)


def _layout(sites: Sites) -> list[Part]:
    """So that stored tests go out of date when the rows are sorted, or a site changes its block."""
    shuffles = sites.shuffles
    if shuffles.blocks is None and shuffles.layout == "freely":
        return []
    sizes = np.linalg.norm(sites.residuals, axis=1) + np.abs(sites.tested).sum(axis=1)
    signature = 0.0
    for units in shuffles.members(len(sizes)):
        steps = np.ones(len(units)) if shuffles.layout == "freely" else np.cos(np.arange(len(units)))
        signature += float(steps @ sizes[units]) ** 2
    return [SiteLayout(signature)]


def _inflation(sites: Sites) -> Floats:
    """For each explaining term, the largest factor among its columns."""
    given = sites.side.terms(sites.side.stated, Partial)
    terms = [as_contrasts(term) for term in (*given, *sites.terms)]
    factors = inflation_factors(sites.design(terms), sites.side.mass)
    by_term = np.split(factors, np.cumsum([len(term.labels) for term in terms])[:-1])
    return np.array([np.fmax.reduce(own, initial=np.nan) for own in by_term[len(given) :]])


def _inflation_notes(sites: Sites, inflation: Floats, is_selected: bool) -> list[Note]:
    high = [at for at in np.argsort(-inflation) if inflation[at] > HIGH_INFLATION]
    if not high:
        return []
    names = joined(f"{quoted(sites.terms[at].name)} ({inflation[at]:,.0f})" for at in high)
    text = (
        f"Some covariates nearly repeat the others, with an inflation factor over {HIGH_INFLATION}: {names}. "
        "The map holds, but their separate effects are unsure."
    )
    select = Fix("Keep only those that matter", {"select_covariates": True})
    can_select = len(sites.terms) > 1 and not is_selected
    return [Note(text, (select, sites.side.edit) if can_select else (sites.side.edit,))]


def _effects(sites: Sites, progress: Progress) -> Effects:
    mass = sites.side.mass
    total = inertia(sites.z)
    first = Remainder(sites.z, mass, sites.given)
    alone = []
    beside = []
    df = []
    for done, term in enumerate(sites.terms):
        progress(done / len(sites.terms))
        others = np.hstack([sites.given, sites.side.design_beside(term)])
        added, added_df = Remainder(sites.z, mass, others).explained_by(term.columns)
        alone.append(first.explained_by(term.columns)[0] if len(term.variables) == 1 else np.nan)
        beside.append(added)
        df.append(added_df)
    return Effects(
        alone=np.array(alone) / total, beside_others=np.array(beside) / total, df=np.array(df, float)
    )


def _variation(sites: Sites) -> list[Part]:
    """Each constraint is a group. In a single one, each covariate is."""
    groups = sites.groups if len(sites.groups) > 1 else [[term] for term in sites.terms]
    is_product = any(len(term.variables) > 1 for term in sites.terms)
    if len(groups) not in (2, 3) or (is_product and len(sites.groups) == 1):
        return []
    return [
        Variation(groups=list(map(names_of, groups)), fractions=Later(partial(_fractions, sites, groups)))
    ]


def _fractions(sites: Sites, groups: list[list[Term]], progress: Progress) -> Fractions:
    mass = sites.side.mass
    shared = variation_fractions(sites.z, mass, list(map(sites.design, groups)), sites.given, progress)
    return Fractions(shared=shared, taken_out=adjusted_r2(sites.z, mass, sites.given, progress))
