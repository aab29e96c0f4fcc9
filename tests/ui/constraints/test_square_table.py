"""From a table of fathers' and sons' occupations to the simplest constraints that it allows, and a figure."""

import numpy as np
import pandas as pd
import pytest

from cadesk.ui.widgets.item_lists import items
from tests import populations
from tests.support import project_of

CLASSES = ["Professional", "Managerial", "Skilled", "Clerical", "Semi-skilled", "Unskilled"]


@pytest.fixture
def mobility():
    """Rows and columns have one set of scores, in which the first two classes are alike."""
    random = np.random.default_rng(2)
    shares = populations.with_one_score(random, (6, 6), is_tied=True)
    return pd.DataFrame(populations.counts_from(random, shares, 20_000).to_numpy(), CLASSES, CLASSES).to_csv()


def first_lines(view):
    return [item.text().split("\n")[0] for item in items(view)]


def test_a_mobility_table_becomes_a_simple_tested_figure(start, mobility, tmp_path):
    (tmp_path / "mobility.csv").write_text(mobility)
    user = start()
    user.open(tmp_path / "mobility.csv")
    user.press("Ctrl+K")
    user.click("Simplify")
    assert set(first_lines(user.dialog.list)) == {
        "Rows: Professional = Managerial",
        "One score as row and as column",
    }
    assert "from 25 fitted numbers to 10" in user.dialog.simplifier.banner.text.text()
    assert "chosen from the data" in user.dialog.preview.banner.text.text()
    user.click("OK")
    user.page("How sure")
    tests = user.control("Tests").sheet
    statistic, df, p_value = tests.values[tests.rows.index("All that the constraints lose"), :3]
    assert (df, p_value > 0.05, statistic > 0) == (15, True, True)
    rows, columns = user.session.result.active
    np.testing.assert_array_equal(rows.principal[:, :3], columns.principal[:, :3])
    user.click("Export figure")
    user.when_asked(tmp_path / "map.svg")
    user.click("Save…")
    assert "Semi-skilled" in (tmp_path / "map.svg").read_text(encoding="utf-8")
    user.when_asked(tmp_path / "mobility.cadesk")
    user.press("Ctrl+S")
    again = start()
    again.open(tmp_path / "mobility.cadesk")
    assert again.session.analysis.spec == user.session.analysis.spec
    assert any("chosen from the data" in note.text for note in again.session.result.notes)
    user.session.document.undo()
    assert not user.session.analysis.spec.row_constraints


def test_the_builder_says_everywhere_which_side_is_meant(start, mobility):
    user = start(project_of(mobility))
    user.press("Ctrl+K")
    assert all(
        text.startswith(("Rows: ", "Columns: ", "One score"))
        for text in first_lines(user.control("Suggestions"))
    )
    assert user.dialog.preview.scores.sheet.rows[2::6] == ["Skilled (row)", "Skilled (column)"]
    user.click("Columns")
    user.click("Tie")
    user.pick("Categories", "Skilled (column)", "Clerical (column)")
    user.click("Equation")
    user.type("Semi-sk\t = Unskilled")
    user.click("Rows")
    user.click("Equation")
    user.type("Semi-skilled = Unskilled")
    assert first_lines(user.dialog.list) == [
        "Columns: Skilled = Clerical",
        'Columns: "Semi-skilled" - Unskilled = 0',
        'Rows: "Semi-skilled" - Unskilled = 0',
    ]
    user.click("Simplify")
    assert "already rejects" in user.dialog.simplifier.banner.text.text()


def test_what_simplify_found_follows_a_renamed_category(start, mobility):
    user = start(project_of(mobility))
    user.press("Ctrl+K")
    user.click("Simplify")
    user.click("OK")
    headline = user.headline
    for row, column in ((1, 0), (0, 1)):
        user.cell(row, column)
        user.type("Higher\n")
    assert user.control("Rows: Higher = Managerial").isChecked()
    assert user.headline == headline.replace("Professional", "Higher")
    assert not any("by position" in note.text for note in user.session.result.notes)


def test_stopping_simplify_changes_nothing(start, mobility):
    user = start(project_of(mobility))
    user.press("Ctrl+K")
    simplifier = user.dialog.simplifier
    simplifier.button.click()  # with no turn of the event loop, so that the answer cannot land first
    user.click("Stop")
    assert (first_lines(user.dialog.list), simplifier.button.isEnabled()) == ([], True)
