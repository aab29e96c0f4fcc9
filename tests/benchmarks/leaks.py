"""What the real application holds in the course of a long run of ordinary work."""

import tempfile

from tests.processes import run_module

ROUNDS = 300


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        done = run_module("tests.ui.long_run", folder, ROUNDS)
    for number, holdings in enumerate(done.stdout.splitlines(), 1):
        if number % 50 == 0:
            print(f"After round {number}: {holdings}")
    print(f"Exit status {done.returncode}")


if __name__ == "__main__":
    main()
