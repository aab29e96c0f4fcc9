"""Measurement levels, sets and redundancy analysis, by mouse."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from PySide6.QtCore import Qt

from cadesk.analyses.presets import PRESETS
from cadesk.analyses.proposals import Holds, proposals
from cadesk.figures.description import Markers, Outlines, Segments
from cadesk.formats.reading.reader import read_table
from cadesk.project.file import load_project, save_project
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.parts.variable_sets import VariableSets
from tests.support import EXAMPLES, contents, example, project_of, table
from tests.ui.user import SHIFT

STAFF = pd.read_csv(EXAMPLES / "staff.csv").iloc[:90]


def plain(*columns):
    return project_of(STAFF[["Employee", *columns]].to_csv(index=False), method="pca", starts=2)


def staff(number):
    project = example("Staff survey (synthetic)")
    return replace(project, selected=project.analyses[number].id)


def levels(user):
    return list(user.session.result.required(Quantifications).levels)


def test_levels_and_sets_are_given_to_several_variables_undone_and_kept(start, tmp_path):
    user = start(plain("Rushed", "Tired", "Hours a week", "Days off sick", "Department"))
    user.page("Variables")
    user.line("Variables", "Rushed")
    user.line("Variables", "Tired", SHIFT)
    user.choose("Level", "Ordinal")
    assert levels(user) == ["ordinal", "ordinal", "numeric", "numeric"]
    user.choose("Set", "New set")
    user.choose("The sets", "Are made to agree")
    assert "The two sets correlate at" in user.headline
    user.press("Ctrl+Z")
    assert user.session.result.required(VariableSets).weights is not None
    user.click("Analyse the categories too")
    assert levels(user)[-1] == "multiple"
    user.session.edit_table("Rename", lambda old: old.with_column(replace(old.columns[1], name="<Hurried>")))
    user.settle()
    assert user.session.result.required(VariableSets).members[0] == ["<Hurried>", "Tired"]
    save_project(user.session.project, tmp_path / "levels.cadesk")
    assert contents(load_project(tmp_path / "levels.cadesk")) == contents(user.session.project)


def test_the_usual_names_start_their_analyses(start):
    user = start(plain("Rushed", "Tired", "Hours a week", "Days off sick", "Department"))
    user.menu("Analysis", "New analysis", "Categorical PCA")
    assert levels(user) == ["ordinal", "ordinal", "numeric", "numeric", "multiple"]
    user.menu("Analysis", "New analysis", "Multiple factor analysis")
    assert "two or more sets" in user.session.problem.message
    user.line("Variables", "Department")
    user.choose("Set", "New set")
    assert "in 2 sets" in user.session.result.words.statistics


def test_redundancy_analysis_from_its_name_to_a_tested_triplot(start):
    user = start(plain("Hours a week", "Days off sick", "Years here", "Department"))
    user.menu("Analysis", "New analysis", "Redundancy analysis")
    user.click("None")
    user.pick("Covariates", "Department")
    user.click("OK")
    assert "adjusted" in user.headline
    user.page("How sure")
    user.click("Run")
    assert user.control("Tests").sheet.rows[0] == "Covariates Department"
    names = {layer.name for layer in user.plot("Biplot").layers if isinstance(layer, Markers)}
    assert {"Variables", "Group centres"} <= names


def test_the_builder_puts_ordinal_items_on_one_scale(start):
    user = start(plain("Rushed", "Tired", "Works late"))
    user.click("Analyse the categories too")
    user.press("Ctrl+K")
    user.click("One scale")
    sheet = user.control("Scores").sheet
    assert list(sheet.columns) == ["Free", "Now", "Change"]
    np.testing.assert_allclose(sheet.values[:5, 1], sheet.values[5:10, 1])
    user.click("OK")
    assert user.plot("Transformations").x.title == "Rushed and 2 more"


def test_transformed_variables_are_added_and_follow_the_analysis(start):
    user = start(plain("Rushed", "Tired", "Works late"))
    user.click("Analyse the categories too")
    user.menu("Analysis", "Add transformed variables")
    added = user.session.table.columns[-3]
    scores = user.session.result.required(Quantifications).scores
    assert added.name == "Rushed (transformed)"
    np.testing.assert_allclose(added.numbers, scores[STAFF.Rushed.str[0].astype(int) - 1])
    assert not any("no longer match" in note.text for note in user.session.result.notes)
    user.nudge("Axes kept", -1)
    user.click("Update them")
    assert not np.allclose(user.session.table.columns[-3].numbers, added.numbers)


def test_the_plots_show_what_the_result_holds(start):
    user = start(staff(3))
    result = user.session.result
    biplot = user.plot("Biplot")
    arrows = [layer for layer in biplot.layers if isinstance(layer, Segments) and layer.arrows]
    assert sum(len(layer.end) for layer in arrows) == 11  # and none for a category
    never, rarely, sometimes, often, _ = user.plot("Transformations").layers[1:]
    assert (never.name, often.name) == ("1 Never", "4 Often")
    assert never.xy[2, 0] == pytest.approx(sometimes.xy[2, 0])  # “Sleeps badly” ties them
    assert never.xy[0, 0] < rarely.xy[0, 0] < often.xy[0, 0]
    line = next(layer for layer in user.plot("Category lines").layers if isinstance(layer, Markers))
    scores = result.required(Quantifications).standardised[:5]
    np.testing.assert_allclose(line.xy, np.outer(scores, result.points["columns"].principal[0, :2]))
    assert user.plot("Gains").y.ticks[0][1] == "Sleeps badly"
    assert sum(bars.boxes[0, 2] for bars in user.plot("Sets").layers) == pytest.approx(100)
    user.plot("Partial points")
    user.click("Flip across")
    *partial, whole = [
        layer.xy for layer in user.plot("Partial points").layers if isinstance(layer, Markers)
    ][1:]
    np.testing.assert_allclose(np.mean(partial, axis=0), whole)


def test_rotated_loadings_get_regions_around_their_tips_and_small_ones_are_dimmed(start):
    user = start(staff(0))
    user.page("Results")
    model = user.window.panes.results.view.model()
    colours = [model.index(0, column).data(Qt.ItemDataRole.ForegroundRole) for column in range(3)]
    assert [colour is not None for colour in colours] == [False, True, False]
    user.page("How sure")
    user.fill("Bootstrap samples", "30\n")
    user.fill("Permutations", "0\n")
    user.click("Run")
    layers = user.plot("Biplot").layers
    regions = next(layer for layer in layers if isinstance(layer, Outlines)).corners
    tips = next(layer for layer in layers if isinstance(layer, Segments) and layer.arrows).end
    np.testing.assert_allclose(np.sort(regions.mean(axis=1), axis=0), np.sort(tips, axis=0), atol=1e-9)
    assert 0.05 < np.ptp(regions, axis=1).mean() / np.abs(tips).max() < 0.5


def test_a_table_of_numbers_and_categories_is_proposed_as_mixed():
    best = proposals(table(STAFF.iloc[:, [0, 9, 10, 11, 12, 13]].to_csv(index=False)))[0]
    assert (best.kind, list(best.spec.levels.values())) == (Holds.MIXED, ["multiple", "multiple"])
    assert proposals(table(STAFF.iloc[:, [0, 9, 10, 11, 12]].to_csv(index=False)))[0].kind != Holds.MIXED


def test_levels_are_taken_from_an_spss_file(tmp_path):
    values = pd.DataFrame(
        np.random.default_rng(0).integers(1, 5, (40, 4)), columns=["rank", "kind", "size", "said"]
    )
    pyreadstat.write_sav(
        values,
        tmp_path / "levels.sav",
        variable_measure={"rank": "ordinal", "kind": "nominal", "size": "scale", "said": "ordinal"},
        variable_value_labels={"said": {1: "no", 2: "hardly", 3: "rather", 4: "yes"}},
    )
    read = read_table(tmp_path / "levels.sav").table
    spec = PRESETS[0].start(read)
    assert [spec.level(column.key) for column in read.columns] == [
        "ordinal",
        "multiple",
        "numeric",
        "ordinal",
    ]


def test_variables_with_answers_of_their_own_are_labelled_and_an_order_is_mended_in_one_click(start):
    words = {"1": "Very low", "2": "Low", "3": "Medium", "4": "High", "5": "Very high"}
    data = STAFF[["Employee", "Rushed", "Sleeps badly"]].assign(Tired=STAFF.Tired.str[0].map(words))
    user = start(
        project_of(data.to_csv(index=False), method="pca", levels=dict.fromkeys(data.columns[1:], "ordinal"))
    )
    user.click("Use Very low … Very high")
    *_, tired = user.plot("Transformations").layers
    assert ", ".join(filter(None, tired.labels)) == ", ".join(words.values())
    assert (np.diff(tired.xy[:, 0]) > -1e-9).all()
