"""Detrending, the arch, dominating points and seriation. Reference values are from vegan 2.6-4."""

import numpy as np
import pytest
from scipy.stats import spearmanr

import cadesk
from cadesk.project.fixes import with_fix
from cadesk.results.score_columns import score_columns
from tests.meadow import PLANTS, analysed, by, meadow
from tests.populations import along_a_gradient
from tests.support import assert_same_axes, ca, labelled, notes_of, project_of, solved


def test_detrended_axes_agree_with_decorana():
    result = meadow(detrend=True, dimensions=4)
    assert result["eigenvalues"] == pytest.approx([0.740904897, 0.148185595, 0.106631079, 0.072154935])
    assert result["axis_lengths"] == pytest.approx([4.7589830, 1.8313926, 1.5205234, 1.5478898], abs=2e-4)
    sites = [
        [1.3570911, 0.37913377, -0.17056346, 0.40507783],
        [-2.0764218, 0.46099851, 0.32427458, -0.15596277],
    ]
    species = [[2.15735772, 0.86861638, 0.78364756, 0.94334750]]
    found = [*result["rows"]["principal"][:2], result["columns"]["principal"][0]]
    assert_same_axes(found, sites + species, tolerance=5e-4)


def test_detrended_axes_have_no_shares():
    result = meadow(detrend=True)
    assert result["percent"] == [None] * 4
    assert "contribution" not in result["rows"]
    assert "%" not in " ".join(result["summary"])


def test_the_summary_names_the_rows_at_the_ends():
    result = meadow(detrend=True)
    order = np.array(result["rows"]["labels"])[np.argsort(np.array(result["rows"]["principal"])[:, 0])]
    line = next(line for line in result["summary"] if line.startswith("Axis 1 (4.8 SD)"))
    assert f"from “{order[0]}”" in line
    assert f"to “{order[-1]}”" in line


@pytest.mark.parametrize("species", [30, 90])
def test_detrending_depends_on_no_order_and_finds_the_turnover(species):
    counts, places = along_a_gradient(np.random.default_rng(1), 60, species, length=6)
    result = ca(counts, detrend=True)
    shuffled = ca(counts.iloc[::-1, ::-1], detrend=True)
    np.testing.assert_allclose(shuffled["rows"]["principal"][::-1], result["rows"]["principal"], atol=1e-6)
    assert result["axis_lengths"][0] == pytest.approx(6, rel=0.15)
    assert abs(np.corrcoef(np.array(result["rows"]["principal"])[:, 0], places)[0, 1]) > 0.99


@pytest.mark.parametrize(("length", "advice"), [(1.5, "Under 3"), (3.5, "From 3 to 4"), (7, "Over 4")])
def test_the_advice_follows_the_length(length, advice):
    counts, _ = along_a_gradient(np.random.default_rng(1), 60, 40, length)
    assert advice in notes_of(ca(counts, detrend=True))


def test_a_short_gradient_offers_principal_components():
    counts, _ = along_a_gradient(np.random.default_rng(1), 30, 20, 1.5)
    project = project_of(counts.to_csv(), detrend=True)
    (fix,) = solved(project).notes[-1].fixes
    assert solved(with_fix(project, fix)).words.amount == "variance"


def test_a_supplementary_copy_lands_on_its_detrended_twin():
    plants = PLANTS.copy()
    plants.loc["copy"] = PLANTS.loc["B1"]
    result = meadow(plants=plants, detrend=True, supplementary_rows=["copy"], downweight_rare=True)
    assert result["supplementary_rows"]["principal"][0] == pytest.approx(result["rows"]["principal"][0])


@pytest.mark.parametrize(
    "values",
    [np.ones((4, 3)), np.eye(4), [[1, 2], [3, 1]], np.ones((70, 70)), np.kron(np.eye(2), [[3, 1], [1, 2]])],
)
def test_degenerate_tables_are_detrended_without_a_fault(values):
    result = ca(labelled(values), detrend=True, totals="keep")
    assert np.isfinite(np.array(result["rows"]["principal"], float)).all()
    assert result["notes"]


def test_constraints_go_before_detrending_and_gaps_refuse_it():
    assert "not detrended" in notes_of(meadow(detrend=True, row_constraints=[by("pH")]))
    with pytest.raises(cadesk.InputError, match="whole, complete"):
        meadow(detrend=True, excluded_cells=[["B1", "Yarrow"]])


@pytest.mark.parametrize("spec", [{"method": "ca"}, {"method": "mds", "distance": "bray_curtis"}])
def test_one_long_gradient_is_called_an_arch(spec):
    counts, _ = along_a_gradient(np.random.default_rng(2), 40, 40, length=8)
    assert "form an arch" in notes_of(cadesk.analyse(counts, **spec).to_dict())


@pytest.mark.parametrize("seed", range(5))
def test_two_gradients_and_noise_are_no_arch(seed):
    random = np.random.default_rng(seed)
    places, optima = random.uniform(0, 5, (2, 60, 2))
    expected = 8 * np.exp(-((places[:, None] - optima) ** 2).sum(axis=2) / 2)
    for counts in (random.poisson(expected), random.poisson(0.8, (30, 20))):
        assert "arch" not in notes_of(ca(labelled(counts), sampling="units"))


def test_a_site_with_a_species_of_its_own_is_pointed_out_and_can_be_set_aside():
    plants = PLANTS.assign(Orchid=0)
    plants.loc["Quarry"] = [1] + [0] * (len(PLANTS.columns) - 1) + [30]
    project = project_of(plants.to_csv(), sampling="units")
    result = solved(project)
    site, species = (note for note in result.notes if "of axis 1" in note.text)
    assert f"“Quarry” makes {result.points['rows'].contribution[-1, 0]:.0%} of axis 1" in site.text
    assert "column “Orchid”" in species.text
    assert not any("Quarry" in note.text for note in solved(with_fix(project, site.fixes[0])).notes)
    assert "unlike the rest" not in notes_of(meadow())


def test_seriation_recovers_a_shuffled_sequence_and_keeps_the_cells():
    counts, _ = along_a_gradient(np.random.default_rng(4), 30, 25, length=9)
    shuffled = counts.sample(frac=1, random_state=0).sample(frac=1, axis=1, random_state=0)
    ordered = cadesk.analyse(shuffled, transform="sqrt").table("Ordered table")
    rows = spearmanr(counts.index.get_indexer(ordered.index), range(30))[0]
    columns = spearmanr(counts.columns.get_indexer(ordered.columns), range(ordered.shape[1]))[0]
    assert rows * columns > 0.95
    assert (ordered == counts.loc[ordered.index, ordered.columns]).all(axis=None)


def test_each_axis_kept_has_its_ordered_table():
    results = analysed(detrend=True)
    assert list(results.table("Ordered table, axis 2").index) == list(
        results.rows["Score 2"].sort_values().index
    )


@pytest.mark.parametrize("detrend", [False, True])
def test_scores_go_to_their_own_rows_of_the_table(detrend):
    result = solved(
        project_of(PLANTS.to_csv(), left_out_rows=["B1"], supplementary_rows=["B3"], detrend=detrend)
    )
    first = score_columns(result, len(PLANTS))["Axis 1"]
    assert np.isnan(first[0])
    assert first[1] == result.points["rows"].principal[0, 0]
    assert first[2] == result.points["supplementary_rows"].principal[0, 0]
