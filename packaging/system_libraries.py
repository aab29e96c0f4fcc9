"""What Qt and the packaging steps need from a Linux system: found, and installed if that is allowed."""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Each library with its package under apt, dnf and pacman.
TO_DRAW = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
FOR_A_WINDOW = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    **{
        f"libxcb-{name}.so.{version}": (f"libxcb-{name}{version}", "libxcb", "libxcb")
        for name, version in (
            ("randr", 0),
            ("render", 0),
            ("shape", 0),
            ("shm", 0),
            ("sync", 1),
            ("xfixes", 0),
            ("xkb", 1),
        )
    },
}
FONT = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")
# Debian's packages. A library that a bundled Qt plugin links to must be here to become a dependency.
TO_PACKAGE = (
    *("binutils", "dpkg-dev", "xz-utils", "icu-devtools"),
    *("libwayland-client0", "libwayland-cursor0", "libcups2"),
    # Debian's own Python keeps the library that PyInstaller needs in a separate package.
    *([f"libpython3.{sys.version_info.minor}"] if sys.base_prefix == "/usr" else []),
)
TO_DRIVE_A_WINDOW = ("xvfb", "xdotool")
TO_TRY_THE_DEB = (
    *TO_DRIVE_A_WINDOW,
    "debootstrap",
    "debian-archive-keyring",
    "desktop-file-utils",
    "appstream",
)
TO_PACKAGE_FOR_WINDOWS = ("nsis",)
INSTALLERS = (
    ["apt-get", "install", "-y", "--no-install-recommends"],
    ["dnf", "install", "-y"],
    ["pacman", "-S", "--needed", "--noconfirm"],
)


def _can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    if shutil.which("fc-list"):
        return bool(subprocess.run(["fc-list"], capture_output=True, check=False).stdout.strip())
    return any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))


def _install(missing: dict[str, tuple[str, ...]]) -> bool:
    at = next((at for at, command in enumerate(INSTALLERS) if shutil.which(command[0])), None)
    if at is None:
        print(f"Install these with your package manager: {', '.join(missing)}", file=sys.stderr)
        return False
    commands = [[*INSTALLERS[at], *sorted({packages[at] for packages in missing.values()})]]
    if INSTALLERS[at][0] == "apt-get":
        commands.insert(0, ["apt-get", "update"])
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    may = not sudo or (
        shutil.which("sudo") and subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL) == 0
    )
    if may:
        print(f"Installing what is missing: {', '.join(missing)}", file=sys.stderr, flush=True)
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        codes = [
            subprocess.call([*sudo, *command], stdout=sys.stderr, env=environment) for command in commands
        ]
        if codes[-1] == 0:
            return True
    typed = " && ".join(" ".join(["sudo", *command]) for command in commands)
    print(f"This system lacks {', '.join(missing)}. Run:\n\n    {typed}\n", file=sys.stderr)
    return False


def ensure_qt(window: bool) -> bool:
    if not sys.platform.startswith("linux"):
        return True
    needed = TO_DRAW | (FOR_A_WINDOW if window else {})
    missing: dict[str, tuple[str, ...]] = {
        name: packages for name, packages in needed.items() if not _can_load(name)
    }
    if not _has_font():
        missing["a font"] = FONT
    return not missing or _install(missing)


def _is_installed(package: str) -> bool:
    """Itself, or a package that provides it, as libcups2t64 does libcups2."""
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}, ${Provides}\n"]
    lines = subprocess.check_output(query, text=True).splitlines()
    return any(line.startswith("installed ") and package in line.replace(",", " ").split() for line in lines)


def ensure_debian(packages: tuple[str, ...]) -> bool:
    if not sys.platform.startswith("linux"):
        return True
    if not shutil.which("dpkg-query"):
        print("On Linux, this needs Debian, Ubuntu or one of their relatives.", file=sys.stderr)
        return False
    missing: dict[str, tuple[str, ...]] = {name: (name,) for name in packages if not _is_installed(name)}
    return not missing or _install(missing)


def ensure_venv_module() -> None:
    """Debian ships the part of Python that gives a new environment its pip as a separate package."""
    package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
    if importlib.util.find_spec("ensurepip") is None and not _install(
        {"venv": (package, "python3", "python")}
    ):
        sys.exit(1)
