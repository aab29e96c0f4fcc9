"""The options that the papers add to scales and incomplete tables, reached in the window and saved."""

import numpy as np

from tests.support import labelled, project_of, survey, table


def reopened(start, user, path):
    user.when_asked(path)
    user.press("Ctrl+S")
    again = start()
    again.open(path)
    assert again.session.analysis.spec == user.session.analysis.spec
    return again


def notes(user):
    return " ".join(note.text for note in user.session.result.notes)


def test_a_correlated_component_and_a_score_for_missing(start, tmp_path):
    user = start(project_of(survey(gaps=0.1).to_csv(index=False), method="scaling"))
    user.choose("If one is missing", "Give it its own score")
    user.press("Ctrl+K")
    user.click("Correlated")
    assert "repeats the first" in user.dialog.preview.banner.text.text()
    user.click("Tie")
    user.pick("Categories", "q1=a", "q1=b")
    user.choose("Holds on", "Holds on component 2 only")
    user.click("OK")
    again = reopened(start, user, tmp_path / "scale.cadesk")
    assert "Component 2 correlates with the first" in notes(again)
    assert "q2=(missing)" in again.session.result.points["columns"].categories.labels


def test_the_margins_and_the_start_of_an_incomplete_table(start, tmp_path):
    counts = labelled(np.random.default_rng(3).integers(5, 90, (6, 6))).to_csv()
    project = project_of(counts, excluded_cells="diagonal")
    user = start(project.add_table(table(counts)))
    user.session.show_item(project.selected)
    user.settle()
    user.click("More analysis options")
    user.choose("Weigh by", "Observed margins")
    assert "margins of the other cells" in notes(user)
    user.nudge("Fill gaps from", 1)
    user.click("Use those margins")
    user.choose("Starting from", "test (2)")
    assert "started from their values in “test (2)”" in notes(reopened(start, user, tmp_path / "gaps.cadesk"))
