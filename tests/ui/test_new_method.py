import pytest

from cadesk.analyses.registry import METHODS
from cadesk.figures.catalogue import figure_kinds
from tests.analyses.new_method import FarthestRow, LogRatioAnalysis
from tests.support import project_of


def test_a_method_that_is_only_listed_works_in_the_window(start, monkeypatch):
    monkeypatch.setitem(METHODS, "log_ratio", LogRatioAnalysis())
    user = start(project_of())
    user.menu("Analysis", "New analysis", "Log-ratio analysis")
    before = user.session.result
    user.click("Flip across")
    assert user.session.result.required(FarthestRow).scores[0] == pytest.approx(
        -before.required(FarthestRow).scores[0]
    )
    user.nudge("Add to each cell", 3)
    assert user.session.result.eigenvalues[0] < before.eigenvalues[0]
    assert [bool(user.plot(kind.title).layers) for kind in figure_kinds(user.session.result)] == [True] * 5
    for page in ("Variables", "Compare", "How sure", "Notes", "Results"):
        user.page(page)
    user.pick("Result tables", "Farthest row")
    assert user.control("Result table").sheet.rows == ["Well"]
