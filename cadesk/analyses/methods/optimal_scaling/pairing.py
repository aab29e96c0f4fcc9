"""Setting the subjects' scores against those on another scale."""

import numpy as np

from cadesk.analyses.base.overlay import LEAST_SHARED, shared_labels
from cadesk.base.messages import InputError, Note, quoted
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.regression import correlations, discordant_counts
from cadesk.results.parts.scale import ScoringTables, scores_of
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.points import Scores
from cadesk.results.result import Result, Statistic
from cadesk.tables.categories import Categories

MAX_RANKED_PROFILES = 8000


def with_pair(result: Result, name: str, other: Result, component: int, is_same_table: bool) -> Result:
    """`component` (from 0) is that of `other`."""
    if not other.part(ScoringTables):
        raise InputError(f"{quoted(name)} is not an optimal scaling.")
    if component >= other.axis_count:
        raise InputError("There is no second component.")
    ours = scores_of(result, "rows")
    theirs = scores_of(other, "rows")
    here, there = _same_rows(ours, theirs) if is_same_table else shared_labels(ours, theirs)
    if len(here) < LEAST_SHARED:
        raise InputError(f"{quoted(name)} shares fewer than {LEAST_SHARED} subjects with this analysis.")

    def side_by_side(first: Floats | None, second: Floats | None) -> Floats:
        assert first is not None and second is not None
        return np.column_stack([first[here, 0], second[there, component]])

    assert ours.mass is not None
    scores = side_by_side(ours.standard, theirs.standard)
    rescaled = side_by_side(ours.rescaled, theirs.rescaled)
    pair = ScorePair(
        names=_names(result, name, other, component),
        subjects=ours.categories.take(here),
        scores=scores,
        rescaled=np.where(np.isnan(rescaled), scores, rescaled),
        disagreement=side_by_side(ours.disagreement, theirs.disagreement),
        correlation=float(correlations(scores[:, :1], scores[:, 1:], ours.mass[here])[0, 0]),
        reversals=discordant_counts(scores, MAX_RANKED_PROFILES),
        category_scores=_stages_on(other, component, result.points["columns"].categories),
    )
    result = result.with_parts(pair)
    result = result.with_statistics(Statistic("correlation", f"Correlation with {name}", pair.correlation))
    if pair.reversals is None:
        text = f"Reversals are counted for up to {MAX_RANKED_PROFILES:,} different pairs of scores."
        return result.with_notes(Note(text))
    reversed_pairs = pair.reversals.sum() / 2
    return result.with_statistics(
        Statistic("reversed_pairs", "Pairs of subjects in reversed order", reversed_pairs)
    )


def _same_rows(ours: Scores, theirs: Scores) -> tuple[Ints, Ints]:
    assert ours.table_rows is not None and theirs.table_rows is not None
    return np.intersect1d(ours.table_rows, theirs.table_rows, assume_unique=True, return_indices=True)[1:]


def _names(result: Result, name: str, other: Result, component: int) -> tuple[str, str]:
    if component:
        own_name = "First component"
    elif name == other.words.name:
        own_name = result.words.name
    else:
        own_name = "This analysis"
    return own_name, f"{name} (the other)" if name == own_name else name


def _stages_on(other: Result, component: int, categories: Categories) -> Floats:
    """Their raw and rescaled scores (categories, 2) on the other scale, matched by label."""
    stages = scores_of(other, "columns")
    scores = np.column_stack([stages.standard[:, component], stages.rescaled[:, component]])
    by_label = dict(zip(stages.categories.labels, scores, strict=True))
    return np.array([by_label.get(label, (np.nan, np.nan)) for label in categories.labels])
