"""An ecologist's and an archaeologist's work, done in the window."""

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImageReader
from PySide6.QtTest import QTest

from cadesk.figures.description import Bars, Heat, Markers
from cadesk.results.parts.fitted_variables import FittedVariables
from cadesk.results.parts.resampling import resampling_of
from cadesk.ui.render.spots import Role
from cadesk.ui.widgets.theme import Theme, apply_theme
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


@pytest.fixture
def canonical(start, tmp_path):
    """More soil measurements than a table of cases usually has for so few rows."""
    noise = np.random.default_rng(0).gamma(4, size=(len(PLOTS), len(PLOTS) // 2)).round(1)
    soil = pd.DataFrame(noise, PLOTS.index).add_prefix("Element ").join(PLOTS[["Moisture", "pH", "Slope"]])
    with pd.ExcelWriter(tmp_path / "survey.xlsx") as book:
        PLANTS.to_excel(book, sheet_name="Plants")
        soil.to_excel(book, sheet_name="Soil")
    user = start()
    user.open(tmp_path / "survey.xlsx")
    QTest.mouseClick(user.control("Also open").viewport(), LEFT, pos=QPoint(10, 9))
    user.click("Import 2 tables")
    assert len(user.session.project.analyses) == 1
    user.menu("Analysis", "New analysis", "Canonical correspondence")
    assert not (user.dialog.preview.suggested.isVisible() or user.dialog.simplifier.button.isVisible())
    user.pick("Covariates", "Moisture", "pH", "Slope")
    user.click("OK")
    return user


def drawn(user):
    view = user.window.panes.plots.view
    view.viewport().repaint()
    return view.drawn


def test_from_a_workbook_to_the_triplot_of_a_journal(canonical, start, tmp_path):
    user = canonical
    assert f"eigenvalue {user.session.result.eigenvalues[0]:.3f}" in user.session.result.words.headline
    user.choose("Scaling", "Scaling 2 (columns)")
    assert drawn(user).caption.startswith("Scaling 2 (columns). Read distances among columns (Plants)")
    assert "(LC scores)" in drawn(user).caption
    user.choose("Colour by", "pH (Soil)")
    user.layer("Plants")
    user.click("Italic")
    user.menu("View", "Page view")
    user.fill("Width", "85\n")
    user.fill("Height", "90\n")
    user.click("Caption")
    view = user.window.panes.plots.view
    assert view.from_page.m11() > 1
    entries = [spot.text for spot in drawn(user).spots if spot.role is Role.ENTRY]
    assert entries[:3] == ["Covariates", "Plants", "pH:"]
    QTest.mouseDClick(view.viewport(), LEFT, pos=user.text_in_plot("pH:"))
    user.settle()
    user.type("Soil pH\n")
    user.click("Export figure")
    user.choose("Format", "TIFF picture")
    user.when_asked(tmp_path / "figure.tif")
    user.click("Save…")
    assert QImageReader(str(tmp_path / "figure.tif")).size().width() == round(85 / 25.4 * 300)
    user.when_asked(tmp_path / "survey.cadesk")
    user.press("Ctrl+S")
    again = start()
    again.open(tmp_path / "survey.cadesk")
    assert again.session.analysis.view == user.session.analysis.view
    assert "Soil pH" in {spot.text for spot in drawn(again).spots}


def test_a_crowded_triplot_names_its_arrows_and_its_chief_species(canonical):
    user = canonical
    user.menu("View", "Page view")
    user.fill("Width", "85\n")
    user.fill("Height", "90\n")
    user.fill("Text size", "7\n")
    species = user.session.result.points["columns"]
    shares = species.contribution[:, :2] @ user.session.result.eigenvalues[:2]
    chief = species.categories.take(np.argsort(-shares)[:4]).labels
    assert {"Moisture", "pH", "Slope", *chief} <= {spot.text for spot in drawn(user).spots}


def test_the_filters_of_a_map_thin_out_species_and_keep_the_sites(canonical):
    canonical.click("More plot options")
    canonical.fill("Least contribution", "4\n")
    layers = [layer for layer in canonical.plot("Map").layers if isinstance(layer, Markers)]
    sites, species = (len(layer.xy) for layer in layers[:2])
    assert sites == len(PLANTS)
    assert 0 < species < PLANTS.shape[1]
    canonical.click("Rows explained by Moisture, pH and Slope")
    assert len(canonical.plot("Map").layers[0].xy) < len(PLANTS)


def test_in_the_dark_the_layers_have_the_colours_of_the_page(canonical):
    user = canonical
    user.choose("Colour by", "pH (Soil)")

    def first_class():
        return user.control("Layers").topLevelItem(0).child(0).icon(0).pixmap(16).toImage().pixelColor(8, 8)

    apply_theme(Theme.LIGHT)
    user.settle()
    on_white = first_class()
    apply_theme(Theme.DARK)
    user.settle()
    assert first_class() != on_white
    user.click("Page view")
    assert first_class() == on_white
