"""Writing a file so that it is always either the old version or the new."""

import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cadesk.base.messages import InputError, quoted

# No write takes this long, so a temporary file of this age belongs to a process that was ended.
ABANDONED_SECONDS = 24 * 3600

Stamp = tuple[int, int]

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
    temporary = target.with_name(f".cadesk-{secrets.token_hex(6)}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        _remove_abandoned(target.parent)
        with temporary.open("xb") as stream:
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
    # On Windows a virus scanner or an indexer can hold the file for a moment.
    pauses = (0.05, 0.1, 0.3) if os.name == "nt" else ()
    for pause in pauses:
        try:
            os.replace(temporary, target)
            return
        except PermissionError:
            time.sleep(pause)
    os.replace(temporary, target)
