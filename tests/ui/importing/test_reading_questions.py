import numpy as np
import pandas as pd
import pyreadstat

from cadesk.project.file import load_project, save_project
from tests.formats.reading.test_sheets import COUNTS, OTHER, ROWS, sheet, write_xlsx
from tests.formats.reading.ways_in import as_text, ca_inertias
from tests.support import labelled

SOILS = [["", "depth", "acidity"], ["a", 1.5, -0.2], ["b", 2.5, 0.4], ["c", 0.5, -1.1], ["d", 4.0, 0.9]]


def banner(user):
    return user.window.panes.plots.banner.text.text()


def names(things):
    return [thing.name for thing in things]


def test_several_sheets_come_in_one_step_under_their_names(start, tmp_path):
    sheets = [
        sheet("Species", ROWS),
        sheet("Soils", SOILS),
        sheet("<b>R&D", OTHER),
        sheet("Old", OTHER, True),
    ]
    write_xlsx(tmp_path / "field.xlsx", sheets)
    user = start()
    user.open(tmp_path / "field.xlsx")
    user.click("All of these")
    user.click("Import 3 tables")
    project = user.session.project
    assert names(project.tables) == ["Species", "Soils", "<b>R&D"]
    assert [table.source.options["sheet"] for table in project.tables] == names(project.tables)
    assert (user.session.table.name, len(project.analyses)) == ("Species", 2)
    user.press("Ctrl+Z")
    assert user.session.project.tables == ()


def test_a_further_sheet_that_is_in_doubt_gets_its_own_preview(start, tmp_path):
    doubtful = [["a", 10, 20, 30], ["b", 3, 2, 5], ["c", 7, 9, 4]]
    sheets = [sheet("One", ROWS), sheet("Two", doubtful), sheet("Three", doubtful)]
    write_xlsx(tmp_path / "field.xlsx", sheets)
    user = start()
    user.open(tmp_path / "field.xlsx")
    user.click("All of these")
    user.click("Import 3 tables")
    user.choose("Column names", "None")
    user.click("Import")
    user.settle()
    user.click("Import")
    assert [(table.name, table.height) for table in user.session.project.tables] == [
        ("One", 4),
        ("Two", 3),
        ("Three", 2),
    ]


def test_a_question_comes_before_a_note_and_its_answer_is_undone_and_saved(start, tmp_path):
    rows = [*ROWS, ["Total", *COUNTS.sum(axis=0).tolist()]]
    write_xlsx(tmp_path / "a.xlsx", [sheet("Counts", rows, hidden_rows=[2])])
    user = start()
    user.open(tmp_path / "a.xlsx")
    assert "“b” is hidden" in banner(user)
    user.click("It is data")
    assert "“Total” is the sum of the others" in banner(user)
    save_project(user.session.project, tmp_path / "a.cadesk")
    user.press("Ctrl+Z")
    user.click("Leave out")
    np.testing.assert_allclose(user.session.result.eigenvalues, ca_inertias(COUNTS[[0, 2, 3]]))
    assert "hidden" not in banner(start(load_project(tmp_path / "a.cadesk")))


def test_one_click_turns_answers_into_abundances(start, tmp_path):
    random = np.random.default_rng(0)
    counts = random.integers(1, 6, (32, 9)) * (random.random((32, 9)) < 0.5)
    counts[:, 0] = random.integers(1, 4, 32)
    labelled(counts).replace(0, np.nan).to_csv(tmp_path / "fish.csv")
    user = start()
    user.open(tmp_path / "fish.csv")
    user.click("They are abundances")
    np.testing.assert_allclose(user.session.result.eigenvalues, ca_inertias(counts))
    user.press("Ctrl+Z")
    assert (user.session.analysis.spec.method, "abundances" in banner(user)) == ("mca", True)


def test_distance_scaling_offers_zeros_for_empty_cells(start, tmp_path):
    (tmp_path / "a.csv").write_text(as_text(ROWS).replace(",8,", ",,"))
    user = start()
    user.when_asked(tmp_path / "a.csv")
    user.menu("File", "Import a table")
    user.choose("Analysis", "Distance scaling")
    user.click("Import")
    user.click("Empty cells are zeros")
    np.testing.assert_allclose(user.session.result.eigenvalues, ca_inertias(np.where(COUNTS == 8, 0, COUNTS)))
    assert user.control("Empty cells").currentText() == "Are zeros"


def test_the_preview_can_bring_back_a_skipped_row(start, tmp_path):
    (tmp_path / "a.csv").write_text(
        as_text([ROWS[0], ["", 1, 2, 3], ["Oak", 4, 1, 2], ["Elm", 1, 5, 2], ["Ash", 3, 3, 9]])
    )
    user = start()
    user.when_asked(tmp_path / "a.csv")
    user.menu("File", "Import a table")
    assert user.control("Skip below them").currentText() == "Detected: 1 row"
    user.choose("Skip below them", "Nothing")
    user.click("Import")
    assert user.session.table.height == 4


def test_an_spss_file_in_another_encoding_opens_the_preview(start, tmp_path):
    path = tmp_path / "a.sav"
    frame = pd.DataFrame({"q": [1.0, 2, 1, 2], "r": [1.0, 1, 2, 2]})
    pyreadstat.write_sav(frame, path, variable_value_labels={"q": {1: "XXXXXX", 2: "No"}})
    path.write_bytes(path.read_bytes().replace(b"XXXXXX", "Иногда".encode("cp1251")))
    user = start()
    user.open(path)
    user.choose("Encoding", "Cyrillic")
    user.click("Import")
    assert user.cells[1][0] == "Иногда"
