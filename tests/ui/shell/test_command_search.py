import pytest

from cadesk.ui.shell.command_search import findables, matching
from tests.support import example, project_of


def search(user, words):
    user.press("Ctrl+Shift+P")
    user.type(words)


@pytest.mark.parametrize(
    "words, name",
    [
        ("arch", "Detrended"),
        ("CATPCA", "Categorical PCA"),
        ("canoco", "Canonical"),
        ("waves", "waves"),
        ("word", "report"),
        ("color by", "Colour by"),
        ("eigenvalues", "Scree"),
        ("seriation", "Ordered table"),
        ("segments", "Cluster"),
    ],
)
def test_users_words_find_the_command(start, words, name):
    user = start(example("Breakfast"))
    found = matching(words, findables(user.window.panes, user.window.menuBar().actions()))
    assert any(name.casefold() in one.name.casefold() for one in found[:4]), [one.name for one in found]


def test_a_command_runs_and_a_folded_option_is_brought_out(start):
    user = start(project_of())
    search(user, "duplicate\n")
    assert len(user.session.project.analyses) == 2
    search(user, "least contrib\n")
    assert user.control("Least contribution").hasFocus()
    search(user, "residuals plots\n")
    assert user.window.panes.plots.kind.title == "Residuals"
    search(user, "columns result\n")
    assert user.window.panes.results.view.sheet.corner == "Columns"


def test_it_says_when_nothing_is_found_and_runs_nothing_that_is_greyed(start):
    user = start(project_of())
    search(user, "<b>zebra\n")
    assert user.dialog.outcome.text().startswith("Nothing here")
    user.fill("Command", "tie together\n")
    assert user.dialog.outcome.text().startswith("Greyed commands")
    assert not user.session.analysis.spec.row_constraints
