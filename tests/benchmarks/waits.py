"""Work that has no peer, against the plainer work that it builds on. In CPU seconds."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cadesk
from tests.benchmarks import data

ROUNDS = 3


def process_cost(*arguments):
    """The CPU seconds and the peak megabytes of `cadesk analyse`."""
    command = [sys.executable, "-m", "cadesk", "analyse", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def export():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "counts.csv")
        data.abundances(2000, 20)[0].to_csv(path)
        runs = [
            (process_cost(path), process_cost(path, "--export", path.with_suffix(".xlsx")))
            for _ in range(ROUNDS)
        ]
    (alone, _), (exported, megabytes) = map(min, zip(*runs, strict=True))
    print(f"Export all results of 2,000 × 20: {exported:.2f} s and {megabytes:.0f} MB")
    print(f"  {exported / alone:.1f}× the analysis alone, {alone:.2f} s")


def ordinal_components():
    answers = data.survey(100_000)
    numbers = answers.apply(lambda column: column.cat.codes + 1)

    def timed(**spec):
        start = time.process_time()
        result = cadesk.analyse(numbers, "pca", **spec)
        assert len(result.rows) == len(numbers)
        return time.process_time() - start, result.axes["Variance"].iloc[:2].sum()

    runs = [(timed(), timed(levels=dict.fromkeys(numbers, "ordinal"))) for _ in range(ROUNDS)]
    (plain, plain_fit), (ordinal, ordinal_fit) = map(min, zip(*runs, strict=True))
    # The answers were cut at equal steps, so the best scores gain little on 1 to 5.
    assert plain_fit <= ordinal_fit < 1.01 * plain_fit
    print(f"Ordinal PCA of 100,000 × 30: {ordinal:.2f} s")
    print(f"  {ordinal / plain:.1f}× the plain PCA, {plain:.2f} s")


def main():
    export()
    ordinal_components()
