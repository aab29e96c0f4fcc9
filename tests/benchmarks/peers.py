"""cadesk and its peers on the same data in one run, from a table in memory to a result with five axes.

The peers are not dependencies. R's come from the system; prince from the Python named in PRINCE_PYTHON.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import cadesk
from tests.benchmarks import data

RUNS = 3
ROUNDS = 5  # the programs take turns, because a shared machine changes speed
SLOW_SECONDS = 5  # a peer this slow gets one round
_R = """
suppressMessages(library({package}))
x <- read.csv("x.csv", row.names = 1, stringsAsFactors = TRUE); e <- read.csv("e.csv", row.names = 1)
best <- Inf
for (run in 1:{runs}) {{
  best <- min(best, system.time({{ {call} }})[["elapsed"]])
  if (best > 20) break
}}
cat(format(c(best, ({values})[1:5]), digits = 15))
"""
_PRINCE = """
import time, pandas, prince
x = pandas.read_csv("x.csv", index_col=0)
x = x.astype("category") if x.dtypes.iloc[0].kind == "O" else x
best = 1e9
for run in range({runs}):
    start = time.perf_counter()
    fit = prince.{model}(n_components=5, random_state=0, engine="{engine}").fit(x)
    fit.row_coordinates(x), fit.column_coordinates(x)
    best = min(best, time.perf_counter() - start)
print(best, *fit.eigenvalues_)
"""


def in_r(package, call, values):
    return ["Rscript", "-e", _R.format(package=package, call=call, values=values, runs=RUNS)]


def in_prince(model, engine="sklearn"):
    """Its default engine is a randomised estimate; "scipy" is exact."""
    code = _PRINCE.format(model=model, engine=engine, runs=RUNS)
    return [os.environ.get("PRINCE_PYTHON", sys.executable), "-c", code]


def works():
    """Each as its title, the speed-up aimed at, the tables, cadesk's spec and the peers' commands."""
    large, sites = data.abundances(5000, 500), data.abundances(500, 100)
    yield "MCA, 100,000 × 30 × 5", 15, (data.survey(100_000), sites[1]), {"method": "mca"}, {
        "R ca": in_r("ca", "fit <- mjca(x, nd = 5, lambda = 'indicator')", "fit$sv^2"),
        "FactoMineR": in_r("FactoMineR", "fit <- MCA(x, ncp = 5, graph = FALSE)", "fit$eig[, 1]"),
        "prince": in_prince("MCA"),
    }  # fmt: skip
    yield "CA, 5,000 × 500", 3, large, {}, {
        "vegan": in_r("vegan", "fit <- cca(x); scores(fit, 1:5)", "fit$CA$eig"),
        "R ca": in_r("ca", "fit <- ca(x, nd = 5)", "fit$sv^2"),
        "FactoMineR": in_r("FactoMineR", "fit <- CA(x, ncp = 5, graph = FALSE)", "fit$eig[, 1]"),
        "prince": in_prince("CA"),
        "prince exact": in_prince("CA", "scipy"),
    }  # fmt: skip
    tested = {
        "row_constraints": [{"kind": "explain", "table": "e"}],
        "permutations": 999,
        "test_parts": False,
    }
    yield "Canonical CA, 500 × 100, 999 permutations", 3, sites, tested, {
        "vegan": in_r("vegan", "fit <- cca(x ~ ., e); scores(fit, 1:5); anova(fit, "
"permutations = 999)", "fit$CCA$eig"),
    }  # fmt: skip


def timed(table, covariates, spec):
    """The result includes the tables of rows and columns, with contributions and cos²."""
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        result = cadesk.analyse(table, dimensions=5, tables={"e": covariates}, **spec)
        tables = result.rows, result.columns
        seconds.append(time.perf_counter() - start)
    assert len(tables[0]) == len(table)
    return min(seconds), result.axes["Inertia"].to_numpy()[:5]


def bare_ca(table):
    """The least that finds every eigenvalue: no checks, labels or statistics. It is a floor, not a peer."""
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        z = table.to_numpy(float, copy=True)
        rows, columns = z.sum(axis=1), z.sum(axis=0)
        z -= np.outer(rows / rows.sum(), columns, out=np.empty_like(z))
        z /= np.sqrt(rows)[:, None]
        z /= np.sqrt(columns)
        z @ np.linalg.eigh(z.T @ z)[1][:, -5:]
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def peer_seconds(name, command, folder, values):
    """None if it is not installed."""
    try:
        printed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"  {name} did not run; is it installed?")
        return None
    seconds, *theirs = map(float, printed.split())
    difference = np.abs(np.array(theirs) / values - 1).max()
    assert difference < (1e-3 if name == "prince" else 1e-8), f"{name} disagrees by {difference:.1e}"
    return seconds


def main():
    for title, target, (table, covariates), spec, peers in works():
        print(title, flush=True)
        ours, floor, times = [], [], {name: [] for name in peers}
        with tempfile.TemporaryDirectory() as folder:
            table.to_csv(Path(folder, "x.csv"))
            covariates.to_csv(Path(folder, "e.csv"))
            for _ in range(ROUNDS):
                seconds, values = timed(table, covariates, spec)
                ours.append(seconds)
                floor += [] if spec else [bare_ca(table)]
                for name, own in times.items():
                    if all(one and one < SLOW_SECONDS for one in own):
                        own.append(peer_seconds(name, peers[name], folder, values))
        best = {name: min(own) for name, own in times.items() if all(own)}
        for name, seconds in (
            {"cadesk": min(ours)} | ({"bare NumPy": min(floor)} if floor else {}) | best
        ).items():
            print(f"  {name:13}{seconds:8.3f} s  {seconds / min(ours):6.1f}×")
        if best:
            lead = min(best.values()) / min(ours)
            verdict = "met" if lead >= target else "MISSED"
            print(f"  {lead:.1f}× the fastest peer; the aim is {target}×: {verdict}")
