import numpy as np
import pytest

from cadesk import InputError
from cadesk.analyses.constraints.advice import suggestions
from cadesk.analyses.constraints.sentences import sentences
from cadesk.analyses.methods.ca.simplifying import simplified
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed_by_name
from cadesk.results.parts.tests import QuickTests
from tests.support import HEALTH_CSV, labelled, project_of, tie


class Search:
    def __init__(self, text=HEALTH_CSV, **spec):
        project = project_of(text, **spec)
        self.context = project.context(project.analysis)
        self.found = simplified(project.analysis.spec, self.context)
        self.method = method_of(self.found.spec)
        self.sentences = sentences(self.method, self.found.spec, self.context)
        self.result = self.method.solve(self.found.spec, self.context)


def overall_test(result):
    return [test for test in result.required(QuickTests).tests() if test.name.startswith("Departure")][-1]


def test_it_arrives_at_the_papers_preferred_solution_and_says_how():
    search = Search()
    wanted = ["Mild = Moderate", "Well to Impaired evenly spaced", "A = B", "C = D", "A to F evenly spaced"]
    assert search.sentences == wanted
    assert search.found.test == overall_test(search.result)
    assert search.found.words.startswith("Simplified from 15 fitted numbers to 1, in 5 steps.")
    assert any("The constraints were chosen from the data" in note.text for note in search.result.notes)


def test_it_finds_planted_groups_and_stops_where_every_suggestion_is_rejected():
    profiles = np.array([[8, 1, 1], [1, 8, 2], [2, 1, 9]])
    counts = np.random.default_rng(0).poisson(30 * profiles[np.arange(30) % 3])
    search = Search(labelled(counts).to_csv())
    groups = {" = ".join(f"r{at}" for at in range(start, 30, 3)) for start in range(3)}
    assert set(search.sentences) == groups
    spec = search.found.spec
    for one in suggestions(search.method, spec, search.context, search.result):
        further = changed_by_name(spec, {one.field: (*getattr(spec, one.field), one.constraint)})
        assert overall_test(search.method.solve(further, search.context)).p_value <= 0.05


def test_the_users_own_constraints_stay_as_they_are():
    search = Search(column_constraints=[tie("A", "B")])
    assert not search.found.spec.column_constraints[0].from_data
    assert any("Some of the constraints were chosen" in note.text for note in search.result.notes)


def test_it_says_when_nothing_can_be_added():
    search = Search(",x,y,z\nA,900,50,60\nB,40,800,70\nC,30,90,700")
    assert (search.sentences, search.found.words[:17]) == ([], "Nothing was added")


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"row_constraints": [tie("Well", "Impaired")]}, "already rejects the constraints"),
        ({"sampling": "units"}, "Only counted individuals"),
        ({"row_constraints": [{"kind": "order", "categories": ["Well", "Mild"]}]}, "such as an order"),
        ({"subset_columns": ["A", "B", "C"]}, "none in a subset"),
    ],
)
def test_without_a_test_to_go_by_it_says_why(spec, message):
    with pytest.raises(InputError, match=message):
        Search(**spec)
