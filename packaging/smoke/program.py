"""A frozen cadesk to try, and how a failed check is reported."""

import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

PATIENCE_SECONDS = 120


def require(condition: object, expectation: str) -> None:
    if not condition:
        raise SystemExit(f"FAILED: {expectation}")


def passed(what: str) -> None:
    print(f"ok  {what}", flush=True)


@dataclass(frozen=True)
class Program:
    """It runs in `folder`, which is also its home on Linux, and is given names relative to that."""

    command: tuple[str, ...]
    folder: Path
    environment: dict[str, str] = field(default_factory=dict)

    def output(self, *arguments: str) -> str:
        done = subprocess.run(
            [*self.command, *arguments],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        require(done.returncode == 0, f"cadesk {' '.join(arguments)} should succeed.\n{done.stderr}")
        return done.stdout

    def start(self, *arguments: str, **environment: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [*self.command, *arguments], cwd=self.folder, env=self.environment | environment
        )


def bare_environment(home: Path) -> dict[str, str]:
    """Nothing that could lead the program to the checkout's Python, or to the developer's settings."""
    if sys.platform != "linux":
        return {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "QT_"))}
    processor = {name: value for name, value in os.environ.items() if name.startswith("OPENBLAS_")}
    return {"HOME": str(home), "PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8", **processor}
