"""A method that is only declared and listed gets everything else."""

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import cadesk
from cadesk.analyses.registry import METHODS
from cadesk.cli import main
from tests.analyses.new_method import LogRatioAnalysis
from tests.support import EXAMPLES, frame, run

HEALTH = frame("mental_health")


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    monkeypatch.setitem(METHODS, "log_ratio", LogRatioAnalysis())


def test_it_reads_counts_as_correspondence_analysis_does():
    plain = run(HEALTH.drop("Mild"), "log_ratio")
    result = run(HEALTH.assign(Total=HEALTH.sum(axis=1)), "log_ratio", left_out_rows=["Mild"])
    assert result["eigenvalues"] == pytest.approx(plain["eigenvalues"])
    cases = HEALTH.stack().rename_axis(["a", "b"]).rename("n").reset_index()
    crossed = run(cases, "log_ratio", cross={"rows": ["a"], "columns": ["b"], "weight": "n"})
    assert crossed["eigenvalues"] == pytest.approx(run(HEALTH, "log_ratio")["eigenvalues"])


def test_it_refuses_what_it_would_ignore():
    with pytest.raises(cadesk.InputError, match="unknown key “row_constraints”"):
        run(HEALTH, "log_ratio", row_constraints=[])
    with pytest.raises(cadesk.InputError, match="a count in every cell"):
        run(HEALTH.mask(np.eye(4, 6, dtype=bool)), "log_ratio", empty_cells="excluded")


def test_its_own_part_reaches_the_tables_the_json_the_summary_and_the_report(tmp_path):
    results = cadesk.analyse(HEALTH, "log_ratio", cluster="rows")
    assert results.table("Farthest row").loc["Well", "Axis 1"] == results.to_dict()["farthest"]
    assert "Well lies farthest out." in results.to_dict()["summary"]
    saved, report = str(tmp_path / "a.cadesk"), tmp_path / "a.xlsx"
    assert (
        main(["analyse", str(EXAMPLES / "mental_health.csv"), "--method", "log_ratio", "--save", saved]) == 0
    )
    assert main(["analyse", saved, "--export", str(report)]) == 0
    assert "Farthest row" in CalamineWorkbook.from_path(report).sheet_names
