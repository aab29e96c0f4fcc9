"""By simulation: the level of the test of one score as row and as column, and what Simplify finds.

SAMPLES and ONLY in the environment are as for the calibration.
"""

from functools import partial

import numpy as np

from cadesk.analyses.constraints.kinds import Equal, SameScore
from cadesk.analyses.methods.ca.inference import count_tests
from cadesk.analyses.methods.ca.simplifying import simplified
from tests import populations
from tests.benchmarks.calibration import (
    DRAWS,
    SAMPLES,
    SQUARE,
    THIN_SQUARE,
    WEIGHTED,
    ca,
    is_wanted,
    levels,
    report,
    table,
    tie,
)
from tests.support import project_of

ONE_SCORE = {"kind": "same_score"}


def weighted(random, seed):
    cases = populations.weighted_cases_from(random, populations.with_one_score(random, (5, 5)), 2000)
    return ca(cases, **WEIGHTED, row_constraints=[ONE_SCORE], seed=seed)


def of_one_score():
    tied = partial(populations.with_one_score, is_tied=True)
    for name, size in (("dense", SQUARE), ("thin", THIN_SQUARE)):
        alone = partial(table, populations.with_one_score, size, row_constraints=[ONE_SCORE])
        levels(f"One score, {name}", alone, "Departure")
        both = partial(table, tied, size, row_constraints=[ONE_SCORE], column_constraints=[tie("c0", "c1")])
        levels(f"One score and a tie, {name}", both, "Departure")
    levels("One score, sampling weights", weighted, "Departure")


def searches():
    title = "Simplify finds one score and a tie"
    if not is_wanted(title):
        return
    random = np.random.default_rng(1)
    hits = []
    for _ in range(SAMPLES // 10):
        counts = populations.counts_from(
            random, populations.with_one_score(random, (6, 6), is_tied=True), 20_000
        )
        project = project_of(counts.set_axis(counts.index, axis=1).to_csv())
        spec = simplified(project.analysis.spec, project.context(project.analysis)).spec
        ties = [set(one.categories) for one in spec.row_constraints if isinstance(one, Equal)]
        ties += [set(one.categories) for one in spec.column_constraints if isinstance(one, Equal)]
        data = project.tables[0]
        pairs = ({*data.row_keys[:2]}, {column.key for column in data.data_columns[:2]})
        has_tie = any(pair <= keys for pair in pairs for keys in ties)
        hits.append(has_tie and SameScore(from_data=True) in spec.row_constraints)
    report(title, hits, 95)


def main():
    count_tests.QUICK_DRAWS = ((np.inf, DRAWS),)
    of_one_score()
    searches()
