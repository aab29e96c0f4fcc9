"""Transformations, distances between sites, and ticks. Reference values are from vegan 2.6-4."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import cadesk
from cadesk.analyses.proposals import Holds, proposals
from cadesk.base.messages import InputError
from cadesk.project.fixes import with_fix
from tests.meadow import PLANTS, by_label, meadow
from tests.support import EXAMPLES, assert_same_axes, ca, frame, notes_of, project_of, run, solved, table


def test_rare_columns_go_then_the_rest_is_transformed_then_downweighted():
    result = meadow(min_occurrences=10, transform="log", downweight_rare=True)
    assert result["eigenvalues"][:3] == pytest.approx([0.578294862, 0.153081073, 0.058067065])
    rare = PLANTS.columns[(PLANTS > 0).sum() < 10]
    assert set(PLANTS) - set(result["columns"]["labels"]) == set(rare)
    assert f"fewer than 10 rows: 2 columns (“{rare[0]}” and “{rare[1]}”)" in notes_of(result)


@pytest.mark.parametrize(("name", "by_hand"), [("sqrt", np.sqrt), ("log", np.log1p), ("presence", np.sign)])
def test_a_transformation_equals_transforming_the_table(name, by_hand):
    more = {"supplementary_rows": ["B1"], "supplementary_columns": ["Yarrow"]}
    result = meadow(transform=name, **more)
    expected = meadow(plants=by_hand(PLANTS), **more)
    for points in ("rows", "columns", "supplementary_rows", "supplementary_columns"):
        np.testing.assert_allclose(result[points]["principal"], expected[points]["principal"], atol=1e-9)


@pytest.mark.parametrize("sampling", [None, "counts"])
def test_transformed_counts_get_no_test_of_individuals(sampling):
    result = meadow(transform="presence", sampling=sampling)
    assert result["statistics"]["p_value"] is None
    assert not result["tests"]


def test_a_site_that_had_only_rare_species_is_left_out_and_named():
    plants = PLANTS.assign(Orchid=0)
    plants.loc["B1"] = [0] * len(PLANTS.columns) + [4]
    assert "only zeros: row “B1”" in notes_of(meadow(plants=plants, min_occurrences=2))


@pytest.mark.parametrize("method", ["ca", "mds"])
def test_a_least_number_that_nothing_reaches_is_refused(method):
    with pytest.raises(cadesk.InputError, match="Fewer than two columns occur in 49 rows"):
        meadow(method, min_occurrences=49)


@pytest.mark.parametrize(
    ("spec", "eigenvalues"),
    [
        ({"distance": "bray_curtis"}, [0.118227296, 0.038933637, 0.016686004]),
        ({"distance": "jaccard"}, [0.1146111659, 0.0263348566, 0.0070910859]),
        ({"transform": "hellinger", "standardise": False}, [0.246862843, 0.070613242, 0.026877529]),
    ],
)
def test_distances_between_sites_agree_with_vegan(spec, eigenvalues):
    assert meadow("mds", **spec)["eigenvalues"][:3] == pytest.approx(eigenvalues)


def test_a_species_lies_at_the_weighted_average_of_its_sites():
    place = by_label(meadow("mds", distance="bray_curtis")["supplementary_columns"], "principal")
    assert np.abs(place[PLANTS.columns[0]]) == pytest.approx([0.335694876, 0.019946994])


def test_an_empty_site_has_no_bray_curtis_distance():
    plants = PLANTS.copy()
    plants.loc["C2"] = 0
    result = meadow("mds", plants, distance="bray_curtis")
    assert "C2" not in result["rows"]["labels"]
    assert "only zeros: 1 case (“C2”)" in notes_of(result)


def test_standardising_after_hellinger_is_questioned():
    assert "undoes Hellinger" in notes_of(meadow("mds", transform="hellinger"))
    assert "undoes" not in notes_of(meadow("mds", transform="hellinger", standardise=False))


def matrix_of(pairs, diagonal=0.0):
    values = squareform(pairs) + diagonal * np.eye(12)
    return pd.DataFrame(values, list("abcdefghijkl"), list("abcdefghijkl"))


POINTS = np.random.default_rng(3).normal(size=(12, 2))


def test_the_interval_level_finds_the_constant_that_ratio_cannot():
    given = matrix_of(3 * pdist(POINTS) + 5)
    ratio, interval = (
        run(given, "mds", distance="given", fit="stress", level=one) for one in ("ratio", "interval")
    )
    assert interval["statistics"]["stress_1"] < 1e-4 < 0.1 < ratio["statistics"]["stress_1"]
    assert np.corrcoef(pdist(interval["rows"]["principal"]), pdist(POINTS))[0, 1] > 0.99999


def test_each_level_fits_at_least_as_well_as_the_stricter_one():
    stresses = [
        meadow("mds", distance="bray_curtis", fit="stress", level=level, starts=1)["statistics"]["stress"]
        for level in ("ratio", "interval", "ordinal")
    ]
    assert stresses == sorted(stresses, reverse=True)


def test_similarities_are_subtracted_from_the_largest():
    result = run(matrix_of(10 - pdist(POINTS), diagonal=10), "mds", distance="similarities")
    np.testing.assert_allclose(pdist(result["rows"]["principal"]), pdist(POINTS), atol=1e-9)
    assert "the largest similarity, 10," in notes_of(result)


def test_similarities_read_as_distances_offer_the_other_reading():
    text = matrix_of(10 - pdist(POINTS), diagonal=10).to_csv()
    with pytest.raises(InputError) as refusal:
        solved(project_of(text, method="mds", distance="given"))
    assert {"distance": "similarities"} in [fix.changes for fix in refusal.value.fixes]


def test_a_matrix_is_not_transformed():
    with pytest.raises(cadesk.InputError, match="matrix cannot be transformed"):
        run(matrix_of(pdist(POINTS)), "mds", distance="given", transform="sqrt")


CEMETERY = (EXAMPLES / "cemetery.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(("tick", "blank"), [("x", None), ("X", "-"), ("✓", "0"), ("✔\ufe0f", None)])
def test_ticks_count_as_present(tick, blank):
    present = frame("cemetery").notna()
    result = ca(present.map(lambda is_present: tick if is_present else blank))
    assert_same_axes(result["rows"]["principal"], ca(present * 1)["rows"]["principal"])
    assert "Each x or tick is counted as 1" in notes_of(result)


def test_a_table_of_ticks_is_proposed_as_counts_and_is_not_called_chance():
    assert proposals(table(CEMETERY))[0].kind == Holds.COUNTS
    assert "within chance" not in " ".join(ca(frame("cemetery"))["summary"])


def test_abundance_classes_with_blanks_for_zeros_are_proposed_as_counts():
    classes = np.minimum(PLANTS, 5).replace(0, np.nan)
    assert proposals(table(classes.to_csv()))[0].kind == Holds.COUNTS


def test_an_x_among_counts_is_refused_with_an_offer():
    project = project_of(",a,b,c\nr,4,x,2\ns,1,5,7\nt,9,2,3\n")
    with pytest.raises(InputError, match="“x”") as refusal:
        solved(project)
    assert with_fix(project, refusal.value.fixes[0]).table.data_columns[1].numbers.tolist() == [1, 5, 2]


@pytest.mark.parametrize("spec", [{"transform": "sqrt"}, {"detrend": True}])
def test_a_later_survey_is_not_placed_on_axes_that_it_does_not_share(spec):
    result = cadesk.analyse(PLANTS, tables={"later": PLANTS + 1}, change={"tables": ["later"]}, **spec)
    assert "No changes are shown. They need the counts as they are" in " ".join(result.notes)
