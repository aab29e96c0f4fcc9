"""Install the .deb in a minimal Debian that has no Python, use it as an ordinary user, and remove it."""

import argparse
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from linux.archive import archive_path
from linux.deb import deb_path
from product import DIST, IDENTIFIER, MIME_TYPE, PROJECT_EXTENSION
from smoke.commands import check_commands
from smoke.program import Program, bare_environment, passed, require
from smoke.window import check_window

_USER = 1000
_HOME = Path("/home/user")
_INSTALL = ("apt-get", "install", "--yes", "--no-install-recommends")


def _entering(root: Path, *options: str) -> tuple[str, ...]:
    """/proc is mounted in a namespace that ends with the command, so no mount is ever left behind."""
    return ("unshare", f"--mount-proc={root}/proc", "chroot", *options, str(root))


def _run(*command: str | Path) -> str:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    require(done.returncode == 0, f"{command} should succeed.\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def _as_user(root: Path, executable: str, home: Path) -> Program:
    folder = root / home.relative_to("/")
    folder.mkdir()
    os.chown(folder, _USER, _USER)
    entering = _entering(root, f"--userspec={_USER}:{_USER}")
    return Program((*entering, "env", f"--chdir={home}", executable), folder, bare_environment(home))


def _knows_projects(root: Path) -> bool:
    return f"{MIME_TYPE}:*{PROJECT_EXTENSION}" in (root / "usr/share/mime/globs").read_text()


def _check_desktop(root: Path) -> None:
    share = root / "usr/share"
    _run("desktop-file-validate", share / "applications/cadesk.desktop")
    report = subprocess.run(
        ["appstreamcli", "validate", "--no-net", share / f"metainfo/{IDENTIFIER}.metainfo.xml"],
        capture_output=True,
        text=True,
    ).stdout
    # cadesk has no web site to name.
    faults = [line for line in report.splitlines() if line[:2] in ("E:", "W:") and "url-homepage" not in line]
    require(report and not faults, f"The AppStream data should be valid.\n{report}")
    require(_knows_projects(root), "The system should know the file type.")
    require((share / "icons/hicolor/48x48/apps/cadesk.png").exists(), "The icon should be in the theme.")
    passed("the menu entry and AppStream data are valid, and the file type and icon are registered")


def _install(root: Path) -> None:
    shutil.copy(deb_path(DIST), root / "tmp/package.deb")
    _run(*_entering(root), "apt-get", "update")
    _run(*_entering(root), *_INSTALL, "/tmp/package.deb")
    require(not list(root.glob("usr/bin/python*")), "The system should have no Python.")
    require(not _run(*_entering(root), "dpkg", "--verify", "cadesk"), "The files should match their sums.")
    passed("installs with its declared dependencies alone, and brings no Python")


def _check_archive(root: Path) -> None:
    """After the package is gone: only the libraries that it depended on are left."""
    program = _as_user(root, "./cadesk/cadesk", _HOME.with_name("portable"))
    _run("tar", "--extract", "--file", archive_path(DIST), "-C", program.folder)
    check_window(program)
    passed("that was the portable archive, unpacked in a home folder")


def _remove(root: Path) -> None:
    _run(*_entering(root), "apt-get", "remove", "--yes", "cadesk")
    left = [path for top in ("usr", "etc", "opt", "var/lib") for path in (root / top).rglob("*cadesk*")]
    require(not left and not _knows_projects(root), f"Removal should leave nothing: {left}")
    projects = list((root / _HOME.relative_to("/")).glob(f"*{PROJECT_EXTENSION}"))
    require(projects, "Removal should leave the user's projects.")
    passed("removal leaves no file and no file type behind, and keeps the user's projects")


def main() -> None:
    parser = argparse.ArgumentParser("dev.py try-deb", description=__doc__)
    parser.add_argument("suite", nargs="?", default="bookworm", help="the Debian release (default bookworm)")
    suite = parser.parse_args().suite
    require(os.geteuid() == 0, "This should be run as root, which debootstrap and chroot need.")
    require(deb_path(DIST).exists(), "The package should exist. `dev.py installer` builds it.")
    with tempfile.TemporaryDirectory(prefix="cadesk-debian-") as folder:
        root = Path(folder, "root")
        print(f"Making a minimal Debian {suite}. This takes a few minutes.", flush=True)
        _run("debootstrap", "--variant=minbase", suite, root)
        _install(root)
        _check_desktop(root)
        program = _as_user(root, "cadesk", _HOME)
        check_commands(program)
        check_window(program)
        _remove(root)
        _check_archive(root)


if __name__ == "__main__":
    main()
