"""python3 packaging/dev.py benchmark [NAME ...]. docs/dev/benchmarks.md says what each one measures."""

import importlib
import os
import subprocess
import sys

NAMES = (
    "peers",
    "waits",
    "growth",
    "files",
    "scale",
    "window",
    "startup",
    "saving",
    "leaks",
    "calibration",
    "site_calibration",
    "square_tables",
    "regions",
    "component_calibration",
    "surveys",
    "share_calibration",
    "descriptions",
)

# These compare CPU time, which means something only if no side spreads its work over threads.
ON_ONE_THREAD = ("peers", "waits", "growth")

if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    chosen = sys.argv[1:] or NAMES
    if unknown := set(chosen) - set(NAMES):
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. Choose among: {', '.join(NAMES)}.")
    if len(chosen) == 1:
        if chosen[0] in ON_ONE_THREAD:
            os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
        importlib.import_module(f"tests.benchmarks.{chosen[0]}").main()
    else:  # each in a process of its own, for its memory and its application object
        sys.exit(max(subprocess.call([sys.executable, "-m", "tests.benchmarks", name]) for name in chosen))
