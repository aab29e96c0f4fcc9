"""Choosing, testing and overlaying covariates. Reference values are from vegan 2.6-4."""

from itertools import permutations

import numpy as np
import pytest

import cadesk
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.engine.chance.explained import Remainder, adjusted_r2, variation_fractions
from cadesk.engine.chance.shuffles import Shuffles
from cadesk.engine.decompose import inertia, standardise
from cadesk.project.assembly import add_from_spec
from cadesk.project.fixes import with_fix
from cadesk.project.project import Project
from tests.meadow import COVARIATES, PLANTS, PLOTS, analysed, by, by_label, linked, meadow
from tests.support import ca, notes_of, project_of, solved, table


def project_with(plots, **spec):
    project = Project().add_table(table(PLANTS.to_csv()))
    return add_from_spec(
        project, project.tables[0], {"method": "ca", **spec}, lambda _: table(plots.to_csv())
    )


def test_effects_and_inflation_agree_with_vegan():
    result = meadow(row_constraints=[by(*COVARIATES)])
    effects = result["covariate_effects"]
    beside = np.array([0.061420, 0.037876, 0.075577, 0.041734, 0.030377, 0.224364]) / 2.5854894
    assert effects["beside_others"] == pytest.approx(beside, abs=1e-6)
    assert by_label(effects, "alone")["pH"] == pytest.approx(0.097479533 / 2.5854894)
    assert effects["inflation"] == pytest.approx(
        [37.0156036, 35.0440917, 1.1747213, 1.4424277, 1.1491468, 1.7606247]
    )
    assert "over 20: “Moisture” (37) and “Water depth” (35)." in notes_of(result)
    assert "inflation" not in notes_of(meadow(row_constraints=[by("Moisture", "pH")]))


def test_the_headline_has_the_adjusted_share_beside_what_is_kept():
    result = meadow(row_constraints=[by(*COVARIATES)])
    adjusted = result["statistics"]["adjusted_r2"]
    assert adjusted == pytest.approx(0.35, abs=0.01)
    assert f"Keeps 44.6% of the inertia ({adjusted:.1%} adjusted)" in " ".join(result["summary"])


def test_adjusted_r2_takes_off_the_mean_of_all_permutations():
    random = np.random.default_rng(0)
    counts = standardise(random.gamma(1, size=(6, 9)) * np.array([1, 1, 2, 3, 5, 9])[:, None])
    design = random.normal(size=(6, 2))
    whole = Remainder(counts.z, counts.row_mass, np.zeros((6, 0)))
    shares = [
        whole.explained_by(design[list(order)])[0] / inertia(counts.z) for order in permutations(range(6))
    ]
    exact = 1 - (1 - shares[0]) / (1 - np.mean(shares))
    assert adjusted_r2(counts.z, counts.row_mass, design) == pytest.approx(exact, abs=0.01)


def test_with_equal_masses_the_fractions_are_those_of_varpart():
    z = (PLANTS - PLANTS.mean()).to_numpy()
    management = (PLOTS.Management.to_numpy()[:, None] == np.array(["Mown", "Grazed"])) * 1.0
    groups = [PLOTS[["Moisture", "Water depth"]].to_numpy(float), PLOTS[["pH"]].to_numpy(), management]
    fractions = variation_fractions(z, np.full(48, 1 / 48), groups, np.zeros((48, 0)))
    expected = [0.219976733, 0.034175786, 0.058697856, -0.011321728, 0.034570534, -0.006213118, -0.000419625]
    assert list(fractions.values()) == pytest.approx(expected, abs=1e-8)


def test_each_constraint_is_a_group_and_its_own_fraction_is_its_partial_analysis():
    water = ("Moisture", "Water depth")
    result = meadow(row_constraints=[by(*water), by("Management"), by("pH", kind="partial")], permutations=99)
    variation = result["variation"]
    assert variation["groups"] == ["Moisture and Water depth", "Management"]
    assert sum(variation["fractions"].values()) == pytest.approx(result["statistics"]["adjusted_r2"])
    partial = meadow(row_constraints=[by(*water), by("Management", "pH", kind="partial")])["statistics"]
    assert variation["fractions"]["A"] == pytest.approx(partial["adjusted_r2"], abs=1e-3)
    assert result["resampled_tests"][-1]["name"] == "Group Moisture and Water depth, beside the others"
    assert result["resampled_tests"][-1]["statistic"] == pytest.approx(partial["pseudo_f"])


def test_forward_selection_finds_the_covariates_that_made_the_data():
    result = meadow(row_constraints=[by(*COVARIATES)], select_covariates=True, permutations=19)
    steps = result["forward_selection"]
    assert steps["labels"] == ["Moisture", "Management", "pH"]
    assert steps["pseudo_f"] == pytest.approx([17.34297, 3.14925, 2.74484], abs=1e-5)
    chosen = meadow(row_constraints=[by("Moisture", "pH", "Management")], permutations=19)
    assert result["eigenvalues"] == pytest.approx(chosen["eigenvalues"])
    assert result["resampled_tests"] == chosen["resampled_tests"]
    assert "optimistic" in notes_of(result)


def test_selection_does_not_start_where_the_whole_model_is_chance():
    result = meadow(
        plots=PLOTS[::-1].set_axis(PLOTS.index),
        row_constraints=[by("Stones", "Slope")],
        select_covariates=True,
    )
    assert "forward_selection" not in result
    assert "chose nothing: all together" in notes_of(result)


def test_selection_takes_an_interaction_only_after_its_variables():
    constraint = by("Moisture", "Stones", interactions=[["Moisture", "Stones"]])
    labels = meadow(row_constraints=[constraint], select_covariates=True)["forward_selection"]["labels"]
    assert "Moisture × Stones" not in labels[:2]


def test_dropping_the_others_keeps_the_map():
    project = project_with(
        PLOTS, row_constraints=[by("Slope", "Stones"), by("Moisture", "pH")], select_covariates=True
    )
    result = solved(project)
    fix = next(fix for note in result.notes for fix in note.fixes if fix.label == "Drop the others")
    dropped = with_fix(project, fix)
    assert not dropped.analysis.spec.select_covariates
    assert solved(dropped).eigenvalues == pytest.approx(result.eigenvalues)


@pytest.mark.parametrize("plots", [PLOTS.drop("C3"), PLOTS.assign(pH=PLOTS.pH.drop("C3"))])
def test_a_missing_covariate_offers_to_leave_the_site_out(plots):
    project = project_with(plots, row_constraints=[by("Moisture", "pH")])
    with pytest.raises(InputError, match="“C3”") as refusal:
        solved(project)
    assert refusal.value.fixes[0].label == "Leave that row out"
    without = meadow(plants=PLANTS.drop("C3"), row_constraints=[by("Moisture", "pH")])
    assert solved(with_fix(project, refusal.value.fixes[0])).eigenvalues == pytest.approx(
        without["eigenvalues"]
    )


def test_covariates_can_be_columns_of_the_same_table():
    both = PLANTS.join(PLOTS[["pH", "Management", "Slope", "Meadow"]])
    result = ca(
        both,
        row_constraints=[{"kind": "explain", "variables": ["pH", "Management"]}],
        fitted_variables={"variables": ["Slope"]},
        blocks={"variables": ["Meadow"]},
    )
    assert result["eigenvalues"] == pytest.approx(
        meadow(row_constraints=[by("pH", "Management")])["eigenvalues"]
    )
    assert "for describing the rows: columns “pH”, “Management”, “Slope” and “Meadow”" in notes_of(result)


def test_a_column_cannot_explain_itself():
    project = project_of(
        PLANTS.join(PLOTS.pH).to_csv(), row_constraints=[{"kind": "explain", "variables": ["pH"]}]
    )
    active = project.with_settings(project.analysis, changed(project.analysis.spec, left_out_columns=()))
    with pytest.raises(InputError, match="cannot also be among their counts: column “pH”"):
        solved(active)
    with pytest.raises(cadesk.InputError, match="needs “table”"):
        ca(PLANTS, row_constraints=[{"kind": "explain"}])


def test_overlaid_variables_agree_with_envfit_and_move_nothing():
    result = meadow(fitted_variables=linked("Moisture", "Slope", "Management"))
    fitted = result["fitted_variables"]
    assert fitted["r2"] == pytest.approx([0.95276902, 0.094848444, 0.13348789])
    assert fitted["p_value"] == pytest.approx([0.001, 0.148, 0.03], abs=0.04)
    assert result["rows"] == meadow()["rows"]
    assert "beyond chance: “Moisture” (r² 0.95) and “Management” (r² 0.13)." in " ".join(result["summary"])
    assert "within chance: “Slope”." in " ".join(result["summary"])


@pytest.mark.parametrize("spec", [{"detrend": True}, {"method": "mds", "distance": "jaccard"}])
def test_arrows_are_correlations_and_centres_are_means(spec):
    result = meadow(**spec, fitted_variables=linked("pH", "Management"))
    scores = np.array(result["rows"]["principal"])
    mass = np.array(result["rows"]["mass"])
    covariance = np.cov(PLOTS.pH, scores[:, 1], aweights=mass)
    arrow = result["fitted_arrows"]["standard"][0]
    assert arrow[1] == pytest.approx(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))
    mown = (PLOTS.Management == "Mown").to_numpy()
    centre = by_label(result["fitted_centroids"], "principal")["Management: Mown"]
    assert centre == pytest.approx(np.average(scores[mown], axis=0, weights=mass[mown]))


def test_an_overlaid_variable_is_fitted_on_the_sites_that_have_it():
    result = meadow(plots=PLOTS.assign(pH=PLOTS.pH.drop("C3"), Sun=1), fitted_variables=linked("pH", "Sun"))
    assert len(result["rows"]["labels"]) == 48
    assert "“C3” had no part in fitting “pH”" in notes_of(result)
    assert by_label(result["fitted_variables"], "r2")["Sun"] is None


def test_a_constrained_map_does_not_test_what_is_laid_over_it():
    result = meadow(row_constraints=[by("pH")], fitted_variables=linked("pH"))
    assert result["fitted_variables"]["p_value"] == [None]


@pytest.mark.parametrize("layout", ["freely", "transect", "series"])
def test_shuffles_keep_blocks_and_neighbours(layout):
    blocks = np.array([0, 1, 0, 1, 0, 1, 0, 1, 1])
    shuffles = Shuffles(layout=layout, blocks=blocks)
    orders = shuffles.drawn(9, 40_000, np.random.default_rng(0))
    assert (blocks[orders] == blocks).all()
    assert (np.sort(orders) == np.arange(9)).all()
    assert len(np.unique(orders, axis=0)) == shuffles.count(9, 10_000)
    steps = np.diff(orders[:, blocks == 0]) % 8
    assert set(steps.ravel()) == {"freely": {2, 4, 6}, "transect": {2, 6}, "series": {2}}[layout]


@pytest.mark.parametrize(("layout", "orders"), [("series", 48), ("transect", 96)])
def test_a_short_series_is_put_in_every_order(layout, orders):
    results = analysed(row_constraints=[by("Moisture")], permute=layout, permutations=999)
    test = results.to_dict()["resampled_tests"][0]
    assert test["draws"] == orders - 1
    assert test["p_value"] == pytest.approx(1 / orders)
    assert f"only {orders} possible orders" in " ".join(results.notes)


def test_what_differs_only_between_blocks_is_no_effect_within_them():
    plots = PLOTS.assign(Zone=(PLOTS.Moisture > PLOTS.Moisture.median()).map({True: "wet", False: "dry"}))
    spec = {"plots": plots, "row_constraints": [by("Zone")], "permutations": 99}
    assert meadow(**spec)["resampled_tests"][0]["p_value"] == 0.01
    assert meadow(**spec, blocks=linked("Zone"))["resampled_tests"][0]["p_value"] == 1


def test_blocks_of_one_site_are_refused():
    with pytest.raises(cadesk.InputError, match="block of its own"):
        meadow(plots=PLOTS.assign(Tag=np.arange(48) / 7), row_constraints=[by("pH")], blocks=linked("Tag"))
