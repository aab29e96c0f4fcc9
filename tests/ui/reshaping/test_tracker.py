"""A market researcher's jobs, through the window."""

import numpy as np
import pandas as pd
import pptx

from cadesk.figures.description import Ink, Segments
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.changes import Changes
from cadesk.results.parts.resampling import has_regions
from cadesk.results.summary import plain_summary
from tests.support import project_of
from tests.trackers import ATTRIBUTES, BRANDS, IMAGE, grid_form, two_waves

WAVES = two_waves()


def tracker():
    waves = [
        grid_form(answers, BRANDS, ATTRIBUTES).replace({1: "Selected", 0: ""}).assign(Wave=name, Age=ages)
        for name, (answers, ages) in zip(("Spring", "Autumn"), WAVES, strict=True)
    ]
    return pd.concat(waves, ignore_index=True).rename_axis("Respondent")


def counts(user):
    return user.session.result.required(Cells).completed


def changes(user):
    return user.session.result.required(Changes)


def sure(user):
    return [label for moves in changes(user).sides for label in moves.categories.take(moves.is_sure).labels]


def test_from_a_file_of_ticks_to_the_map_of_changes(start, tmp_path):
    tracker().to_csv(tmp_path / "tracker.csv")
    user = start()
    user.open(tmp_path / "tracker.csv")
    np.testing.assert_array_equal(counts(user), sum(answers.sum(axis=0) for answers, _ in WAVES))
    figure = user.plot("Changes")
    assert "from “Spring” to “Autumn”" in figure.caption
    arrows = {
        layer.ink: len(layer.start)
        for layer in figure.layers
        if isinstance(layer, Segments) and layer.ink != Ink.MUTED
    }
    assert arrows == {Ink.ROWS: 2, Ink.COLUMNS: 2}
    assert sure(user) == ["Birch", "Rowan", "Stylish", "Green"]
    assert "“Birch” changed most" in " ".join(plain_summary(user.session.result))
    assert user.plot("Ranked changes").y.ticks[0][1] == "Birch"

    user.page("How sure")
    user.click("Run")
    assert has_regions(user.session.result)

    user.click("Edit waves or groups")
    user.click("Reverse")
    user.click("OK")
    assert changes(user).groups == ("Autumn", "Spring")
    assert has_regions(user.session.result)
    user.press("Ctrl+Z")

    user.click("Edit counts")
    user.click("Edit cases")
    user.line("Filter by", "Age")
    user.fill("Keep up to", "39")
    user.click("OK")
    user.click("OK")
    young = sum(answers[ages <= 39].sum(axis=0) for answers, ages in WAVES)
    np.testing.assert_array_equal(counts(user), young)

    user.page("Data")
    row = int(np.flatnonzero((WAVES[0][1] <= 39) & (WAVES[0][0][:, 0, 0] == 0))[0])
    user.cell(row + 1, 1)
    user.type("Selected\n")
    assert counts(user)[0, 0] == young[0, 0] + 1

    user.when_asked(tmp_path / "tracker.cadesk")
    user.press("Ctrl+S")
    again = start()
    again.open(tmp_path / "tracker.cadesk")
    assert changes(again).groups == ("Spring", "Autumn")
    np.testing.assert_allclose(changes(again).sides[0].p_value, changes(user).sides[0].p_value)


def test_from_listed_brands_and_a_weight_to_slides_that_say_what_changed(start, tmp_path):
    answers = np.vstack([one for one, _ in WAVES])
    weights = np.random.default_rng(0).uniform(0.5, 1.5, 600)
    data = pd.DataFrame({"Wave": np.repeat(["Spring", "Autumn"], 300), "Weight": weights})
    for at, attribute in enumerate(ATTRIBUTES):
        lists = [";".join(np.compress(ticks, BRANDS)) or "None of these" for ticks in answers[:, :, at]]
        data[f"Q5_{at + 1} Which would you say is: {attribute}"] = lists
    data.to_csv(tmp_path / "tracker.csv", index=False)
    user = start()
    user.open(tmp_path / "tracker.csv")
    user.click("Weight them")
    user.click("Leave out")
    assert [list(one.categories.labels) for one in user.session.result.active] == [ATTRIBUTES, BRANDS]

    user.menu("File", "Export report")
    user.choose("Format", "PowerPoint slides")
    user.when_asked(tmp_path / "tracker.pptx")
    user.click("Save…")
    slides = pptx.Presentation(tmp_path / "tracker.pptx").slides
    assert {"Changes", "Clear changes"} <= {slide.shapes.title.text for slide in slides}
    said = " ".join(shape.text for slide in slides for shape in slide.shapes if shape.has_text_frame)
    green = [np.average(answers[own, 1, 7], weights=weights[own]) for own in (slice(300), slice(300, None))]
    assert f"“Green” with “Birch” (up from {green[0]:.0%} to {green[1]:.0%})" in said
    assert "weighted by “Weight”. Respondents: 300 in “Spring” and 300 in “Autumn”." in said


def test_two_tables_are_compared_from_the_menu_or_from_their_overlay(start, tmp_path):
    user = start()
    later = 3 * IMAGE
    later[0, [0, 5]] += -70, 70
    for name, values in (("wave2", later), ("wave1", 3 * IMAGE)):
        pd.DataFrame(values, BRANDS, ATTRIBUTES).to_csv(tmp_path / f"{name}.csv")
        user.open(tmp_path / f"{name}.csv")
    user.menu("Analysis", "Compare waves or groups")
    user.click("OK")
    assert "from “wave1” to “wave2”" in user.window.panes.plots.view.figure.caption
    assert sure(user) == ["Alder", "Stylish"]
    user.click("They are percentages")
    assert not changes(user).tested_count
    user.press("Ctrl+Z", "Ctrl+Z")
    user.choose("Overlay", "Correspondence")
    user.click("Compare the changes")
    assert changes(user).groups == ("wave1", "wave2")


RATINGS = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 4)), columns=list("abcd")).assign(
    Region=["East", "North", "West"] * 20, Sex=["f", "m"] * 30, Income=np.arange(60) * 10.5
)


def test_any_analysis_leads_to_a_cross_table_with_its_filter(start):
    user = start(project_of(RATINGS.to_csv(index=False), method="pca", variables=list("abcd")))
    user.click("Edit cases")
    user.line("Filter by", "Income")
    user.fill("Keep from", "1o0")
    assert "“1o0” is not a number" in user.dialog.banner.text.text()
    user.fill("Keep from", "100")
    user.click("OK")
    kept = RATINGS[RATINGS.Income >= 100]
    assert len(user.session.result.active[0].categories) == len(kept)
    user.menu("Table", "Cross-tabulate")
    user.pick("Column variables", "Sex", "a", "b", "c", "d")
    user.choose("Columns are", "Averages")
    user.pick("Row variables", "Sex")
    user.choose("Rows are", "Categories, stacked")
    assert user.dialog.view.model().table.height == 5
    user.click("OK")
    means = pd.concat([kept.groupby(name)[list("abcd")].mean() for name in ("Region", "Sex")])
    np.testing.assert_allclose(counts(user), means)
    assert [one.spec.method for one in user.session.project.analyses] == ["pca", "ca"]

    user.click("Edit counts")
    user.choose("Columns are", "Ticks")
    assert "Which answers count as ticks?" in user.dialog.banner.text.text()
    user.click("Edit ticks")
    user.pick("Answers that are ticks", "4", "5")
    user.click("OK")
    user.click("OK")
    assert counts(user)[0, 0] == (kept.a[kept.Region == "East"] >= 4).sum()


def test_listed_answers_among_other_variables_are_offered_as_mentions(start, tmp_path):
    drinks = ["Tea", "Tea, Milk", "Juice", "Milk, Juice", "Tea, Milk, Juice"] * 12
    RATINGS[["Region", "Sex", "a"]].assign(Drinks=drinks).to_csv(tmp_path / "drinks.csv", index=False)
    user = start()
    user.open(tmp_path / "drinks.csv")
    user.click("Tabulate the mentions…")
    user.click("OK")
    assert list(user.session.result.active[1].categories.labels) == ["Juice", "Milk", "Tea"]
    assert counts(user).sum(axis=0).tolist() == [36, 36, 36]


def test_an_item_is_reversed_in_one_click(start):
    user = start(project_of(RATINGS.to_csv(index=False), method="pca", variables=list("abcd")))
    user.page("Variables")
    user.line("Variables", "b")
    user.click("Reverse")
    assert user.session.table.columns[1].numbers.tolist() == (6 - RATINGS.b).tolist()
    assert user.message == "In “b”, 1 is now 5 and 5 is now 1."
    user.page("Data")
    user.cell(1, 1)
    user.menu("Table", "Columns", "Reverse the scale")
    assert user.cells[0][1] == "b"
    user.press("Ctrl+Z")
    assert user.cells[0][1] == "b (reversed)"
