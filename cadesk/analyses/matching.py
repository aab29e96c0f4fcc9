"""Setting two solutions side by side: a Procrustes fit of maps, or the scores of two scales."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.details import Match, ScorePair
from cadesk.analyses.method import Spec
from cadesk.analyses.result import Points, Result, Statistic
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.regression import correlations
from cadesk.engine.rotation import procrustes
from cadesk.tables.messages import InputError, Note, counted, listed, quoted
from cadesk.tables.texts import MAX_LISTED

LEAST_SHARED = 3
MAX_RANKED_PROFILES = 8000


def _shared(ours: Points, theirs: Points) -> tuple[Ints, Ints]:
    """The positions of the labels that each has exactly once."""
    if max(len(ours.categories), len(theirs.categories)) > MAX_LISTED:
        return np.zeros(0, int), np.zeros(0, int)
    repeated = {*ours.categories.repeated_labels, *theirs.categories.repeated_labels}
    place = {label: at for at, label in enumerate(theirs.categories.labels) if label not in repeated}
    pairs = [(at, place[label]) for at, label in enumerate(ours.categories.labels) if label in place]
    first, second = np.array(pairs, int).reshape(-1, 2).T
    return first, second


def with_match(spec: Spec, result: Result, name: str, other: Result) -> Result:
    wanted = [p for p in result.shown.active if spec.compare_points in (None, ("rows", "columns")[p.side])]
    candidates = [(ours, theirs, *_shared(ours, theirs)) for ours in wanted for theirs in other.active]
    candidates = [one for one in candidates if len(one[2]) >= LEAST_SHARED]
    if not candidates or not other.axis_count:
        raise InputError(
            f"{quoted(name)} shares fewer than {LEAST_SHARED} labelled points with this analysis."
        )
    # Cases that are merely numbered match by accident, so they come last.
    ours, theirs, here, there = max(
        candidates,
        key=lambda one: (
            not one[0].are_cases,
            one[0].side == one[1].side,
            len(one[2]) / len(one[0].categories),
            one[0].are_vectors,
        ),
    )
    count = result.dimensions
    source = np.zeros((len(there), count))
    source[:, : other.axis_count] = theirs.principal[there, :count]
    is_stretched = (
        spec.procrustes or ("rotation" if ours.are_vectors and theirs.are_vectors else "similarity")
    ) == "similarity"
    target = ours.principal[here, :count]
    fit = procrustes(target, source, is_stretched)
    statistics = (
        Statistic("congruence", "Congruence of the overlay", fit.congruence),
        Statistic("procrustes_misfit", "Misfit of the overlay, as a share", fit.misfit),
        Statistic("procrustes_stretch", "Stretch of the overlay", fit.stretch),
    )
    notes = []
    if len(here) < len(ours.categories):
        lacking = ours.categories.take(np.setdiff1d(np.arange(len(ours.categories)), here)).labels
        notes.append(Note(f"Not matched in {quoted(name)}, so not in the overlay: {listed(lacking)}."))
    if other.axis_count < count:
        notes.append(Note(f"{quoted(name)} has only {counted(other.axis_count, 'axis', 'axes')} to overlay."))
    match = Match(name, ours.categories.take(here), target, fit.fitted, fit.congruence, is_stretched)
    return replace(result, match=match, statistics=result.statistics + statistics).with_notes(*notes)


def with_pair(result: Result, name: str, other: Result, component: int, is_same_table: bool) -> Result:
    if not other.is_scale:
        raise InputError(f"{quoted(name)} is not an optimal scaling.")
    if component >= other.axis_count:
        raise InputError("There is no second component.")
    ours, theirs = result.points["rows"], other.points["rows"]
    assert ours.table_rows is not None and theirs.table_rows is not None and ours.mass is not None
    here, there = (
        np.intersect1d(ours.table_rows, theirs.table_rows, True, True)[1:]
        if is_same_table
        else _shared(ours, theirs)
    )
    if len(here) < LEAST_SHARED:
        raise InputError(f"{quoted(name)} shares fewer than {LEAST_SHARED} subjects with this analysis.")
    scores, rescaled, disagreement = (
        np.column_stack([ours.named[field][here, 0], theirs.named[field][there, component]])
        for field in ("scores", "rescaled", "disagreement")
    )
    correlation = float(correlations(scores[:, :1], scores[:, 1:], ours.mass[here])[0, 0])
    reversals = _reversals(scores)
    statistics = [Statistic("correlation", f"Correlation with {name}", correlation)]
    if reversals is None:
        result = result.with_notes(
            Note(f"Reversals are counted for up to {MAX_RANKED_PROFILES:,} different pairs of scores.")
        )
    else:
        statistics.append(
            Statistic("reversed_pairs", "Pairs of subjects in reversed order", reversals.sum() / 2)
        )
    categories, scored = result.points["columns"].categories, other.points["columns"]
    by_label = dict(
        zip(
            scored.categories.labels,
            np.column_stack([scored.named[field][:, component] for field in ("scores", "rescaled")]),
            strict=True,
        )
    )
    category_scores = np.array([by_label.get(label, (np.nan, np.nan)) for label in categories.labels])
    own_name = (
        "First component" if component else result.words.name if name == other.words.name else "This analysis"
    )
    names = (own_name, name if name != own_name else f"{name} (the other)")
    pair = ScorePair(
        names,
        ours.categories.take(here),
        scores,
        np.where(np.isnan(rescaled), scores, rescaled),
        disagreement,
        correlation,
        reversals,
        category_scores,
    )
    return replace(result, pair=pair, statistics=(*result.statistics, *statistics))


def _reversals(scores: Floats) -> Floats | None:
    rounded = np.round(scores, 9)
    distinct, profile, counts = np.unique(
        rounded[:, 0] + 1j * rounded[:, 1], return_inverse=True, return_counts=True
    )
    if len(distinct) > MAX_RANKED_PROFILES:
        return None
    reversed_with = [
        counts[(distinct.real - one.real) * (distinct.imag - one.imag) < 0].sum() for one in distinct
    ]
    return np.array(reversed_with, float)[profile]
