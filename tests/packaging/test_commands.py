"""The steps that call on another tool: signing, Windows' Python and hdiutil."""

import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

from macos.dmg import RETRY_PAUSES_SECONDS, run_patiently
from product import ROOT
from windows import signing
from windows.elsewhere import run_in_windows, within_checkout
from windows.setup import make_setup

# Adds a mark to the file, and fails until that has as many as the second argument says.
MARKING = """
import pathlib, sys
file = pathlib.Path(sys.argv[1])
file.write_text(file.read_text() + "x")
sys.exit(len(file.read_text()) < int(sys.argv[2]))
"""


@pytest.fixture
def tool(tmp_path: Path) -> Path:
    (tmp_path / "a tool.py").write_text(MARKING)
    return tmp_path / "a tool.py"


@pytest.fixture
def file(tmp_path: Path) -> Path:
    (tmp_path / "R&D $HOME é.exe").touch()
    return tmp_path / "R&D $HOME é.exe"


def test_the_signing_command_gets_the_file_whatever_its_name(tool, file, monkeypatch) -> None:
    monkeypatch.setenv("CADESK_SIGN_COMMAND", f'"{sys.executable}" "{tool}" {{file}} 1')
    signing.sign(file)
    assert file.read_text() == "x"


def test_a_failed_signing_stops_the_build_and_does_not_show_the_command(tool, file, monkeypatch) -> None:
    monkeypatch.setenv("CADESK_SIGN_COMMAND", f'"{sys.executable}" "{tool}" {{file}} 2 --password=secret')
    with pytest.raises(SystemExit, match="exited with 1") as stopped:
        signing.sign(file)
    assert (file.read_text(), "secret" in str(stopped.value)) == ("x", False)


def test_a_signing_command_that_names_no_file_is_refused(file, monkeypatch) -> None:
    monkeypatch.setenv("CADESK_SIGN_COMMAND", "exit 0")
    with pytest.raises(SystemExit, match="where the file to sign belongs"):
        signing.sign(file)


def test_a_busy_disk_image_is_tried_again_but_not_for_ever(tool, file, monkeypatch) -> None:
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)
    run_patiently(sys.executable, "-S", tool, file, "3")
    assert file.read_text() == "xxx"
    with pytest.raises(subprocess.CalledProcessError):
        run_patiently(sys.executable, "-S", tool, file, "99")
    assert len(file.read_text()) == 3 + len(RETRY_PAUSES_SECONDS) + 1


def test_a_folder_that_is_no_windows_program_is_not_packed(tmp_path: Path) -> None:
    with pytest.raises(SystemExit, match=r"it has no cadesk\.exe"):
        make_setup(tmp_path, tmp_path / "cadesk.ico", tmp_path)


@pytest.mark.skipif(sys.platform == "win32", reason="this Python is the right one")
def test_the_python_of_another_system_is_refused(capfd) -> None:
    with pytest.raises(SystemExit):
        run_in_windows(shlex.quote(sys.executable), "installer", "--help")
    assert "must start a Python for Windows" in capfd.readouterr().err


def test_windows_python_is_given_only_files_of_the_checkout() -> None:
    assert within_checkout(ROOT / "dist" / "older.exe") == "dist/older.exe"
    with pytest.raises(SystemExit, match=r"Put older\.exe inside"):
        within_checkout(ROOT.parent / "older.exe")
