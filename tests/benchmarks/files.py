"""`cadesk analyse` from a large file to its MCA, against a process that only reads the file.

Times are of the processor, for the whole process. ONLY in the environment chooses files by their ending.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import cadesk
from cadesk.formats.reading.reader import read_table
from tests.benchmarks import data
from tests.benchmarks.scale import write_spss, write_workbook

ROUNDS = 3
# By ending: the peer, and its quickest way to every cell.
PEERS = {
    ".csv": ("pandas", "import pandas; cells = pandas.read_csv(path)"),
    ".xlsx": (
        "calamine",
        "from python_calamine import load_workbook\n"
        "cells = load_workbook(path).get_sheet_by_index(0).to_python()",
    ),
    ".sav": (
        "pyreadstat",
        "import pyreadstat; cells, meta = pyreadstat.read_sav(path, output_format='dict')",
    ),
}
# A child's peak starts from its parent's memory, so a small process stands between.
MEASURE = """
import resource, subprocess, sys
printed = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, check=True).stdout
used = resource.getrusage(resource.RUSAGE_CHILDREN)
sys.stdout.buffer.write(f"{used.ru_utime + used.ru_stime} {used.ru_maxrss} ".encode() + printed)
"""


def write_csv(table, path):
    table.to_csv(path, index=False)


def measured(arguments, folder):
    """Seconds, peak megabytes and what was printed. Modules stay compiled, as they do once installed."""
    environment = {"PYTHONPYCACHEPREFIX": str(folder), **os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", MEASURE, sys.executable, *arguments]
    output = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=environment).stdout
    seconds, peak, printed = output.decode().split(" ", 2)
    return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3), printed


def peer_frame(path):
    found = {"path": str(path)}
    exec(PEERS[path.suffix][1], found)
    cells = found["cells"]
    if path.suffix == ".xlsx":
        return pd.DataFrame(cells[1:], columns=cells[0])
    if path.suffix == ".sav":
        labels = found["meta"].variable_value_labels
        return pd.DataFrame({name: pd.Series(codes).map(labels[name]) for name, codes in cells.items()})
    return cells


def check_agreement(path, printed):
    """Every cell is the peer's, and the command printed the MCA of the peer's cells."""
    frame = peer_frame(path)
    for column, (name, cells) in zip(read_table(path).table.columns, frame.items(), strict=True):
        assert column.name == name
        if cells.dtype.kind in "if":
            np.testing.assert_array_equal(column.numbers, cells)
        else:
            assert column.texts() == cells.tolist()
    headline = cadesk.analyse(frame.drop(columns="id", errors="ignore"), "mca").summary[:2]
    assert all(" ".join(line.split()) in " ".join(printed.split()) for line in headline), (headline, printed)


def compare(title, path):
    peer, code = PEERS[path.suffix]
    own = []
    other = []
    for _ in range(ROUNDS):
        own.append(measured(["-m", "cadesk", "analyse", str(path), "--method", "mca"], path.parent))
        other.append(measured(["-c", f"path = {str(path)!r}; {code}"], path.parent))
    seconds, peak, printed = min(own)
    peer_seconds, peer_peak, _ = min(other)
    check_agreement(path, printed)
    print(
        f"{title:32}{seconds:5.2f} s {peak:4.0f} MB   {peer:11}{peer_seconds:5.2f} s {peer_peak:4.0f} MB   "
        f"{seconds / peer_seconds:.2f} times",
        flush=True,
    )


def main():
    words = data.survey(500_000)
    codes = words.apply(lambda column: column.cat.codes + 1)
    files = (
        ("CSV, words", words, ".csv", write_csv),
        ("CSV, words and an id", words.rename("R{:07}".format).reset_index(names="id"), ".csv", write_csv),
        ("CSV, codes", codes, ".csv", write_csv),
        ("CSV, codes and an id", codes.reset_index(names="id"), ".csv", write_csv),
        ("SPSS, labelled codes", words, ".sav", write_spss),
        ("Workbook, 100,000 rows of words", words[:100_000], ".xlsx", write_workbook),
        ("Workbook, 100,000 rows of codes", codes[:100_000], ".xlsx", write_workbook),
    )
    with tempfile.TemporaryDirectory() as folder:
        for title, table, ending, write in files:
            if ending.endswith(os.environ.get("ONLY", "")):
                path = Path(folder, f"survey{ending}")
                write(table, path)
                compare(title, path)
