"""Each paper's analyses, from an empty window and the raw table. The mental health table is in test_walk."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from cadesk.figures.description import Markers, Outlines
from cadesk.project.file import load_project
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.resampling import resampling_of
from cadesk.results.parts.score_pair import ScorePair
from tests.support import EXAMPLES, labelled, survey
from tests.ui.user import CONTROL


def opened(start, path):
    user = start()
    user.open(path)
    return user


def test_sites_are_explained_by_management_beside_soil_and_tested(start, tmp_path):
    random = np.random.default_rng(0)
    sites = pd.DataFrame(
        {"Soil": random.normal(size=18).round(2), "Management": list("abc") * 6}, [f"r{n}" for n in range(18)]
    )
    means = np.exp(
        1.5 + random.normal(size=(3, 9))[np.arange(18) % 3] + np.outer(sites.Soil, np.linspace(-0.5, 0.5, 9))
    )
    labelled(random.poisson(means)).astype(int).to_csv(tmp_path / "plants.csv")
    sites.to_csv(tmp_path / "sites.csv")
    user = opened(start, tmp_path / "plants.csv")
    user.press("Ctrl+K")
    user.click("Explain by")
    user.when_asked(tmp_path / "sites.csv")
    user.click("Import…")
    user.click("Import")
    user.pick("Covariates", "Management")
    user.click("Take out")
    user.pick("Covariates", "Soil")
    user.click("OK")
    user.page("How sure")
    assert not user.window.panes.inference.run.isEnabled()
    user.choose("The table holds", "A row per site or unit")
    user.click("Run")
    sheet = user.window.panes.inference.view.sheet
    assert (sheet.rows[0], sheet.values[0, 1:].tolist()) == ("Covariates Management, after Soil", [2, 0.001])

    user.when_asked(tmp_path / "saved.cadesk")
    user.press("Ctrl+S")
    assert load_project(tmp_path / "saved.cadesk").analysis.resampled == user.session.analysis.resampled
    user.page("Data")
    user.cell(2, 2)
    user.type("77\n")
    user.page("How sure")
    assert (user.window.panes.inference.state.text(), resampling_of(user.session.result)) == (
        "Out of date",
        None,
    )
    user.press("Ctrl+Z")
    assert user.window.panes.inference.state.text() == "Up to date"


def test_the_babies_go_from_ages_to_the_three_solutions_by_mouse(start):
    user = opened(start, EXAMPLES / "babies.csv")
    user.menu("Table", "Reshape", "Event times")
    user.nudge("From", -3)
    user.nudge("To", 3)
    user.click("Add the table")
    found = [user.session.result.eigenvalues[:3]]
    user.click("Constraints")
    user.click("In sets…")
    user.choose("Form sets", "Weeks into months (4, 4, 5)")
    user.click("Add the sets")
    user.click("OK")
    found.append(user.session.result.eigenvalues[:3])
    curves = user.plot("Curves")
    assert (len(curves.x.ticks), sum(isinstance(layer, Markers) for layer in curves.layers)) == (71, 5)
    for text in ("Constraints", "One scale", "OK"):
        user.click(text)
    found.append(user.session.result.eigenvalues[:3])
    np.testing.assert_allclose(
        found, [[0.441, 0.361, 0.246], [0.420, 0.333, 0.216], [0.159, 0.088, 0.020]], atol=1e-3
    )
    for _ in range(3):
        user.click("Undo")
    assert len(user.session.project.tables) == 1


def test_an_spss_survey_with_missing_answers_tied_ellipses_and_a_report(start, tmp_path):
    codes = (
        survey(cases=200, gaps=0.1)
        .replace({"a": 1, "b": 2, "c": 3})
        .fillna(9)
        .astype(float)
        .assign(sex=[1.0, 2.0] * 100)
    )
    answers = {1: "Never", 2: "<Sometimes>", 3: "Often", 9: "Refused"}
    labels = dict.fromkeys(codes, answers) | {"sex": {1: "F", 2: "M"}}
    pyreadstat.write_sav(
        codes,
        tmp_path / "poll.sav",
        variable_value_labels=labels,
        missing_ranges={name: [9] for name in codes},
    )
    user = opened(start, tmp_path / "poll.sav")
    user.click("Edit variables")
    user.line("Variables", "sex")
    user.choose("Role", "Supplementary")
    user.choose("Missing answers", "Are all tied together")
    assert any("(missing) (q2 … q4)" in getattr(layer, "labels", ()) for layer in user.plot("Map").layers)
    user.choose("Colour by", "sex")
    user.click("Draw an ellipse around each group")
    user.page("How sure")
    user.click("Run")
    outlines = [layer for layer in user.plot("Map").layers if isinstance(layer, Outlines)]
    assert [sum(len(one.corners) for one in outlines if one.filled == kind) for kind in (False, True)] == [
        2,
        15,
    ]
    user.menu("File", "Export report")
    user.when_asked(tmp_path / "poll.html")
    user.click("Save…")
    assert all(
        text in (tmp_path / "poll.html").read_text(encoding="utf-8")
        for text in ("q1=&lt;Sometimes&gt;", "1,000 bootstrap samples")
    )


def test_a_maturity_scale_under_both_systems_with_early_stages_pooled(start):
    user = opened(start, EXAMPLES / "teeth.csv")
    user.choose("Method", "Optimal scaling")
    assert "alphabetical order only" in user.window.panes.plots.banner.text.text()
    user.click("Order them…")
    user.line("Categories", "O")
    for _ in range(8):
        user.click("Move up")
    assert not user.window.panes.plots.banner.isVisible()
    user.press("Ctrl+K")
    for tooth in ("M2", "PM2"):
        user.click("Tie")
        user.pick("Categories", *(f"{tooth}={stage}" for stage in "OABC"))
    user.click("OK")
    user.page("Results")
    table = user.window.panes.results.view.sheet
    assert (table.values[0, :4].round(9).tolist(), table.values[:, -1].sum()) == ([0] * 4, pytest.approx(100))
    correlation = user.session.result.required(ScorePair).correlation
    user.choose("Scale fixed by", "Average")
    assert user.plot("Score by score").caption == f"The scores correlate at {correlation:.3f}."
    user.menu("Analysis", "Add scores")
    assert (user.cells[0][-1], len(user.session.result.points["columns"].categories)) == ("Score 0–100", 32)


def test_a_commuting_table_without_its_diagonal(start, tmp_path):
    towns, position = list("ABCDEF"), np.arange(6)
    flows = np.round(90 * 0.5 ** np.abs(position[:, None] - position) + 900 * np.eye(6)).astype(int)
    pd.DataFrame(flows, towns, towns).to_csv(tmp_path / "flows.csv")
    user = opened(start, tmp_path / "flows.csv")
    user.menu("Table", "Exclude cells", "Set the diagonal aside")
    assert (
        user.session.result.required(Cells).model,
        "df 19" in user.window.panes.options.statistics.text(),
    ) == (
        "quasi-independence",
        True,
    )


def test_the_work_values_get_two_rotated_analyses_and_an_overlay(start):
    user = opened(start, EXAMPLES / "work_values.csv")
    user.click("Use the lower triangle")
    user.nudge("Axes kept", 1)
    user.choose("Rotate", "Varimax")
    user.menu("Analysis", "Duplicate")
    user.choose("If halves differ", "Use the upper")
    user.choose("Overlay", "PCA")
    assert "turned to match. Congruence 0.965" in user.plot("Overlay").caption
    user.page("Results")
    user.pick("Result tables", "Overlay")
    assert len(user.window.panes.results.view.sheet.rows) == 13


def test_clusters_colour_the_map_and_become_ties(start):
    user = opened(start, EXAMPLES / "breakfast.csv")
    user.choose("Cluster", "Rows")
    assert {"Cluster 1", "Cluster 3"} < {getattr(layer, "name", "") for layer in user.plot("Map").layers}
    assert len(user.plot("Tree").y.ticks) == 14
    user.menu("Analysis", "Tie each cluster")
    assert len(user.session.result.eigenvalues) == 2


def test_rankings_are_reshaped_and_plotted_against_their_rank_points(start, tmp_path):
    pd.read_csv(EXAMPLES / "odour_rankings.csv", index_col=0).T.to_csv(tmp_path / "judges.csv")
    user = opened(start, tmp_path / "judges.csv")
    user.menu("Table", "Reshape", "Rankings")
    user.click("Add the table")
    assert user.session.result.eigenvalues[:3] == pytest.approx([0.472, 0.110, 0.034], abs=6e-4)
    assert "r = 0.99" in user.plot("Ranks").caption
    user.page("Variables")
    user.line("Variables", "Judge 1")
    user.line("Variables", "Judge 2", CONTROL)
    user.choose("Role", "Left out")
    assert "100 variables" in user.window.panes.options.statistics.text()
