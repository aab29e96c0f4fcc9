"""Set up and run cadesk from a checkout. Needs Python 3.11 or later and nothing else.

python3 packaging/dev.py run [ARGUMENTS]        start cadesk; `run analyse table.csv` needs no display
python3 packaging/dev.py test [ARGUMENTS]       run the tests
python3 packaging/dev.py test-oldest [ARGS]     run them with the oldest versions that pyproject.toml allows
python3 packaging/dev.py lint                   ruff, mypy and import-linter
python3 packaging/dev.py screenshots            make the manual's pictures again
python3 packaging/dev.py benchmark [ARGUMENTS]  measure speed and memory
python3 packaging/dev.py installer [--help]     build this system's installers, or Windows', into dist/
python3 packaging/dev.py smoke [PROGRAM]        use the frozen program, by default the one just built
python3 packaging/dev.py try-deb                install, use and remove the .deb in a bare Debian (as root)
python3 packaging/dev.py try-windows [--help]   install, use, upgrade and remove the Windows program
"""

import hashlib
import os
import subprocess
import sys
import venv
from collections.abc import Callable
from functools import partial
from pathlib import Path

import system_libraries

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
OLDEST_VENV = ROOT / ".venv-oldest"
BIN = "Scripts" if os.name == "nt" else "bin"
SCRIPTS = VENV / BIN
PYPROJECT = ROOT / "pyproject.toml"
PINS = ROOT / "packaging" / "requirements.txt"


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)  # standard output may be carrying JSON


def make_environment(folder: Path, pins: str) -> None:
    """Create an environment with these versions, unless it was already made from them."""
    recipe = pins + PYPROJECT.read_text(encoding="utf-8") + f"{ROOT}{sys.version_info[:2]}"
    wanted = hashlib.sha256(recipe.encode()).hexdigest()
    stamp = folder / "cadesk.stamp"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    say(f"Setting up {folder.name}. The first time, this takes a minute or two.")
    if not any((folder / BIN).glob("pip*")):
        system_libraries.ensure_venv_module()
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    requirements = folder / "requirements.txt"
    requirements.write_text(pins, encoding="utf-8")
    pip = [str(folder / BIN / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    for arguments in (
        ["-r", str(requirements)],
        ["--no-deps", "--no-build-isolation", "--editable", str(ROOT)],
    ):
        if subprocess.call([*pip, *arguments], stdout=sys.stderr):
            sys.exit("Installing the pinned packages failed; pip's message is above.")
    stamp.write_text(wanted)


def run(arguments: list[str]) -> int:
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
    opens_window = has_display and not {"analyse", "--help", "-h", "--version"} & set(arguments[:1])
    draws = any(word.startswith("--export") for word in arguments)
    if (opens_window or draws) and not system_libraries.ensure_qt(window=opens_window):
        return 1
    return subprocess.call([str(SCRIPTS / "cadesk"), *arguments])


def test(arguments: list[str], folder: Path = VENV) -> int:
    if not system_libraries.ensure_qt(window=False):
        return 1
    # On a busy machine OpenBLAS's threads wait for one another, until a window test runs out of patience.
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    python = str(folder / BIN / "python")
    return subprocess.call([python, "-m", "pytest", *arguments], cwd=ROOT, env=environment)


def test_oldest(arguments: list[str]) -> int:
    import floors  # it needs Python 3.11, which `main` must be able to say

    pins = floors.oldest_pins(PYPROJECT.read_text(encoding="utf-8"), PINS.read_text(encoding="utf-8"))
    make_environment(OLDEST_VENV, pins)
    return test(arguments, OLDEST_VENV)


def lint(_arguments: list[str]) -> int:
    checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
    return max(subprocess.call([str(SCRIPTS / tool), *words], cwd=ROOT) for tool, *words in checks)


def screenshots(_arguments: list[str]) -> int:
    if not system_libraries.ensure_qt(window=False):
        return 1
    return subprocess.call([str(SCRIPTS / "python"), str(ROOT / "packaging" / "screenshots.py")])


def benchmark(arguments: list[str]) -> int:
    if not system_libraries.ensure_qt(window=False):
        return 1
    return subprocess.call([str(SCRIPTS / "python"), "-m", "tests.benchmarks", *arguments], cwd=ROOT)


def _packaging_step(module: str, debian_packages: tuple[str, ...], arguments: list[str]) -> int:
    if not (system_libraries.ensure_qt(window=True) and system_libraries.ensure_debian(debian_packages)):
        return 1
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "packaging")}
    return subprocess.call([str(SCRIPTS / "python"), "-m", module, *arguments], env=environment)


def installer(arguments: list[str]) -> int:
    is_for_windows = any(word.startswith("--windows") for word in arguments)
    tools = system_libraries.TO_PACKAGE_FOR_WINDOWS if is_for_windows else system_libraries.TO_PACKAGE
    return _packaging_step("installer", tools, arguments)


def main(arguments: list[str]) -> int:
    commands: dict[str, Callable[[list[str]], int]] = {
        "run": run,
        "test": test,
        "test-oldest": test_oldest,
        "lint": lint,
        "screenshots": screenshots,
        "benchmark": benchmark,
        "installer": installer,
        "smoke": partial(_packaging_step, "smoke", system_libraries.TO_DRIVE_A_WINDOW),
        "try-deb": partial(_packaging_step, "linux.trial", system_libraries.TO_TRY_THE_DEB),
        "try-windows": partial(_packaging_step, "windows.trial", system_libraries.TO_DRIVE_A_WINDOW),
    }
    if not arguments or arguments[0] not in commands:
        say(__doc__)
        return 2
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"cadesk needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[0] != "test-oldest":  # it has an environment of its own
        make_environment(VENV, PINS.read_text(encoding="utf-8"))
    return commands[arguments[0]](arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
