"""cadesk and its peers on the same data in one run, in CPU seconds. ONLY picks works by a word of the title.

The peers are not dependencies. R's come from the system; prince from the Python named in PRINCE_PYTHON.
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.peer_works import RUNS, SLOW_SECONDS, works

ROUNDS = 3  # the programs take turns, because a shared machine changes speed


def own_seconds(work):
    seconds = []
    for _ in range(RUNS):
        start = time.process_time()
        values = work.own()
        seconds.append(time.process_time() - start)
    return min(seconds), np.asarray(values)


def peer_seconds(name, peer, folder, values):
    """With how far its answer is from `values`, as a share of them. None if it is not installed."""
    try:
        printed = subprocess.run(peer.command, cwd=folder, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"  {name} did not run; is it installed?")
        return None
    seconds, *theirs = map(float, printed.split())
    difference = np.abs(np.array(theirs) / values - 1).max()
    assert difference < peer.tolerance, f"{name} gives {theirs}, and cadesk {values}"
    return seconds, difference


def compare(work):
    ours = []
    theirs = {name: [] for name in work.peers}
    with tempfile.TemporaryDirectory() as folder:
        for name, table in work.tables.items():
            table.to_csv(Path(folder, f"{name}.csv"))
        for _ in range(ROUNDS):
            seconds, values = own_seconds(work)
            ours.append(seconds)
            for name, runs in theirs.items():
                if all(run and run[0] < SLOW_SECONDS for run in runs):
                    runs.append(peer_seconds(name, work.peers[name], folder, values))
    print(f"  {'cadesk':13}{min(ours):8.3f} s")
    for name, runs in theirs.items():
        if all(runs):
            seconds, difference = min(runs)
            print(f"  {name:13}{seconds:8.3f} s {seconds / min(ours):6.1f}×, agrees to {difference:.0e}")


def main():
    for work in works():
        if os.environ.get("ONLY", "") in work.title:
            print(work.title, flush=True)
            compare(work)
