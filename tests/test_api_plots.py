"""Plots from Python, and Office and statistical files from the command line. Each starts Qt by itself."""

import subprocess
import sys

import pytest

import cadesk
from tests.support import EXAMPLES, frame

DRAWING = """
import sys, cadesk, pandas
result = cadesk.analyse(pandas.read_csv(sys.argv[1], index_col=0))
assert not {"PySide6", "docx", "pptx"} & set(sys.modules)
svg = result.plot(axes=(1, 3), title="A <b> map")._repr_svg_()
assert svg.startswith("<svg") and ">Impaired<" in svg and "Axis 3" in svg and "A &lt;b&gt; map" in svg
assert "Axis 1 sets" in result._repr_html_() and "<img" in result._repr_html_()
assert result.plot("Scree")._repr_png_().startswith(b"\\x89PNG")
result.plot().save(sys.argv[2])
"""


def test_a_map_is_drawn_for_a_notebook_and_saved(tmp_path):
    subprocess.run(
        [sys.executable, "-c", DRAWING, EXAMPLES / "mental_health.csv", tmp_path / "a.pdf"], check=True
    )
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_plot_that_cannot_be_drawn_says_why(tmp_path):
    result = cadesk.analyse(frame("mental_health"))
    assert result.plot_names[0] == "Map"
    assert result.summary == result.to_dict()["summary"]
    with pytest.raises(KeyError, match="plot_names"):
        result.plot("Tree")
    for options, reason in (({"axes": (1, 4)}, "from 1 to 3"), ({"scaling": "x"}, "row_principal")):
        with pytest.raises(cadesk.InputError, match=reason):
            result.plot(**options)
    with pytest.raises(cadesk.InputError, match="use one of"):
        result.plot().save(tmp_path / "a.gif")


def test_the_command_line_exports_office_and_statistical_files(tmp_path):
    starts = {"docx": b"PK", "pptx": b"PK", "sav": b"$FL2", "dta": b"<stata_dta>"}
    flags = [f"--export={tmp_path / f'a.{extension}'}" for extension in starts]
    subprocess.run([sys.executable, "-m", "cadesk", "analyse", EXAMPLES / "crime.csv", *flags], check=True)
    assert all(
        (tmp_path / f"a.{extension}").read_bytes().startswith(start) for extension, start in starts.items()
    )
