"""Where the frozen program starts."""

import importlib
import os
import sys
from collections.abc import MutableMapping


def hide_own_libraries(environment: MutableMapping[str, str]) -> None:
    """A viewer that cadesk starts must not load cadesk's Qt. This process has its search paths already."""
    for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
        environment.pop(name, None)
    if users_own := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = users_own


def main() -> int:
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # as in a windowed program on Windows
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if sys.platform == "linux":
        hide_own_libraries(os.environ)
    # For the smoke test: a module first imported deep inside a command would otherwise go untried.
    if sys.argv[1:2] == ["--try-importing"]:
        for module in sys.argv[2:]:
            importlib.import_module(module)
        return 0

    from cadesk.cli import main as run_cadesk

    return run_cadesk()


if __name__ == "__main__":
    sys.exit(main())
