"""Each feature at a usual size and at ten times that: CPU seconds by stage, and peak memory.

ONLY picks features by a word of the title. Each size runs in a process of its own.
"""

import multiprocessing
import os
import resource
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from cadesk.analyses.pipeline import resample, solve_fully
from cadesk.base.messages import InputError
from cadesk.formats.reading.frames import table_from_frame
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.reports.report import Report
from cadesk.results.summary import plain_summary
from cadesk.ui.render.headless import export_headless
from tests.benchmarks import data

EXPLAINED = {"row_constraints": [{"kind": "explain", "table": "e"}]}
TIED = {"kind": "equal", "categories": ["site0", "site1"]}
STRESS = {"method": "mds", "distance": "bray_curtis", "fit": "stress", "level": "ordinal"}


def counts(rows, columns, **spec):
    table, covariates = data.abundances(rows, columns)
    return {"x": table, "e": covariates}, spec


def without_diagonal(size):
    table, _ = data.abundances(size, size)
    return {"x": table.set_axis(table.index, axis=1)}, {
        "excluded_cells": "diagonal",
        "reconstitution_order": 2,
    }


def sites(rows, species, covariates=10, **spec):
    table, measured = data.community(rows, species)
    idle = np.random.default_rng(0).normal(size=(rows, covariates - 10))
    return {"x": table, "e": measured.join(pd.DataFrame(idle, table.index).add_prefix("idle"))}, spec


def answers(cases, variables, **spec):
    return {"x": data.survey(cases, variables)}, {"method": "mca", **spec}


def numbers(cases, variables, **spec):
    return {"x": data.measurements(cases, variables, 3)}, {"method": "pca", **spec}


def levels(cases, variables, level, set_size=None, **spec):
    table = data.survey(cases, variables).apply(lambda column: column.cat.codes + 1)
    if set_size:
        spec["sets"] = [list(table)[at : at + set_size] for at in range(0, variables, set_size)]
    return {"x": table}, {"method": "pca", "levels": dict.fromkeys(table, level), **spec}


def ticks(respondents, brands, waves=0, **spec):
    table = data.survey(respondents, 12).apply(lambda column: column.cat.codes // 3)
    cross = {"rows": ["brand"], "columns": list(table), "columns_as": "ticks"}
    random = np.random.default_rng(0)
    table["brand"] = [f"brand{at}" for at in random.integers(brands, size=respondents)]
    if waves:
        table["wave"] = [f"wave{at}" for at in random.integers(waves, size=respondents)]
        spec["change"] = {"by": "wave"}
    return {"x": table}, {"cross": cross, **spec}


FEATURES = {
    "CA, rows": (300, lambda n: counts(n, 20)),
    "CA, columns": (100, lambda n: counts(300, n)),
    "CA, bootstrap, rows": (100, lambda n: counts(n, 20, bootstrap=200, permutations=199)),
    "Clusters, rows": (300, lambda n: counts(n, 20, cluster="rows", clusters=None, consolidate=True)),
    "Clusters, cases": (2000, lambda n: answers(n, 20, cluster="rows", clusters=None, consolidate=True)),
    "MCA, variables": (20, lambda n: answers(2000, n)),
    "CA, tied on one axis": (30, lambda n: counts(n, n, row_constraints=[TIED | {"dimension": 1}])),
    "CA, no diagonal": (30, without_diagonal),
    "Joint MCA, variables": (10, lambda n: answers(2000, n, inertia="joint")),
    "Scaling, variables": (10, lambda n: answers(2000, n, method="scaling")),
    "Promax, variables": (40, lambda n: numbers(1000, n, rotation="promax", dimensions=6)),
    "Levels, ordinal variables": (20, lambda n: levels(2000, n, "ordinal")),
    "Levels, multiple variables": (20, lambda n: levels(2000, n, "multiple")),
    "Levels, sets that agree": (12, lambda n: levels(2000, n, "ordinal", 4, between_sets="agree")),
    "Levels, balanced sets": (20, lambda n: levels(2000, n, "ordinal", 4)),
    "Sites, detrended": (300, lambda n: sites(n, 100, detrend=True)),
    "Sites, selected": (300, lambda n: sites(n, 100, select_covariates=True, **EXPLAINED)),
    "Sites, covariates": (10, lambda n: sites(300, 100, n, select_covariates=True, **EXPLAINED)),
    "Sites, species tested": (100, lambda n: sites(300, n, permutations=199, **EXPLAINED)),
    "Sites, overlaid": (
        300,
        lambda n: sites(n, 100, fitted_variables={"table": "e", "variables": list("abcde")}),
    ),
    "Sites, ordinal MDS": (100, lambda n: sites(n, 100, **STRESS)),
    "Surveys, respondents": (2000, lambda n: ticks(n, 10, bootstrap=200, permutations=199)),
    "Surveys, brands": (10, lambda n: ticks(5000, n, bootstrap=200, permutations=199)),
    "Changes, respondents": (2000, lambda n: ticks(n, 10, 3)),
    "Changes, brands": (10, lambda n: ticks(10_000, n, 3)),
    "Changes, waves": (4, lambda n: ticks(10_000, 10, n)),
}


def stages(frames, spec, folder):
    """Yields the name of each stage once it is done."""
    tables = {name: table_from_frame(frame, name) for name, frame in frames.items()}
    project = Project().add_table(tables["x"])
    project = add_from_spec(
        project, project.tables[0], {"method": "ca"} | spec, tables.__getitem__, has_labels=True
    )
    analysis = project.analyses[0]
    context = project.context(analysis)
    result = solve_fully(analysis.spec, context)
    resample(analysis.spec, context, result)
    yield "solve"
    plain_summary(result)
    yield "words"
    export_headless(Report(name="x", spec=analysis.spec, context=context, result=result), folder / "x.docx")
    yield "Word"


def measure(title, size):
    frames, spec = FEATURES[title][1](size)
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        try:
            for stage in stages(frames, spec, Path(folder)):
                figures.append(f"{stage} {time.process_time() - start:6.2f} s")
                start = time.process_time()
        except InputError as error:
            figures.append(f"refused: {error.message}")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{title:28}{size:7,}  {'  '.join(figures)}  {megabytes:5.0f} MB", flush=True)


def main():
    import docx  # noqa: F401  so that no stage pays for an import
    import scipy.cluster.hierarchy
    import scipy.optimize
    import scipy.stats  # noqa: F401

    for title, (usual, _) in FEATURES.items():
        for size in (usual, 10 * usual) if os.environ.get("ONLY", "") in title else ():
            process = multiprocessing.get_context("fork").Process(target=measure, args=(title, size))
            process.start()
            process.join()
