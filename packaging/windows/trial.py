"""Install, upgrade and uninstall under Wine, with a stand-in: Linux cannot freeze a Windows program."""

import os
import subprocess
import tempfile
from pathlib import Path

from icons import write_icons
from product import CONTENTS_FOLDER, PROJECT_EXTENSION
from smoke.program import PATIENCE_SECONDS, passed, require
from smoke.screen import virtual_display, wait_for
from windows.setup import SCRIPT, compile_script, make_setup

_CLASSES = r"HKCU\Software\Classes"
_UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\cadesk"
_STILL_RUNNING = 3
# Not the default place, so that an upgrade has to find it.
_CHOSEN_FOLDER = r"C:\My programs\cadesk"


class Wine:
    def __init__(self, prefix: Path, display: str) -> None:
        self.drive = prefix / "drive_c"
        self._environment = os.environ | {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",  # no downloads, no host menu entries
            "DISPLAY": display,
        }

    def run(self, *command: str | Path) -> tuple[int, str]:
        # A file, since Wine's services would keep a pipe open.
        with tempfile.TemporaryFile("w+", errors="replace") as output:
            code = subprocess.call(
                ["wine", *command],
                env=self._environment,
                stdout=output,
                stderr=subprocess.DEVNULL,
                timeout=PATIENCE_SECONDS * 3,
            )
            output.seek(0)
            return code, output.read()

    def run_line(self, line: str) -> int:
        """As typed at a Windows prompt, whose quoting the registry's commands and NSIS's /D rely on."""
        (self.drive / "line.bat").write_text(f"@{line}\r\n")
        return self.run("cmd", "/c", r"C:\line.bat")[0]

    def value(self, key: str, name: str = "") -> str | None:
        code, output = self.run("reg", "query", key, *(("/v", name) if name else ("/ve",)))
        return None if code else output.partition("REG_SZ")[2].strip()

    def path(self, windows_path: str) -> Path:
        return self.drive / windows_path.removeprefix("C:\\").replace("\\", "/")

    def started(self, line: str) -> str:
        """What the stand-in notes when the line starts it."""
        note = self.drive / "started"
        note.unlink(missing_ok=True)
        self.run_line(line)
        wait_for(note.exists, f"{line} should start the program.")
        return note.read_text()

    def shortcuts(self) -> list[Path]:
        return list(
            self.drive.glob("users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/cadesk.lnk")
        )

    def stop(self) -> None:
        """The server of this prefix only."""
        for option in ("--kill", "--wait"):
            subprocess.call(["wineserver", option], env=self._environment)


def _setup_of(version: str, folder: Path, target: str = "amd64-unicode") -> Path:
    payload = folder / f"payload-{version}"
    (payload / CONTENTS_FOLDER / "deep").mkdir(parents=True)
    (payload / CONTENTS_FOLDER / "deep" / f"library-{version}.dll").write_text(version)
    for name in ("cadesk.exe", "cadesk-cli.exe"):
        compile_script(SCRIPT.with_name("stand_in.nsi"), OUTPUT=payload / name, VERSION=version)
    return make_setup(payload, folder / "cadesk.ico", folder, version, target)


def _check_installed(wine: Wine, version: str) -> Path:
    require(wine.value(_UNINSTALL_KEY, "DisplayVersion") == version, f"Windows should list {version}.")
    place = wine.path(wine.value(_UNINSTALL_KEY, "InstallLocation") or "")
    libraries = [path.name for path in place.rglob("*.dll")]
    require(libraries == [f"library-{version}.dll"], f"Only {version} should be there: {libraries}")
    require(len(wine.shortcuts()) == 1, "There should be one Start menu entry.")
    shortcut = "C:\\" + str(wine.shortcuts()[0].relative_to(wine.drive)).replace("/", "\\")
    require(wine.started(f'start "" "{shortcut}"').startswith(version), "The entry should start cadesk.")
    # Wine does not merge a user's file types into the system's, so follow the keys as Explorer would.
    kind = wine.value(rf"{_CLASSES}\{PROJECT_EXTENSION}")
    opening = wine.value(rf"{_CLASSES}\{kind}\shell\open\command") or ""
    project = rf"C:\My work\a survey{PROJECT_EXTENSION}"
    noted = wine.started(opening.replace("%1", project))
    require(noted.startswith(version) and noted.endswith(f'"{project}"'), f"A project should open: {noted}")
    return place


def _uninstall(wine: Wine) -> None:
    wine.run_line(wine.value(_UNINSTALL_KEY, "QuietUninstallString") or "")
    # The uninstaller returns at once, and carries on from a copy of itself.
    wait_for(lambda: wine.value(_UNINSTALL_KEY, "DisplayName") is None, "Windows should stop listing cadesk.")
    require(not wine.shortcuts(), "The Start menu entry should be gone.")
    require(wine.value(rf"{_CLASSES}\cadesk.project") is None, "The file type should be gone.")


def _check_default_place(wine: Wine, setup: Path) -> None:
    require(b'level="asInvoker"' in setup.read_bytes(), "The installer should ask for no administrator.")
    require(wine.run(setup, "/S")[0] == 0, "Installing should succeed.")
    place = _check_installed(wine, "1.0.0")
    require(place.match("users/*/AppData/Local/Programs/cadesk"), f"{place} should be the user's own.")
    code, machine_keys = wine.run("reg", "query", r"HKLM\Software", "/s")
    require(code == 0 and "cadesk" not in machine_keys, "The machine's registry should be untouched.")
    passed("installs for one user, with a Start menu entry and a file association that start the program")
    _uninstall(wine)
    require(not place.exists(), "The folder should be gone.")
    require(wine.value(rf"{_CLASSES}\{PROJECT_EXTENSION}") is None, "The association should be gone.")
    passed("uninstalls without a trace")


def _check_upgrade(wine: Wine, older: Path, newer: Path) -> None:
    wine.run_line(rf"C:\{older.name} /S /D={_CHOSEN_FOLDER}")
    place = wine.path(_CHOSEN_FOLDER)
    own = place / f"mine{PROJECT_EXTENSION}"
    own.write_text("the user's")
    (wine.drive / "hold").touch()
    wine.started(rf'start "" "{_CHOSEN_FOLDER}\cadesk.exe"')
    require(wine.run(newer, "/S")[0] == _STILL_RUNNING, "An upgrade should stop while cadesk runs.")
    (wine.drive / "hold").unlink()
    _check_installed(wine, "1.0.0")
    passed("an upgrade changes nothing while cadesk is running")
    require(wine.run(newer, "/S")[0] == 0, "Upgrading should succeed.")
    require(_check_installed(wine, "1.1.0") == place, "The upgrade should be in the same place.")
    passed("upgrades in place, and leaves no file of the older version")
    wine.run("reg", "add", rf"{_CLASSES}\{PROJECT_EXTENSION}", "/ve", "/d", "another.program", "/f")
    _uninstall(wine)
    require(list(place.iterdir()) == [own], "Only the user's file should be left.")
    require(
        wine.value(rf"{_CLASSES}\{PROJECT_EXTENSION}") == "another.program", "Its association should stay."
    )
    passed("uninstalling spares a user's file in the folder, and another program's association")


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="cadesk-wine-") as folder, virtual_display() as display:
        wine = Wine(Path(folder), display)
        try:
            require(wine.run("wineboot", "--init")[0] == 0, "Wine should start.")
            write_icons(wine.drive)
            older, newer = (_setup_of(version, wine.drive) for version in ("1.0.0", "1.1.0"))
            _setup_of("2.0.0rc1", wine.drive, "x86-unicode")
            passed("compiles without a warning, as a 64-bit and a 32-bit installer")
            _check_default_place(wine, older)
            _check_upgrade(wine, older, newer)
        finally:
            wine.stop()


if __name__ == "__main__":
    main()
