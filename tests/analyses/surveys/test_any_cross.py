"""Whatever is crossed with whatever, there is a whole result or a message."""

from contextlib import suppress

import numpy as np
import pandas as pd
from hypothesis import given, settings

from cadesk import InputError
from cadesk.analyses.pipeline import resample
from cadesk.analyses.proposals import proposals
from cadesk.analyses.registry import method_of
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.view import View
from cadesk.results.as_json import as_json
from tests.support import project_of, seeds, solved_fully, table

ANSWERS = {
    "ticks": [0, 1],
    "words": ["Yes", "No", "Yes", "No", ""],
    "rare": [""] * 12 + ["x"],
    "ratings": [1, 2, 3, 4, 5, ""],
    "lists": ["a", "b", "a, b", "c, a", "b, c", ""],
    "groups": ["p", "q", "r"],
    "same": [1],
    "empty": [""],
}
SUITED = {
    "nested": ["groups", "ratings"],
    "stacked": ["groups", "lists"],
    "ticks": ["ticks", "words", "rare"],
    "answers": ["lists", "groups"],
    **{coding: ["ratings", "ticks"] for coding in ("sums", "means", "doubled", "counts")},
}
PAIRS = [
    (rows, columns)
    for rows in ("nested", "stacked", "ticks", "answers", "cases", "name_ends")
    for columns in SUITED
]


def any_survey(random):
    rows_as, columns_as = [*PAIRS, ("names", "answers")][random.integers(len(PAIRS) + 1)]
    count = random.choice([3, 12, 60])
    sides = [
        [f"r{at}" for at in range(random.integers(1, 4))] if rows_as in SUITED else [],
        [f"{a} - {b}" for a in "ABC" for b in "uv"],
    ]
    data = {}
    for names, coding in zip(sides, (rows_as, columns_as), strict=True):
        for name in names:
            kind = random.choice(SUITED[coding] if random.random() < 0.93 else list(ANSWERS))
            data[name] = random.choice(np.array(ANSWERS[kind], object), count)
    data |= {
        "id": random.integers(count, size=count),
        "w": random.choice([0, 1, 2, random.choice([3, 0.5])], count),
        "Wave": random.integers(2, size=count),
    }
    more = {key: name for key, name in (("respondent", "id"), ("weight", "w")) if random.random() < 0.4}
    cross = {"rows": sides[0], "columns": sides[1], "rows_as": rows_as, "columns_as": columns_as, **more}
    return pd.DataFrame(data).to_csv(index=False), cross


@settings(max_examples=80, deadline=None, derandomize=True)
@given(seeds)
def test_any_cross_gives_a_whole_result_or_a_message(seed):
    random = np.random.default_rng(seed)
    text, cross = any_survey(random)
    with suppress(InputError):
        assert proposals(table(text))
        project = project_of(
            text, cross=cross, change={"by": "Wave"}, empty_cells="zero", permutations=19, bootstrap=20
        )
        if random.random() < 0.3:
            project = project.transposed(project.table)
        spec = project.analysis.spec
        result = solved_fully(project)
        assert as_json(result)["summary"]
        for make in method_of(spec).sheets(result).values():
            make()
        for kind in figure_kinds(result):
            assert np.isfinite(kind.figure(result, View()).ranges).all()
        resample(spec, project.context(project.analysis), result)
