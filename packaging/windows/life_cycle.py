"""The checks of `dev.py try-windows`. They run in Windows' Python, and leave cadesk uninstalled."""

import hashlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings

from cadesk.bundled import RESOURCES
from product import CONTENTS_FOLDER, PROJECT_EXTENSION, VERSION
from smoke.commands import check_commands
from smoke.program import PATIENCE_SECONDS, Program, bare_environment, passed, require
from smoke.screen import ending, wait_for
from smoke.window import check_window

assert sys.platform == "win32"
from windows import desktop  # noqa: E402

_STILL_RUNNING = 3
_INSTALLING_SECONDS = 900

# The checksum of each file, by its place in the folder.
Contents = dict[Path, str]


def _contents(place: Path) -> Contents:
    files = (path for path in place.rglob("*") if path.is_file())
    return {path.relative_to(place): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def _install(setup: Path, place: Path | None = None) -> int:
    where = f" /D={place}" if place else ""  # NSIS takes it without quotes, even with spaces
    return subprocess.call(f'"{setup}" /S{where}', timeout=_INSTALLING_SECONDS)


def _is_listed() -> bool:
    return desktop.value(desktop.UNINSTALL_KEY, "DisplayName") is not None


def _uninstall() -> None:
    subprocess.call(desktop.value(desktop.UNINSTALL_KEY, "QuietUninstallString") or "")
    # The uninstaller returns at once, and carries on from a copy of itself.
    wait_for(lambda: not _is_listed(), "Windows should stop listing cadesk.")
    require(not desktop.SHORTCUT.exists(), "The Start menu entry should be gone.")
    require(desktop.value(desktop.FILE_TYPE_KEY) is None, "The file type should be gone.")


def _command_line(place: Path, folder: Path) -> Program:
    return Program((str(place / "cadesk-cli.exe"),), folder, bare_environment(folder))


def _project_saved_by(program: Program, name: str) -> Path:
    project = program.folder / f"{name}{PROJECT_EXTENSION}"
    program.output("analyse", str(RESOURCES / "examples" / "crime.csv"), "--save", str(project))
    return project


@contextmanager
def _opened(project: Path) -> Iterator[None]:
    """As by a double click. Afterwards the window is closed as a user would close it."""
    command = desktop.opening_command(project)
    with ending(subprocess.Popen(command, env=bare_environment(project.parent))) as process:
        wait_for(lambda: desktop.windows_titled(project.stem), f"{command} should open the project.")
        yield
        desktop.close(desktop.windows_titled(project.stem))
        require(process.wait(PATIENCE_SECONDS) == 0, "The program should quit with 0.")


def _has_ended(executable: Path) -> bool:
    """Windows refuses to open a running program for writing."""
    try:
        executable.open("ab").close()
    except PermissionError:
        return False
    return True


def _check_start_menu(place: Path) -> None:
    others = desktop.windows_titled("cadesk")
    desktop.start_from_menu()
    desktop.close(wait_for(lambda: desktop.windows_titled("Untitled") - others, "The entry should start it."))
    wait_for(lambda: _has_ended(place / "cadesk.exe"), "The program should quit.")
    passed("the Start menu entry opens the window")


def _check_first_installation(setup: Path, folder: Path) -> Contents:
    place = desktop.DEFAULT_PLACE
    require(b'level="asInvoker"' in setup.read_bytes(), "The installer should ask for no administrator.")
    require(_install(setup) == 0, "Installing should succeed.")
    require(desktop.value(desktop.UNINSTALL_KEY, "DisplayVersion") == VERSION, "Windows should list it.")
    require(not desktop.is_known_to_the_machine(), "The machine's registry should be untouched.")
    contents = _contents(place)
    passed(f"installs {len(contents)} files for one user")
    _check_start_menu(place)
    program = _command_line(place, folder)
    with _opened(_project_saved_by(program, "Enquête à Łódź & co")):
        passed("the registered command opens a project from a path with spaces and accents")
    check_commands(program)
    check_window(program)
    _uninstall()
    require(not place.exists(), "The folder should be gone.")
    require(desktop.value(desktop.EXTENSION_KEY) is None, "The association should be gone.")
    passed("uninstalling leaves no file, Start menu entry or file type")
    return contents


def _check_refusals(setup: Path, place: Path, project: Path) -> None:
    before = _contents(place)
    with _opened(project):
        require(_install(setup) == _STILL_RUNNING, "An upgrade should stop while cadesk runs.")
        # With _?= the uninstaller runs where it is, so that its exit code can be seen.
        removing = subprocess.call(f'"{place / "uninstall.exe"}" /S _?={place}', timeout=PATIENCE_SECONDS)
        require(removing == _STILL_RUNNING, "Uninstalling should stop while cadesk runs.")
    require(_contents(place) == before and _is_listed(), "Nothing should have changed.")
    passed("upgrading and uninstalling change nothing while cadesk is running")


def _check_upgrade(setup: Path, older: Path, fresh: Contents, folder: Path) -> None:
    place = folder / "Mes programmes" / "cadesk"  # not the default, so that the upgrade has to find it
    require(_install(older, place) == 0, "Installing the older version should succeed.")
    project = _project_saved_by(_command_line(place, folder), "Année dernière")
    project = project.rename(place / project.name)
    (place / CONTENTS_FOLDER / "obsolete.dll").touch()
    _check_refusals(setup, place, project)
    require(_install(setup) == 0, "Upgrading should succeed.")
    upgraded = _contents(place)
    require(upgraded.pop(Path(project.name), None), "The user's file should stay.")
    require(upgraded == fresh, "The files should be those of a first installation.")
    with _opened(project):
        passed("upgrades in place, keeps no file of the older version, and opens a project that it saved")
    desktop.give_extension_to("another.program")
    _uninstall()
    owner = desktop.value(desktop.EXTENSION_KEY)
    require(owner == "another.program", "Another program's association should stay.")
    desktop.forget_extension()
    require(list(place.iterdir()) == [project], "Only the user's file should be left.")
    passed("uninstalling spares a user's file in the folder, and another program's association")


def check_life_cycle(setup: Path, older: Path) -> None:
    is_taken = _is_listed() or desktop.value(desktop.EXTENSION_KEY) or desktop.DEFAULT_PLACE.exists()
    require(not is_taken, "cadesk should not be installed for this user, since the trial would remove it.")
    settings = QSettings("cadesk", "cadesk")
    recent = settings.value("recent", [])
    with tempfile.TemporaryDirectory(prefix="cadesk été ") as folder:
        try:
            fresh = _check_first_installation(setup, Path(folder))
            _check_upgrade(setup, older, fresh, Path(folder))
        finally:
            settings.setValue("recent", recent)
            if _is_listed():
                _uninstall()
