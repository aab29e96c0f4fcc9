"""An ecologist's and an archaeologist's work, done in the window."""

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from cadesk.figures.description import Bars, Heat, Markers
from cadesk.results.parts.fitted_variables import FittedVariables
from cadesk.results.parts.resampling import resampling_of
from tests.meadow import PLANTS, PLOTS, meadow
from tests.support import example, project_of
from tests.ui.user import LEFT


def labels_on(figure):
    return {label for layer in figure.layers if isinstance(layer, Markers) for label in layer.labels}


def said(user):
    return user.window.panes.plots.banner.text.text()


def is_shown(user, name):
    try:
        return bool(user.control(name))
    except StopIteration:
        return False


def test_from_a_workbook_to_a_tested_and_selected_model(start, tmp_path):
    with pd.ExcelWriter(tmp_path / "survey.xlsx") as book:
        PLANTS.replace(0, np.nan).to_excel(book, sheet_name="Plants")
        PLOTS.assign(pH=PLOTS.pH.drop("C3")).to_excel(book, sheet_name="Plots")
    user = start()
    user.open(tmp_path / "survey.xlsx")
    QTest.mouseClick(user.control("Also open").viewport(), LEFT, pos=QPoint(10, 9))
    user.click("Import 2 tables")
    user.click("They are zeros")
    user.click("Edit constraints")
    user.click("Explain by")
    user.click("All")
    user.click("OK")
    assert "no value for “C3”" in said(user)
    user.click("Leave that row out")
    user.click("They are sites")
    assert "inflation factor over 20" in said(user)
    user.click("Keep only those that matter")
    assert "3 of 7 covariates" in user.session.result.words.headline
    assert {"Moisture", "pH", "Management: Mown"} <= labels_on(user.plot("Map"))
    assert "Stones" not in labels_on(user.plot("Map"))
    user.page("How sure")
    user.click("Edit shuffle within")
    user.pick("Variables", "Meadow")
    user.click("OK")
    user.click("Run")
    found = resampling_of(user.session.result)
    assert found.tests[0].p_value == 0.001
    assert "within 4 blocks" in found.notes[0]
    user.click("Drop the others")
    assert len(user.session.analysis.spec.row_constraints[0].variables) == 3
    assert any("chosen from the data" in note.text for note in user.session.result.notes)
    user.press("Ctrl+Z")
    assert user.session.analysis.spec.select_covariates


def test_the_options_for_sites_stay_out_of_the_way_of_other_tables(start):
    assert not is_shown(start(project_of()), "Transform")


def test_an_arch_is_detrended_and_variables_are_laid_over_it(start):
    project = example("Meadow survey (synthetic)")
    user = start(project)
    user.choose("Transform", "Logarithm")
    assert "form an arch" in said(user)
    user.click("Detrend")
    assert "SD long" in user.plot("Map").x.title
    user.click("Edit lay over the map")
    user.pick("Variables", "Moisture", "Management")
    user.click("OK")
    assert {"Moisture", "Management: Grazed"} <= labels_on(user.plot("Map"))
    assert user.control("Result table").model().rowCount() == 2
    user.press("Ctrl+Z")
    assert user.session.result.part(FittedVariables) is None


def test_a_covariate_of_the_same_table_leaves_the_species(start):
    user = start(project_of(PLANTS.join(PLOTS.pH).to_csv()))
    user.click("Edit constraints")
    user.click("Explain by")
    user.choose("Table of covariates", "test (this table)")
    user.pick("Covariates", "pH")
    user.click("OK")
    assert list(user.session.result.points["columns"].categories.labels) == list(PLANTS)
    user.click("Rows explained by pH")
    assert user.session.result.eigenvalues == pytest.approx(meadow()["eigenvalues"])


def test_a_cemetery_is_seriated_and_becomes_a_new_table(start):
    user = start(example("Cemetery (synthetic)"))
    user.click("Show the ordered table")
    figure = user.window.panes.plots.view.figure
    (bars,) = figure.layers
    assert np.corrcoef(bars.boxes[:, 0], -bars.boxes[:, 1])[0, 1] > 0.95
    user.choose("Draw as", "Heat map")
    assert isinstance(user.window.panes.plots.view.figure.layers[0], Heat)
    user.choose("Draw as", "Battleship plot")
    assert isinstance(user.window.panes.plots.view.figure.layers[-1], Bars)
    before = user.session.result.eigenvalues
    user.menu("Analysis", "Add scores")
    assert user.cells[0][-2:] == ["Axis 1", "Axis 2"]
    assert user.session.result.eigenvalues == pytest.approx(before)
    user.page("Results")
    user.pick("Result tables", "Ordered table")
    next(one for one in user.control("Result table").actions() if "as a table" in one.text()).trigger()
    user.settle()
    assert list(user.session.table.row_labels) == [label for _, label in figure.y.ticks]


@pytest.mark.parametrize(("title", "headline"), [("Detrended", "4.8 SD long"), ("Non-metric", "Stress-1")])
def test_analyses_of_sites_are_found_by_their_usual_names(start, title, headline):
    user = start(project_of(PLANTS.to_csv()))
    user.menu("Analysis", "New analysis", title)
    assert headline in user.session.result.words.headline
