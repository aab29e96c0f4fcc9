"""Where the frozen program starts."""

import importlib
import multiprocessing
import os
import sys


def main() -> int:
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # as in a windowed program on Windows
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    multiprocessing.freeze_support()
    # For the smoke test: a module first imported deep inside a command would otherwise go untried.
    if sys.argv[1:2] == ["--try-importing"]:
        for module in sys.argv[2:]:
            importlib.import_module(module)
        return 0

    from cadesk.cli import main as run_cadesk

    return run_cadesk()


if __name__ == "__main__":
    sys.exit(main())
