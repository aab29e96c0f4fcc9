"""What `cadesk analyse` prints where the system's own encoding is not UTF-8, as on Windows."""

import json
import os
import subprocess
import sys

import pytest

from tests.processes import ROOT

LABELS = ["Łódź", "京都", "Zürich"]


def start(path, *options, code_page="utf-8"):
    return subprocess.Popen(
        [sys.executable, "-m", "cadesk", "analyse", path, *options],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": code_page, "PYTHONUTF8": "0"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


@pytest.fixture
def towns(tmp_path):
    path = tmp_path / "Města.csv"
    path.write_text(",x,y,z\n{},9,2,4\n{},3,8,4\n{},1,2,9\n".format(*LABELS), encoding="utf-8")
    return path


def test_the_summary_is_utf_8_in_a_code_page_that_lacks_its_signs(towns):
    printed, complaints = start(towns, code_page="cp437").communicate()
    assert (complaints, "Města" in printed.decode() or LABELS[0] in printed.decode()) == (b"", True)


def test_json_keeps_every_label_in_a_legacy_code_page(towns):
    printed, _ = start(towns, "--json", code_page="cp1252").communicate()
    assert json.loads(printed.decode())["rows"]["labels"] == LABELS


def test_a_refusal_names_the_file_in_a_legacy_code_page(tmp_path):
    process = start(tmp_path / "京都.csv", code_page="cp850")
    _, complaints = process.communicate()
    assert (process.returncode, "“京都.csv”" in complaints.decode()) == (2, True)


@pytest.mark.parametrize("rows", [3, 2000], ids=["short", "longer than the pipe"])
def test_a_reader_that_stops_early_causes_no_complaint(tmp_path, rows):
    """As `more` does. Windows then reports an invalid argument, and not a broken pipe."""
    lines = [f"r{row},{1 + row % 7},{1 + row % 5},{1 + row % 3}" for row in range(rows)]
    (tmp_path / "table.csv").write_text("\n".join([",x,y,z", *lines]))
    with start(tmp_path / "table.csv", "--json") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
