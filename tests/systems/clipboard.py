"""A script that trades cells with the real application over Windows' own clipboard, as Excel would."""

import ctypes
import json
import os
import sys
from contextlib import contextmanager
from ctypes import wintypes
from pathlib import Path

from tests.support import cells
from tests.ui.real_window import idle, play, soon

UNICODE_TEXT = 13
LEGACY_TEXT = 1
MOVEABLE = 2
# Lines end in CR LF. A cell with a line break is quoted, and its break is a bare LF.
COPIED_IN_EXCEL = '\tTea\tCafé\r\nŁódź\t12\t30\r\n"Upper\nvalley"\t5\t41\r\n京都\t9\t14\r\n'

user32 = ctypes.WinDLL("user32")
kernel32 = ctypes.WinDLL("kernel32")
for function in (user32.GetClipboardData, kernel32.GlobalAlloc, kernel32.GlobalLock):
    function.restype = wintypes.HANDLE


@contextmanager
def opened(window):
    assert user32.OpenClipboard(wintypes.HWND(window.winId()))
    try:
        yield
    finally:
        user32.CloseClipboard()


def offer(kind, data):
    memory = wintypes.HANDLE(kernel32.GlobalAlloc(MOVEABLE, ctypes.c_size_t(len(data))))
    ctypes.memmove(kernel32.GlobalLock(memory), data, len(data))
    kernel32.GlobalUnlock(memory)
    assert user32.SetClipboardData(kind, memory)


def copy_as_excel_does(window):
    """In many formats at once, of which only one has every character."""
    legacy = f"{COPIED_IN_EXCEL}\0".encode("cp1252", errors="replace")
    with opened(window):
        user32.EmptyClipboard()
        offer(user32.RegisterClipboardFormatW("Biff12"), b"PK\x03\x04")
        offer(user32.RegisterClipboardFormatW("HTML Format"), b"Version:1.0\r\n<table></table>\0")
        offer(user32.RegisterClipboardFormatW("Csv"), legacy.replace(b"\t", b";"))
        offer(LEGACY_TEXT, legacy)
        offer(UNICODE_TEXT, f"{COPIED_IN_EXCEL}\0".encode("utf-16-le"))


def paste_as_excel_does(window):
    with opened(window):
        memory = wintypes.HANDLE(user32.GetClipboardData(UNICODE_TEXT))
        text = ctypes.wstring_at(kernel32.GlobalLock(memory))
        kernel32.GlobalUnlock(memory)
    return text


def trade(window, folder):
    copy_as_excel_does(window)
    window.files.importer.paste_table()
    yield lambda: window.session.table
    yield idle(window)
    window.panes.grid.selectAll()
    window.commands.cells.copy()
    print(json.dumps({"pasted": cells(window.session.table), "copied": paste_as_excel_does(window)}))
    window.session.document.mark_saved(folder / "unused", window.session.document.revision, None)
    soon(window.close)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "windows"  # off screen, Qt keeps a clipboard of its own
    play(trade, Path(sys.argv[1]))
