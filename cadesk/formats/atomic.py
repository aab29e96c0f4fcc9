"""Writing a file so that it is always either the old version or the new."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from cadesk.tables.messages import InputError, quoted


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))  # a link stays a link
    temporary = target.with_name(f".cadesk-{secrets.token_hex(6)}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        with temporary.open("xb") as stream:
            try:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
                if target.exists():
                    shutil.copymode(target, temporary)
                stream.close()
                _replace(temporary, target)
            finally:
                _discard(stream, temporary)
    except OSError as error:
        raise InputError(f"{quoted(path.name)} could not be written: {error.strerror or error}.") from error


def _discard(stream: BinaryIO, temporary: Path) -> None:
    try:
        stream.close()  # fails again if the disk is full
    finally:
        temporary.unlink(missing_ok=True)


def _replace(temporary: Path, target: Path) -> None:
    # On Windows a virus scanner or an indexer can hold the file for a moment.
    for pause in (0.05, 0.1, 0.3) if os.name == "nt" else ():
        try:
            os.replace(temporary, target)
            return
        except PermissionError:
            time.sleep(pause)
    os.replace(temporary, target)
