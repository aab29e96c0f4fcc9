"""Do some items of one scale run against the others?"""

from collections.abc import Iterator

import numpy as np

from cadesk.analyses.arrival import is_matrix
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.post.questions.asking import Subject, settling
from cadesk.base.messages import Fix, Note, listed
from cadesk.engine.arrays import Floats
from cadesk.tables.editing.reversing import rating_ends, reversal

_TOPIC = "opposed items"
_LEAST_ITEMS = 4
_MOST_ITEMS = 60
_LEAST_CASES = 30
_SAMPLED_ROWS = 5000
_LEAST_LOADING = 0.3
# The first eigenvalue is at least this many times the second where the items measure one thing.
_ONE_SCALE = 2.0


def about_opposed_items(subject: Subject) -> Iterator[Note]:
    items = subject.active_columns
    if not isinstance(subject.spec, NumberSpec) or is_matrix(subject.spec) or not subject.is_open(_TOPIC):
        return
    if not _LEAST_ITEMS <= len(items) <= _MOST_ITEMS or not all(item.is_numeric for item in items):
        return
    rows = np.arange(min(subject.table.height, _SAMPLED_ROWS))
    sampled = [item.take(rows) for item in items]
    ends = list(map(rating_ends, sampled))
    scale = max(ends, key=ends.count)
    # Presences of species are 0 and 1 too, and oppose each other without being worded the other way.
    if scale is None or None in ends or 2 * ends.count(scale) <= len(ends) or scale[0] == 0:
        return
    loadings = _single_component(np.column_stack([item.numbers for item in sampled]))
    opposed = [item for item, loading in zip(items, loadings, strict=True) if loading < -_LEAST_LOADING]
    if opposed:
        keys = [item.key for item in opposed]
        names = listed(list(map(subject.table.column_label, opposed)))
        verb, pronoun = ("runs", "it") if len(keys) == 1 else ("run", "them")
        yield Note(
            f"{names} {verb} against the other items, as one worded the other way round would.",
            (
                Fix(f"Reverse {pronoun}", mend=lambda table: reversal(table, keys).table),
                settling(f"Leave {pronoun}", _TOPIC),
            ),
        )


def _single_component(ratings: Floats) -> Floats:
    """The loadings, most of them positive; or zeros, unless the items make one scale."""
    complete = ratings[~np.isnan(ratings).any(axis=1)]
    if len(complete) < _LEAST_CASES or not np.ptp(complete, axis=0).all():
        return np.zeros(ratings.shape[1])
    values, vectors = np.linalg.eigh(np.corrcoef(complete.T))
    if values[-1] < _ONE_SCALE * values[-2]:
        return np.zeros(ratings.shape[1])
    loadings: Floats = vectors[:, -1] * np.sqrt(values[-1])
    balance = np.sign(loadings).sum() or loadings[0]
    return loadings if balance > 0 else -loadings
