"""What Windows knows of cadesk: its keys in the registry, its Start menu entry and its windows."""

import ctypes
import os
import sys
from pathlib import Path

from product import PROJECT_EXTENSION

assert sys.platform == "win32"
import winreg  # noqa: E402
from ctypes import wintypes  # noqa: E402

UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\cadesk"
EXTENSION_KEY = rf"Software\Classes\{PROJECT_EXTENSION}"
FILE_TYPE_KEY = r"Software\Classes\cadesk.project"
DEFAULT_PLACE = Path(os.environ["LOCALAPPDATA"], "Programs", "cadesk")
SHORTCUT = Path(os.environ["APPDATA"], r"Microsoft\Windows\Start Menu\Programs\cadesk.lnk")

_WM_CLOSE = 0x10
_user32 = ctypes.WinDLL("user32")


def value(key: str, name: str = "") -> str | None:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return str(winreg.QueryValueEx(opened, name)[0])
    except FileNotFoundError:
        return None


def is_known_to_the_machine() -> bool:
    """As opposed to one user. A 32-bit installer would write to the other view of the registry."""
    for key in (UNINSTALL_KEY, EXTENSION_KEY, FILE_TYPE_KEY):
        for view in (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY):
            try:
                winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key, access=winreg.KEY_READ | view).Close()
            except FileNotFoundError:
                continue
            return True
    return False


def give_extension_to(file_type: str) -> None:
    winreg.SetValue(winreg.HKEY_CURRENT_USER, EXTENSION_KEY, winreg.REG_SZ, file_type)


def forget_extension() -> None:
    winreg.DeleteKey(winreg.HKEY_CURRENT_USER, EXTENSION_KEY)


def opening_command(project: Path) -> str:
    """By the keys that Explorer follows. Wine's own Explorer ignores those of one user."""
    command = value(rf"Software\Classes\{value(EXTENSION_KEY)}\shell\open\command") or ""
    return command.replace("%1", str(project))


def start_from_menu() -> None:
    os.startfile(SHORTCUT)


def windows_titled(text: str) -> set[int]:
    """The visible windows that have this in their title."""
    found = set()

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def note(window: int, _data: int) -> bool:
        title = ctypes.create_unicode_buffer(500)
        _user32.GetWindowTextW(wintypes.HWND(window), title, len(title))
        if text in title.value and _user32.IsWindowVisible(wintypes.HWND(window)):
            found.add(window)
        return True

    _user32.EnumWindows(note, 0)
    return found


def close(windows: set[int]) -> None:
    """As their close buttons would."""
    for window in windows:
        _user32.PostMessageW(wintypes.HWND(window), _WM_CLOSE, 0, 0)
