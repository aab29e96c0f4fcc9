"""Fitting another solution's map onto this one's."""

import numpy as np

from cadesk.base.messages import InputError, Note, counted, listed, quoted
from cadesk.engine.arrays import Ints
from cadesk.engine.measurements.rotation import procrustes
from cadesk.results.parts.overlay import Overlay
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result, Statistic
from cadesk.tables.texts import MAX_LISTED

LEAST_SHARED = 3


def shared_labels(ours: Points, theirs: Points) -> tuple[Ints, Ints]:
    """The positions of the labels that each has exactly once."""
    if max(len(ours.categories), len(theirs.categories)) > MAX_LISTED:
        return np.zeros(0, int), np.zeros(0, int)
    repeated = {*ours.categories.repeated_labels, *theirs.categories.repeated_labels}
    place = {label: at for at, label in enumerate(theirs.categories.labels) if label not in repeated}
    pairs = [(at, place[label]) for at, label in enumerate(ours.categories.labels) if label in place]
    first, second = np.array(pairs, int).reshape(-1, 2).T
    return first, second


def with_overlay(
    result: Result, own_name: str, name: str, other: Result, side: str | None, freedom: str | None
) -> Result:
    """`name` is the other's. `side` and `freedom` are the spec's `compare_points` and `procrustes`."""
    wanted = [p for p in result.shown.active if side in (None, ("rows", "columns")[p.side])]
    candidates = [(ours, theirs, *shared_labels(ours, theirs)) for ours in wanted for theirs in other.active]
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
            isinstance(one[0], Loadings),
        ),
    )
    count = result.dimensions
    source = np.zeros((len(there), count))
    source[:, : other.axis_count] = theirs.principal[there, :count]
    is_stretched = (
        freedom
        or ("rotation" if isinstance(ours, Loadings) and isinstance(theirs, Loadings) else "similarity")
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
    overlay = Overlay(
        own_name=own_name,
        name=name,
        points=ours.categories.take(here),
        ours=target,
        theirs=fit.fitted,
        congruence=fit.congruence,
        is_stretched=is_stretched,
    )
    return result.with_parts(overlay).with_statistics(*statistics).with_notes(*notes)
