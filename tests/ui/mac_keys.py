"""`pytest --mac-keys`: Qt for Linux, made to answer keys as Qt for macOS does."""

import ctypes
import inspect
import mmap
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QLibraryInfo, QObject, Qt
from PySide6.QtGui import QKeySequence, qt_set_sequence_auto_mnemonic
from PySide6.QtWidgets import QAbstractItemView, QTreeView

_WINDOWS_SCHEME = 1  # which Qt uses off screen
_MAC_SCHEME = 2


class _Binding(ctypes.Structure):
    """QKeyBinding, of Qt's qkeysequence_p.h."""

    _fields_ = (
        ("standard_key", ctypes.c_int),
        ("priority", ctypes.c_ubyte),
        ("shortcut", ctypes.c_int),
        ("schemes", ctypes.c_uint),
    )


def _use_mac_standard_keys():
    """Qt has one table of them for all systems, and no setting to choose a system. So change the table."""
    gui = ctypes.CDLL(str(Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.LibrariesPath), "libQt6Gui.so.6")))
    count = ctypes.c_uint.in_dll(gui, "_ZN21QPlatformThemePrivate19numberOfKeyBindingsE").value
    table = (_Binding * count).in_dll(gui, "_ZN21QPlatformThemePrivate11keyBindingsE")
    into_page = ctypes.addressof(table) % mmap.PAGESIZE
    page = ctypes.c_void_p(ctypes.addressof(table) - into_page)
    size = ctypes.c_size_t(into_page + ctypes.sizeof(table))
    assert ctypes.CDLL(None).mprotect(page, size, mmap.PROT_READ | mmap.PROT_WRITE | mmap.PROT_EXEC) == 0
    for binding in table:
        binding.schemes = _WINDOWS_SCHEME if binding.schemes & _MAC_SCHEME else 0
    assert QKeySequence(QKeySequence.StandardKey.HelpContents).toString() == "Ctrl+?"


def _answered_as_on_a_mac(view, event):
    """There, QAbstractItemView ignores F2, and Return edits the item and does not activate it."""
    if event.key() == Qt.Key.Key_F2:
        event.ignore()
        return True
    if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
        is_editing = view.state() == view.State.EditingState
        event.setAccepted(
            view.edit(view.currentIndex(), view.EditTrigger.EditKeyPressed, event) or is_editing
        )
        return True
    return False


class _ItemViews(QObject):
    """For the views that leave keys to Qt. The others reach it by `super()`: see `_replace_handler`."""

    def watch(self, _left, focused):
        if isinstance(focused, QAbstractItemView) and focused.window().windowType() != Qt.WindowType.Popup:
            focused.installEventFilter(self)

    def eventFilter(self, view, event):
        if event.type() != QEvent.Type.KeyPress:
            return False
        handler = type(view).keyPressEvent
        is_own = inspect.isfunction(handler) and handler.__module__ != __name__
        return not is_own and _answered_as_on_a_mac(view, event)


def _replace_handler(view_class):
    usual = view_class.keyPressEvent

    def key_press_event(view, event):
        if not _answered_as_on_a_mac(view, event):
            usual(view, event)

    view_class.keyPressEvent = key_press_event


def use_mac_keys(application):
    """For the rest of the process."""
    if sys.platform != "linux":
        pytest.exit("--mac-keys works on Linux only.")
    _use_mac_standard_keys()
    qt_set_sequence_auto_mnemonic(False)
    for view_class in (QAbstractItemView, QTreeView):
        _replace_handler(view_class)
    application.focusChanged.connect(_ItemViews(application).watch)


def skip_without_mnemonics():
    if QKeySequence.mnemonic("&Edit").isEmpty():
        pytest.skip("a Mac has no underlined letters in menus")


def skip_unless_bound(standard_key, shortcut):
    if QKeySequence(shortcut) not in QKeySequence.keyBindings(standard_key):
        pytest.skip(f"this system does not use {shortcut} for that")
