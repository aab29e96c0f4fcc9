"""The frozen program's real window, opened on a project as a double click would open it."""

import os
import subprocess
import sys
import time
import uuid
from pathlib import Path

from PySide6.QtCore import QSettings

from cadesk.project.examples import examples
from cadesk.project.file import save_project
from product import IDENTIFIER, PROJECT_EXTENSION
from smoke.program import PATIENCE_SECONDS, Program, passed, require
from smoke.screen import ending, virtual_display, wait_for


class _Keyboard:
    def __init__(self, display: str, process: subprocess.Popen[bytes]) -> None:
        self._environment, self._process = {**os.environ, "DISPLAY": display}, process

    def _xdotool(self, *words: str) -> str:
        require(self._process.poll() is None, "The program should still be running.")
        command = ["xdotool", *words]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout

    def windows(self, title: str) -> list[str]:
        return self._xdotool("search", "--onlyvisible", "--name", title).split()

    def focus(self, title: str) -> None:
        """There is no window manager to do it."""
        found = wait_for(lambda: self.windows(title), f"A window titled {title} should appear.")
        self._xdotool("windowfocus", "--sync", found[-1])
        time.sleep(0.5)  # Qt acts on a change of focus a little later

    def press(self, keys: str) -> None:
        self._xdotool("key", keys)

    def type(self, text: str) -> None:
        self._xdotool("type", text)

    def opens(self, keys: str, title: str) -> list[str]:
        self.press(keys)
        time.sleep(1)
        return self.windows(title)


def _saved_example(folder: Path) -> Path:
    path = folder / f"Café {uuid.uuid4().hex[:6]}{PROJECT_EXTENSION}"
    save_project(examples()[0].project(), path)
    path.chmod(0o666)  # the program may be running as another user
    return path


def _export_figure(keyboard: _Keyboard, figure: Path) -> None:
    # The command is greyed out until the analysis is solved.
    wait_for(lambda: keyboard.opens("ctrl+e", "^Export figure$"), "The analysis should be solved.")
    keyboard.focus("^Export figure$")
    options = set(keyboard.windows("^Export figure$"))
    keyboard.press("Return")
    wait_for(lambda: set(keyboard.windows("^Export figure$")) - options, "It should ask for a file name.")
    keyboard.focus("^Export figure$")
    keyboard.press("ctrl+a")
    keyboard.type(figure.name)  # the dialog starts in the home folder
    keyboard.press("Return")
    wait_for(figure.exists, "The figure should be written.")


def _check_on_x11(program: Program, project: Path) -> None:
    figure, title = program.folder / "window.svg", f"{project.stem.split()[-1]}.*cadesk"
    with virtual_display() as display, ending(program.start(project.name, DISPLAY=display)) as process:
        keyboard = _Keyboard(display, process)
        keyboard.focus(title)
        _export_figure(keyboard, figure)
        keyboard.focus(title)
        opened = project.stat().st_mtime_ns
        keyboard.press("ctrl+s")
        wait_for(lambda: project.stat().st_mtime_ns != opened, "The project should be saved.")
        keyboard.press("ctrl+q")
        require(process.wait(PATIENCE_SECONDS) == 0, "The program should quit with 0.")
    drawing = figure.read_text(encoding="utf-8")
    labels = examples()[0].project().tables[0].row_labels
    require(all(f">{label}<" in drawing for label in labels), "The map should name every row.")
    settings = QSettings(str(program.folder / ".config/cadesk/cadesk.conf"), QSettings.Format.IniFormat)
    require(_is_recent(settings, project), "The project should be among the recent ones.")
    passed("the window opens a project, exports its map, saves and quits with 0")


def _is_recent(settings: QSettings, project: Path) -> bool:
    settings.sync()
    return project.stem.split()[-1] in str(settings.value("recent"))


def _check_natively(program: Program, project: Path) -> None:
    """With no keys to press, the sign of an opened project is its entry among the recent ones."""
    settings = QSettings("cadesk", "cadesk")
    earlier = settings.value("recent", [])
    executable = Path(program.command[0])
    if sys.platform == "win32":
        process = subprocess.Popen([executable.with_name("cadesk.exe"), project], env=program.environment)
    else:
        process = program.start()
    with ending(process):
        if sys.platform == "darwin":  # as the Finder does: by an event, not an argument
            running = ["lsappinfo", "find", f"bundleid={IDENTIFIER}"]
            wait_for(lambda: subprocess.check_output(running).strip(), "The application should start.")
            subprocess.run(["open", "-a", executable.parents[2], project], check=True)
        wait_for(lambda: _is_recent(settings, project), "The window should open the project.")
        require(process.poll() is None, "The program should still be running.")
    settings.setValue("recent", earlier)
    passed("the window opens a project")


def check_window(program: Program) -> None:
    check = _check_on_x11 if sys.platform == "linux" else _check_natively
    check(program, _saved_example(program.folder))
