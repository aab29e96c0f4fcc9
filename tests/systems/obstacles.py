"""What stands in the way of a file on someone's computer, made with each system's own means."""

import ctypes
import sys
from contextlib import contextmanager

import pytest

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")

_READ_AND_WRITE = 0xC0000000
_OTHERS_MAY_READ = 1
_OPEN_EXISTING = 3
_ACCESS_LIST = 4


@contextmanager
def open_in_excel(path):
    """Others may read the file, but not write, rename or delete it."""
    import _winapi

    handle = _winapi.CreateFile(str(path), _READ_AND_WRITE, _OTHERS_MAY_READ, 0, _OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def _set_writable(folder, is_writable):
    if sys.platform != "win32":
        folder.chmod(0o755 if is_writable else 0o555)
        return
    rights = "FA" if is_writable else "FRFX"  # everyone may do all, or only read
    security = ctypes.WinDLL("advapi32")
    descriptor = ctypes.c_void_p()
    parse = security.ConvertStringSecurityDescriptorToSecurityDescriptorW
    assert parse(f"D:P(A;;{rights};;;WD)", 1, ctypes.byref(descriptor), None)
    assert security.SetFileSecurityW(str(folder), _ACCESS_LIST, descriptor)


@contextmanager
def read_only(folder):
    _set_writable(folder, False)
    try:
        try:
            (folder / "probe").touch()
        except PermissionError:
            pass
        else:
            pytest.skip("root may write anywhere")
        yield
    finally:
        _set_writable(folder, True)


def folder_of_length(parent, length):
    """A new folder whose full path has this many characters."""
    folder = parent.resolve()
    while length - len(str(folder)) > 100:
        folder /= "d" * 60
    folder /= "é" * (length - len(str(folder)) - 1)
    folder.mkdir(parents=True)
    return folder
