from pathlib import Path

import pytest
from packaging.version import Version

from floors import floors, oldest_pins

ROOT = Path(__file__).parents[2]
PYPROJECT = """
[build-system]
requires = ["hatchling>=1.24"]
[project]
dependencies = ["XlsxWriter>=3.2,<4", "PySide6-Essentials==6.12.1"]
"""


def test_floors_replace_the_pins_of_the_same_packages_however_they_are_spelled():
    pins = "hatchling==1.33.0\nPySide6_Essentials==6.12.1\npytest==9.2.0\nxlsxwriter==3.3.6\n"
    assert oldest_pins(PYPROJECT, pins).split() == [
        "hatchling==1.24",
        "xlsxwriter==3.2",
        "pyside6-essentials==6.12.1",
        "pytest==9.2.0",
    ]


def test_a_requirement_with_no_floor_is_named():
    with pytest.raises(ValueError, match="“XlsxWriter<4”"):
        floors(PYPROJECT.replace(">=3.2,", ""))


def test_every_requirement_is_pinned_at_or_above_its_floor():
    lines = (ROOT / "packaging" / "requirements.txt").read_text(encoding="utf-8").lower().splitlines()
    pins = dict(line.replace("_", "-").split("==", 1) for line in lines if "==" in line)
    lowest = floors((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    assert [name for name, floor in lowest.items() if Version(pins[name]) < Version(floor)] == []
