"""Writing a file so that it is always either the old version or the new."""

import os
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cadesk.base.messages import InputError, quoted

# No write takes this long, so a temporary file of this age belongs to a process that was ended.
ABANDONED_SECONDS = 24 * 3600

Stamp = tuple[int, int]

_LONGEST_WINDOWS_PATH = 259  # unless an administrator has lifted the limit
_TEMPORARY_PATTERN = f".cadesk-{'[0-9a-f]' * 12}.tmp"


def stamp_of(path: Path) -> Stamp | None:
    """Tells one version of a file from another. None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@contextmanager
def atomic_write(path: Path, last_chance: Callable[[], object] = lambda: None) -> Iterator[BinaryIO]:
    """`last_chance` is called once the new file is whole. If it raises, the old file stays."""
    target = Path(os.path.realpath(path))  # a link stays a link
    temporary = _free_of_length_limit(target.with_name(f".cadesk-{secrets.token_hex(6)}.tmp"))
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        if target.is_dir():
            raise IsADirectoryError(0, "A folder has that name")
        _remove_abandoned(temporary.parent)
        with _create(temporary) as stream:
            try:
                with suppress(OSError):  # there is no old file, or its disk knows no permissions
                    shutil.copymode(target, temporary)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
                stream.close()
                last_chance()
                _replace(temporary, target)
            finally:
                _discard(stream, temporary)
        _sync_folder(target.parent)
    except OSError as error:
        raise InputError(f"{quoted(path.name)} could not be written: {error.strerror or error}.") from error


def _free_of_length_limit(path: Path) -> Path:
    """The temporary name may be longer than the user's, and must not be what breaks Windows' limit."""
    name = str(path)
    if sys.platform != "win32" or len(name) <= _LONGEST_WINDOWS_PATH or name.startswith("\\\\?\\"):
        return path
    is_on_network = name.startswith("\\\\")
    return Path(rf"\\?\UNC{name[1:]}" if is_on_network else rf"\\?\{name}")


def _create(temporary: Path) -> BinaryIO:
    try:
        return temporary.open("xb")
    except PermissionError as error:
        raise PermissionError(error.errno, "You have no permission to write in its folder") from error


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.glob(_TEMPORARY_PATTERN):
            if time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                path.unlink()


def _sync_folder(folder: Path) -> None:
    """Until then a power cut could undo the renaming. Windows and some network disks cannot do it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _discard(stream: BinaryIO, temporary: Path) -> None:
    try:
        stream.close()  # fails again if the disk is full
    finally:
        temporary.unlink(missing_ok=True)


def _replace(temporary: Path, target: Path) -> None:
    if sys.platform == "win32":
        _replace_on_windows(temporary, target)
    else:
        os.replace(temporary, target)


def _replace_on_windows(temporary: Path, target: Path) -> None:
    """Windows replaces no open file. A virus scanner or an indexer lets go after a moment; Excel does not."""
    for pause in (0, 0.05, 0.1, 0.3, 0.5):
        time.sleep(pause)
        try:
            os.replace(temporary, target)
        except PermissionError:
            continue
        except FileNotFoundError as error:
            if len(str(target)) > _LONGEST_WINDOWS_PATH:
                raise OSError(0, "Its path is too long for Windows. Use a shorter name or folder") from error
            raise
        return
    raise PermissionError(0, "It seems to be open in another program. Close it there, or use another name")
