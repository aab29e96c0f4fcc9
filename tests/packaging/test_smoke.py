"""The smoke test must cover what cadesk offers, and be able to fail."""

import sys
from pathlib import Path

import pytest

from cadesk.cli.analyse import EXPORT_EXTENSIONS
from cadesk.formats.reading.reader import read_table
from cadesk.ui.importing.importer import TABLE_PATTERNS
from smoke.commands import EXPORT_MARKS, agrees, imported_modules
from smoke.program import Program, bare_environment
from smoke.samples import TABLE, WRITERS
from tests.support import cells


def test_every_format_on_offer_is_tried() -> None:
    assert {f"*{extension}" for extension in WRITERS} == set(TABLE_PATTERNS.split())
    assert set(EXPORT_MARKS) == set(EXPORT_EXTENSIONS)


@pytest.mark.parametrize("extension", WRITERS)
def test_each_sample_holds_the_counts(extension: str, tmp_path: Path) -> None:
    WRITERS[extension](tmp_path / f"sample{extension}")
    read = cells(read_table(tmp_path / f"sample{extension}").table)
    assert [line[1:] for line in read] == [list(map(str, line[1:])) for line in TABLE]


def test_answers_may_differ_by_rounding_only() -> None:
    assert agrees({"values": [0.1 + 0.2, None]}, {"values": [0.3, None]})
    assert not agrees({"values": [0.3]}, {"values": [0.3001]})
    assert not agrees({"values": [0.3]}, {"values": [0.3, 0.1]})
    assert not agrees({"values": []}, None)


def test_imports_inside_functions_are_found() -> None:
    source = """
import json
if sys.platform == "win32":
    import msvcrt
def solve(sparse):
    from scipy import stats
    if sparse:
        from scipy.sparse.linalg import svds
"""
    assert imported_modules(source) == {"json", "scipy", "scipy.stats", "scipy.sparse.linalg"}


def test_a_failing_program_fails_the_check(tmp_path: Path) -> None:
    program = Program((sys.executable, "-c"), tmp_path, bare_environment(tmp_path))
    with pytest.raises(SystemExit, match="no_such_module"):
        program.output("import no_such_module")
