"""Each way in loads only what it needs, which is what keeps starting quick."""

import subprocess
import sys

import pytest

import cadesk
from tests.processes import ROOT


@pytest.mark.parametrize(
    ("module", "unneeded"),
    [
        ("cadesk.cli", {"numpy", "PySide6"}),
        ("cadesk.cli.analyse", {"scipy", "pandas", "PySide6", "cadesk.figures.catalogue"}),
        ("cadesk.ui.app", {"scipy", "pandas", "cadesk.api", "cadesk.ui.shell.dialogs"}),
    ],
)
def test_starting_leaves_out_what_is_needed_only_later(module, unneeded):
    command = [sys.executable, "-c", f"import sys, {module}; print(*sys.modules)"]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert module in loaded
    assert not unneeded & set(loaded)


def test_the_public_names_are_listed_and_no_others_are_made_up():
    assert set(cadesk.__all__) <= set(dir(cadesk))
    assert all(getattr(cadesk, name) for name in cadesk.__all__)
    assert not hasattr(cadesk, "Plot")
