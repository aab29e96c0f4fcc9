"""Waves and groups on one map."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

import cadesk
from cadesk.analyses.proposals import Holds, proposals
from cadesk.base.changes import changed
from cadesk.engine.chance.change import holm, sign_flip_tail
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Bars, Ink, Markers, Segments
from cadesk.figures.view import View
from cadesk.project.project import Project
from cadesk.results.parts.changes import Changes
from tests import trackers
from tests.support import ca, example, labelled, notes_of, solved_fully, table, tie
from tests.trackers import (
    ATTRIBUTES,
    BRANDS,
    IMAGE,
    grid_cross,
    grid_form,
    long_cross,
    long_form,
    ticks,
    two_waves,
)

BEFORE = pd.DataFrame(3 * IMAGE, BRANDS, ATTRIBUTES)
AFTER = BEFORE.copy()
AFTER.loc["Alder", ["Cheap", "Stylish"]] += np.array([-70, 70])


def compared(before=BEFORE, after=AFTER, **spec):
    return ca(before, tables={"later": after}, change={"tables": ["later"]}, **spec)


def test_only_the_points_that_changed_move_and_they_land_where_supplementary_ones_do():
    result = compared(after=AFTER.iloc[::-1, ::-1])
    rows, columns = result["changes"]["rows"], result["changes"]["columns"]
    assert np.flatnonzero(rows["distance"]).tolist() == [0]
    assert np.flatnonzero(columns["distance"]).tolist() == [0, 5]
    mass = BEFORE.sum() / BEFORE.sum().sum()
    shift = (AFTER - BEFORE).loc["Alder"] / BEFORE.loc["Alder"].sum()
    np.testing.assert_allclose(rows["distance"][0], np.sqrt((shift**2 / mass).sum()))
    np.testing.assert_allclose(rows["principal"][0], result["rows"]["principal"], atol=1e-12)
    later = AFTER.add_suffix(" later", axis=0)
    placed = ca(pd.concat([BEFORE, later]), supplementary_rows=list(later.index), totals="keep")
    np.testing.assert_allclose(rows["principal"][1], placed["supplementary_rows"]["principal"], atol=1e-12)
    later = AFTER.add_suffix(" later")
    placed = ca(BEFORE.join(later), supplementary_columns=list(later.columns), totals="keep")
    np.testing.assert_allclose(
        columns["principal"][1], placed["supplementary_columns"]["principal"], atol=1e-12
    )


def test_counts_get_pearsons_test_and_the_summary_says_what_changed():
    result = compared()
    lines = [BEFORE.loc["Alder"], AFTER.loc["Alder"]]
    np.testing.assert_allclose(result["changes"]["rows"]["p_value"][0], chi2_contingency(lines).pvalue)
    summary = " ".join(result["summary"])
    assert "Of the 14 points tested, 2 changed from “the data” to “later”" in summary
    assert "“Alder” changed most" in summary
    assert "towards “Stylish” and away from “Cheap”" in summary
    assert "Are they, and not percentages?" in notes_of(result)
    assert "No profile changed" in " ".join(compared(after=2 * BEFORE)["summary"])


@pytest.mark.parametrize("case", [{"sampling": "amounts"}, {"sampling": "units"}, {"after": AFTER / 7}])
def test_what_does_not_count_people_is_ranked_but_not_tested(case):
    result = compared(**case)
    assert set(result["changes"]["rows"]["p_value"]) == {None}
    assert "are not tested. Of the rows, “Alder” changed most" in " ".join(result["summary"])


def test_an_attribute_that_one_wave_lacks_moves_nothing():
    for after in (BEFORE.drop(columns="Green"), BEFORE.assign(Green=0)):
        result = compared(after=after)
        assert max(result["changes"]["rows"]["distance"]) < 1e-12
        assert "Not in every wave or group, so left out of all the changes: “Green”." in result["notes"]
    assert "Only in “later”, so not on this map: “New”." in compared(after=BEFORE.assign(New=5))["notes"]


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"after": labelled(IMAGE)}, "share fewer than two rows or two columns"),
        ({"after": AFTER.replace(186 - 70, np.nan)}, "the cell for “Alder” and “Cheap” is empty"),
        ({"after": AFTER.replace(186 - 70, -1)}, "the cell for “Alder” and “Cheap” holds no count"),
        ({"transform": "sqrt"}, "not transformed"),
        ({"predict": "columns"}, "with no side predicted"),
    ],
)
def test_a_comparison_that_cannot_be_made_leaves_the_map_and_says_why(case, message):
    result = compared(**case)
    assert "changes" not in result
    assert message in notes_of(result)


def test_a_spec_must_name_either_a_variable_or_tables():
    with pytest.raises(cadesk.InputError, match="needs either “by”"):
        ca(BEFORE, change={})


def test_constraints_change_the_axes_but_not_the_changes():
    free, tied = compared()["changes"], compared(row_constraints=[tie("Cedar", "Hazel")])["changes"]
    for field in ("distance", "p_value"):
        np.testing.assert_allclose(tied["rows"][field], free["rows"][field])


def test_two_files_of_respondents_give_the_tests_of_one_file_with_a_wave_column():
    waves = [
        grid_form(answers, BRANDS, ATTRIBUTES, Wave=at) for at, (answers, _) in enumerate(two_waves(120))
    ]
    together = pd.concat(waves, ignore_index=True)
    one = ca(together, cross=grid_cross(together), change={"by": "Wave"})
    two = compared(waves[0], waves[1].iloc[:, ::-1], cross=grid_cross(together))
    for side in ("rows", "columns"):
        np.testing.assert_allclose(one["changes"][side]["p_value"], two["changes"][side]["p_value"])


def test_a_panel_is_tested_within_its_people():
    random = np.random.default_rng(0)
    first = ticks(random, IMAGE / 100, 150)
    second = first.copy()
    second[:20, 0, 7] = 1
    data = pd.concat([long_form(first, Wave=1), long_form(second, Wave=2)], ignore_index=True)
    strangers = data.assign(Respondent=data.Respondent + 1000 * data.Wave)
    paired, apart = (
        ca(one, cross=long_cross(data), change={"by": "Wave"})["changes"] for one in (data, strangers)
    )
    assert paired["rows"]["p_value"][0] < 0.001 < 0.05 < apart["rows"]["p_value"][0]


def test_tables_of_counts_one_below_the_other_open_as_waves():
    stacked = pd.concat({2023: BEFORE, 2024: AFTER}, names=["Year", "Brand"])
    proposal = proposals(table(stacked.to_csv()))[0]
    assert proposal.kind == Holds.WAVES
    changes = solved_fully(Project().add_analysed(proposal.table, proposal.spec)).required(Changes)
    assert changes.groups == ("Year 2023", "Year 2024")
    np.testing.assert_allclose(changes.sides[0].p_value, compared()["changes"]["rows"]["p_value"])


def test_the_tail_of_sign_flips_is_near_the_exact_one():
    terms = np.random.default_rng(0).normal(size=(14, 4))
    lengths = ((np.array(list(product([-1, 1], repeat=14))) @ terms) ** 2).sum(axis=1)
    for tail in (0.5, 0.05, 0.01):
        found = sign_flip_tail(np.quantile(lengths, 1 - tail), terms, np.ones(14))
        assert found == pytest.approx(tail, rel=0.3)
    twice = sign_flip_tail(200, terms, np.full(14, 2.0))
    assert twice == pytest.approx(sign_flip_tail(200, np.vstack([terms, terms]), np.ones(28)))


def test_holms_adjustment():
    np.testing.assert_allclose(
        holm(np.array([0.04, np.nan, 0.01, 0.03, 0.5])), [0.09, np.nan, 0.04, 0.09, 0.5]
    )


def drawn(result, key, view=None):
    return next(kind for kind in figure_kinds(result) if kind.key == key).figure(result, view or View())


def test_the_example_is_what_its_recipe_gives_and_shows_the_changes_that_were_put_in():
    pd.testing.assert_frame_equal(pd.read_csv(trackers.EXAMPLE), trackers.example(), check_dtype=False)
    result = solved_fully(example("Brand tracker (synthetic)")).flipped([1])
    rows, columns = result.required(Changes).sides
    assert list(rows.categories.take(rows.is_sure).labels) == ["Birch", "Rowan"]
    assert list(columns.categories.take(columns.is_sure).labels) == ["Stylish", "Green"]
    arrows = [layer for layer in drawn(result, "changes").layers if isinstance(layer, Segments)]
    assert sum(len(layer.start) for layer in arrows) == 14
    (strong,) = (layer for layer in arrows if layer.ink == Ink.ROWS)
    np.testing.assert_allclose(strong.start, rows.places[0].principal[[1, 5], :2])
    np.testing.assert_allclose(strong.end, rows.places[1].principal[[1, 5], :2])
    # The map is of both waves, so each point lies between its two places, flipped as they are.
    np.testing.assert_allclose(
        (strong.start + strong.end) / 2, result.active[0].principal[[1, 5], :2], atol=0.02
    )
    ranked = drawn(result, "ranked_changes", View(show="rows"))
    assert [name for _, name in ranked.y.ticks][:2] == ["Birch", "Rowan"]
    (sure,) = (layer for layer in ranked.layers if isinstance(layer, Bars) and layer.ink == Ink.ROWS)
    np.testing.assert_allclose(sure.boxes[:, 2], rows.distance[[1, 5]])
    one_axis = drawn(result, "changes", changed(View(), y_axis=1))
    assert len({y for layer in one_axis.layers if isinstance(layer, Markers) for y in layer.xy[:, 1]}) == 14


def test_an_overlay_names_both_analyses_and_no_point():
    result = ca(BEFORE, tables={"later": AFTER}, compare_with={"method": "ca", "table": "later"})
    (sentence,) = (line for line in result["summary"] if "congruence" in line)
    assert "“Compared (later)”" in sentence
    assert "“Correspondence analysis (the data)”" in sentence
    assert not any(name in sentence for name in BRANDS + ATTRIBUTES)
    assert "not which point changed" in notes_of(result)
