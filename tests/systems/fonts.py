"""Off screen, Qt for Windows sees no font, and would draw and measure every letter as a box."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

_INSTALLED = r"Software\Microsoft\Windows NT\CurrentVersion\Fonts"
# Wine has the Liberation fonts in place of the others. Qt falls back on the first in the alphabet.
_FAMILIES = ("Arial", "Times New Roman", "Liberation Sans", "Liberation Serif")
_STYLES = ("", " Bold", " Italic", " Bold Italic")


def lend_windows_fonts():
    """To this process and those that it starts."""
    import winreg

    folder = tempfile.mkdtemp(prefix="cadesk-fonts-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    wanted = {f"{family}{style} (TrueType)" for family in _FAMILIES for style in _STYLES}
    with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, _INSTALLED) as key:
        for at in range(winreg.QueryInfoKey(key)[1]):
            name, file, _ = winreg.EnumValue(key, at)
            if name in wanted:
                shutil.copy(Path(os.environ["WINDIR"], "Fonts", file), folder)
    os.environ["QT_QPA_FONTDIR"] = folder
