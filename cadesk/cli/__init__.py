"""The command line: `cadesk [FILE]` opens the window, and `cadesk analyse` works without one.

Neither waits for the other's imports.
"""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from cadesk.base.messages import InputError
from cadesk.version import __version__

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        if words[:1] == ["analyse"]:
            from cadesk.cli.analyse import run

            return run(words[1:])
        return _open_window(_window_parser().parse_args(words).file)
    except InputError as error:
        print(f"cadesk: {error}", file=sys.stderr)
        return BAD_INPUT


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "cadesk", description="Open the window.", epilog="To work without a window: cadesk analyse --help"
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project or a table")
    parser.add_argument("--version", action="version", version=f"cadesk {__version__}")
    return parser


def _open_window(file: Path | None) -> int:
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform.startswith("linux") and not has_display:
        print("There is no display to open the window on. Without one, use: cadesk analyse FILE")
        return 0
    gc.disable()  # starting makes no garbage, and the window collects by itself
    from cadesk.ui.app import run

    return run(file)
