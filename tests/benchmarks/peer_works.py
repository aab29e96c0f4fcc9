"""What `peers` times, from a table in memory to a result. Each side also gives numbers that must agree."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

import cadesk
from cadesk.engine.measurements.varimax import varimax
from tests.benchmarks import data

RUNS = 3
SLOW_SECONDS = 3  # a peer this slow is run once
_R = """
suppressMessages(library({package})); set.seed(1)
x <- read.csv("x.csv", row.names = 1, stringsAsFactors = TRUE)
if (file.exists("e.csv")) e <- read.csv("e.csv", row.names = 1)
best <- Inf
for (run in 1:{runs}) {{
  best <- min(best, sum(system.time({{ {call} }})[1:2]))
  if (best > {slow}) break
}}
cat(format(c(best, {values}), digits = 15))
"""
_PRINCE = """
import time, pandas, prince
x = pandas.read_csv("x.csv", index_col=0)
x = x.astype("category") if x.dtypes.iloc[0].kind == "O" else x
best = 1e9
for run in range({runs}):
    start = time.process_time()
    fit = prince.{model}(n_components=5, random_state=0, engine="{engine}").fit(x)
    fit.row_coordinates(x), fit.column_coordinates(x)
    best = min(best, time.process_time() - start)
print(best, *fit.eigenvalues_)
"""
_EXPLAINED = {"row_constraints": [{"kind": "explain", "table": "e"}]}
_TESTED = _EXPLAINED | {"permutations": 999, "test_parts": False}
_REDUNDANCY = {"method": "pca", "standardise": False}


@dataclass(frozen=True, kw_only=True)
class Peer:
    command: list[str]
    tolerance: float


@dataclass(frozen=True, kw_only=True)
class Work:
    """The peers read the `tables`: x, and any covariates e."""

    title: str
    tables: dict[str, pd.DataFrame]
    own: Callable[[], object]
    peers: dict[str, Peer]


def in_r(package, call, values, tolerance=1e-8):
    code = _R.format(package=package, call=call, values=values, runs=RUNS, slow=SLOW_SECONDS)
    return Peer(command=["Rscript", "-e", code], tolerance=tolerance)


def in_prince(model, engine="sklearn"):
    """Its default engine is a randomised estimate; "scipy" is exact."""
    code = _PRINCE.format(model=model, engine=engine, runs=RUNS)
    command = [os.environ.get("PRINCE_PYTHON", sys.executable), "-c", code]
    return Peer(command=command, tolerance=1e-3 if engine == "sklearn" else 1e-8)


def axes(table, covariates=None, dimensions=5, **spec):
    """The result includes the tables of rows and columns, with contributions and cos²."""
    tables = None if covariates is None else {"e": covariates}
    result = cadesk.analyse(table, dimensions=dimensions, tables=tables, **spec)
    assert len(result.rows) == len(table) and len(result.columns)
    return result.axes.iloc[:dimensions]


def inertias(table, covariates=None, **spec):
    return axes(table, covariates, **spec)["Inertia"]


def percentages(table, covariates, **spec):
    return axes(table, covariates, **spec)["% of total variance"]


def multiple():
    table = data.survey(100_000)
    # By default mjca adjusts the inertias, which is undone here.
    peers = {
        "R ca": in_r("ca", "fit <- mjca(x)", "(fit$sv * 29 / 30 + 1 / 30)[1:5]"),
        "FactoMineR": in_r("FactoMineR", "fit <- MCA(x, ncp = 5, graph = FALSE)", "fit$eig[1:5, 1]"),
        "prince": in_prince("MCA"),
    }
    return Work(
        title="MCA, 100,000 × 30 × 5",
        tables={"x": table},
        own=partial(inertias, table, method="mca"),
        peers=peers,
    )


def simple():
    table, _ = data.abundances(5000, 500)
    peers = {
        "vegan": in_r("vegan", "fit <- cca(x); scores(fit, 1:5)", "fit$CA$eig[1:5]"),
        "R ca": in_r("ca", "fit <- ca(x, nd = 5)", "fit$sv[1:5]^2"),
        "FactoMineR": in_r("FactoMineR", "fit <- CA(x, ncp = 5, graph = FALSE)", "fit$eig[1:5, 1]"),
        "prince": in_prince("CA"),
        "prince exact": in_prince("CA", "scipy"),
    }
    return Work(
        title="Simple CA, 5,000 × 500", tables={"x": table}, own=partial(inertias, table), peers=peers
    )


def canonical():
    table, covariates = data.abundances(500, 100)
    call = "fit <- cca(x ~ ., e); scores(fit, 1:5); anova(fit, permutations = 999)"
    return Work(
        title="Canonical CA, 500 × 100, 5 covariates, 999 permutations",
        tables={"x": table, "e": covariates},
        own=partial(inertias, table, covariates, **_TESTED),
        peers={"vegan": in_r("vegan", call, "fit$CCA$eig")},
    )


def redundancy():
    table, covariates = data.community(500, 200)
    call = "fit <- rda(x ~ ., e); scores(fit, 1:5); anova(fit, permutations = 999)"
    return Work(
        title="Redundancy analysis, 500 × 200, 10 covariates, 999 permutations",
        tables={"x": table, "e": covariates},
        own=partial(percentages, table, covariates, **_REDUNDANCY, **_TESTED),
        peers={"vegan": in_r("vegan", call, "100 * fit$CCA$eig[1:5] / fit$tot.chi")},
    )


def selection():
    """The axes agree only if the same covariates are chosen."""
    table, covariates = data.community(500, 200)
    call = "fit <- ordiR2step(rda(x ~ 1, e), rda(x ~ ., e), permutations = 999, R2scope = FALSE, trace = 0)"
    return Work(
        title="Forward selection among those covariates",
        tables={"x": table, "e": covariates},
        own=partial(percentages, table, covariates, select_covariates=True, **_REDUNDANCY, **_EXPLAINED),
        peers={"vegan": in_r("vegan", call, "100 * fit$CCA$eig[1:5] / fit$tot.chi")},
    )


def detrended():
    table, _ = data.community(500, 200)

    def lengths():
        return axes(table, dimensions=4, detrend=True).filter(like="ength").iloc[:, 0]

    peer = in_r("vegan", "fit <- decorana(x); sites <- scores(fit)", "diff(apply(sites, 2, range))", 1e-2)
    return Work(title="Detrended CA, 500 × 200", tables={"x": table}, own=lengths, peers={"vegan": peer})


def ordinal(objects):
    """Both sides find the dissimilarities and the classical start."""
    table, _ = data.community(objects, 100)
    spec = {"distance": "bray_curtis", "fit": "stress", "level": "ordinal", "starts": 1}

    def stress():
        return [
            cadesk.analyse(table, "mds", **spec).table("Summary").filter(like="Stress-1", axis=0).iat[0, 0]
        ]

    peer = in_r("vegan", "d <- vegdist(x); fit <- monoMDS(d, cmdscale(d))", "fit$stress", 1e-3)
    title = f"Ordinal MDS, {objects:,} objects, one start"
    return Work(title=title, tables={"x": table}, own=stress, peers={"vegan": peer})


def rotation(traits):
    """With fewer traits than axes, the rest are noise, on which the criterion is nearly flat."""
    values = data.measurements(100, 19_000, traits).to_numpy()
    left, sizes, _ = np.linalg.svd((values - values.mean(axis=0)).T, full_matrices=False)
    loadings = left[:, :20] * sizes[:20]

    def criterion():
        squares = (loadings @ varimax(loadings)[0]) ** 2
        return [(squares / squares.sum(axis=1, keepdims=True)).var(axis=0).sum()]

    theirs = "{ s <- unclass(fit$loadings)^2; s <- s / rowSums(s); sum(colMeans(s^2) - colMeans(s)^2) }"
    return Work(
        title=f"Varimax, 20 axes of 19,000 variables with {traits} traits",
        tables={"x": pd.DataFrame(loadings)},
        own=criterion,
        peers={"R stats": in_r("stats", "fit <- varimax(as.matrix(x))", theirs, 1e-2)},
    )


def works():
    yield from (make() for make in (multiple, simple, canonical, redundancy, selection, detrended))
    yield from map(ordinal, (400, 1000))
    yield from map(rotation, (20, 3))
