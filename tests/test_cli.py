import csv
import json
import os
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest
import xlsxwriter

from cadesk.cli import main
from tests.support import COLUMN_FIVE, HEALTH_CSV

AWKWARD = ",=1+1,<b>x,R&D\n@a,20,5,5\nb,5,15,10\nc,2,8,30\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "health.csv").write_text(HEALTH_CSV, encoding="utf-8")
    return tmp_path


def without_display(*arguments):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    return subprocess.run(
        [sys.executable, "-m", "cadesk", *arguments],
        env=environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def test_the_summary_is_readable(folder, capsys):
    (folder / "spec.json").write_text(json.dumps({"method": "ca", **COLUMN_FIVE}))
    assert main(["analyse", "health.csv", "--spec", "spec.json"]) == 0
    printed = capsys.readouterr().out
    assert all(
        words in printed for words in ("Keeps 90.5%", "0.158", "Mild = Moderate", "A to F evenly spaced")
    )


def test_a_saved_project_takes_its_covariates_along(folder, capsys):
    (folder / "dose.csv").write_text("label,dose\nImpaired,9\nWell,1\nMild,2\nModerate,4\n")
    (folder / "spec.json").write_text(
        json.dumps({"method": "ca", "row_constraints": [{"kind": "explain", "table": "dose.csv"}]})
    )
    main(["analyse", "health.csv", "--spec", "spec.json", "--json", "--save", "a.cadesk"])
    first = json.loads(capsys.readouterr().out)
    (folder / "dose.csv").unlink()
    main(["analyse", "a.cadesk", "--json"])
    assert json.loads(capsys.readouterr().out) == first
    assert first["row_covariates"]["labels"] == ["dose"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["nowhere.csv"], "nowhere.csv"),
        (["health.csv", "--method", "magic"], "magic"),
        (["health.csv", "--spec", "health.csv"], "not valid JSON"),
        (["health.csv", "--export", "a.doc"], "a.doc"),
        (["health.csv", "--export", "health.csv"], "is the input"),
        (["health.csv", "--save", "no/such/a.cadesk"], "could not be written"),
        (["health.csv", "--analysis", "Other"], "Other"),
        (["health.csv", "--encoding", "klingon"], "klingon"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(arguments, named, capsys):
    assert main(["analyse", *arguments]) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n"), named in output.err) == ("", 1, True)


def test_every_export_works_without_a_display_and_keeps_text_as_text(folder):
    (folder / "t.csv").write_text(AWKWARD)
    done = without_display(
        "analyse", "t.csv", *(f"--export=a.{kind}" for kind in ("html", "xlsx", "csv", "svg", "pdf", "png"))
    )
    assert done.returncode == 0, done.stderr
    assert {"=1+1", "<b>x", "R&D"} <= {node.text for node in ElementTree.parse(folder / "a.svg").iter()}
    page = (folder / "a.html").read_text(encoding="utf-8")
    assert ("&lt;b&gt;x" in page, "<b>x" in page) == (True, False)
    with (folder / "a.csv").open(encoding="utf-8-sig") as stream:
        assert [line[1] for line in csv.reader(stream)] == ["Label", "'@a", "b", "c", "'=1+1", "<b>x", "R&D"]
    with zipfile.ZipFile(folder / "a.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
        assert b"=1+1" in book.read("xl/sharedStrings.xml")
    assert ((folder / "a.pdf").read_bytes()[:4], (folder / "a.png").read_bytes()[1:4]) == (b"%PDF", b"PNG")


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="other systems always have a display")
def test_without_a_display_the_window_points_to_analyse():
    done = without_display()
    assert (done.returncode, "cadesk analyse" in done.stdout) == (0, True)


def test_a_spec_can_name_another_sheet_and_rows_can_be_skipped(folder, capsys):
    sheets = {
        "Counts": [["", "x", "y"], ["pilot", 1, 90], ["a", 20, 5], ["b", 5, 15], ["c", 2, 8]],
        "Doses": [["", "dose"], ["a", 1], ["b", 2], ["c", 4]],
    }
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    spec = {"method": "ca", "row_constraints": [{"kind": "explain", "table": "Doses"}]}
    (folder / "spec.json").write_text(json.dumps(spec))
    assert main(["analyse", "book.xlsx", "--skip-rows", "1", "--spec", "spec.json", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["rows"]["labels"], result["row_covariates"]["labels"]) == (["a", "b", "c"], ["dose"])
