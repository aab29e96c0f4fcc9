import numpy as np
import pytest

from cadesk.analyses.inputs.counts.reading import read_counts
from cadesk.analyses.inputs.counts.totals import find_totals
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.changes import changed
from cadesk.tables.table import table_from_matrix

LEAVES = dict(zip("abcdefg", np.random.default_rng(1).integers(5, 200, (7, 4)), strict=True))


def lines(layout):
    """Each word is a line: the sum of the leaves that it spells."""
    words = layout.split()
    return words, np.array([sum(LEAVES[leaf] for leaf in word.lower()) for word in words], float)


def search(labels, values, spec=None, turned=False):
    sides = [labels, [f"c{at}" for at in range(values.shape[1])]]
    table = table_from_matrix("t", "", *sides[:: -1 if turned else 1], values.T if turned else values)
    counts = read_counts(spec or CaSpec(method="ca"), table)
    totals, notes = find_totals(spec or CaSpec(method="ca"), counts)
    return counts.sides[turned].take(totals[turned]).labels, notes


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    "layout",
    [
        "a b ABCD c d",
        "a b AB c d",
        "a b AB c d e CDE ABCDE",
        "ABCDE AB a b CDE c d e",
        "a b AB c d CD ABCD e f EF g G EFG ABCDEFG",
        "a b c d e AB CDE ABCDE",
        "ABCD a b c d DCBA",
        "a b AB c C d e DE ABCDE",
    ],
)
def test_totals_are_found_by_their_sums_wherever_they_stand(layout, turned):
    labels, values = lines(layout)
    found, notes = search(labels, values, turned=turned)
    assert (found, len(notes)) == ([label for label in labels if label.isupper()], 1)


def test_a_rounded_total_needs_its_name():
    values = np.array([[33.3, 20.1, 45.5], [33.3, 50.5, 30.2], [33.3, 29.5, 24.4], [100, 100, 100]])
    assert search(["a", "b", "c", "Total"], values)[0] == ["Total"]
    found, (question,) = search(["a", "b", "c", "Razem"], values)
    assert (found, "A total, or data?" in question.text) == ([], True)


def test_a_chance_subtotal_is_a_question_and_its_answer_keeps_real_totals_out():
    values = np.array([[10, 21], [20, 12], [30, 33], [17, 5], [3, 40], [80, 111]], float)
    labels = ["a", "b", "c", "d", "e", "Total"]
    found, (_, question) = search(labels, values)
    assert found == ["Total"]
    assert "sum of the rows “a” and “b”: row “c”" in question.text
    assert question.fixes[1].changes == {"totals": "keep", "left_out_rows": ("5",)}


def test_a_subtotal_may_stand_in_for_parts_that_are_all_set_aside():
    labels, values = lines("a b AB c d")
    spec = CaSpec(method="ca")
    assert search(labels, values, changed(spec, supplementary_rows=("0",)))[0] == ["AB"]
    assert search(labels, values, changed(spec, supplementary_rows=("0", "1"))) == ([], [])


@pytest.mark.parametrize(("shape", "mean"), [((400, 3), 2), ((300, 30), 0.05), ((2000, 2), 50)])
def test_the_many_chance_sums_of_a_long_table_are_no_totals(shape, mean):
    values = np.random.default_rng(0).poisson(mean, shape).astype(float)
    assert search([f"r{at}" for at in range(len(values))], values) == ([], [])
