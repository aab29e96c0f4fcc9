"""Every method under a grid of its options, on small tables."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

import cadesk
from tests.support import labelled, survey, tie

RANDOM = np.random.default_rng(7)
COUNTS = labelled(RANDOM.integers(8, 90, (8, 6)) * (1 + np.eye(8, 6, dtype=int)))
SQUARE = COUNTS.iloc[:6].set_axis(COUNTS.index[:6], axis=1)
COVARIATES = pd.DataFrame(
    {"depth": RANDOM.normal(size=8), "light": RANDOM.normal(size=8), "soil": list("aabbabab")}, COUNTS.index
)
SUBJECTS = [f"r{at}" for at in range(60)]
ANSWERS = survey(3, cases=60).set_axis(SUBJECTS)
GAPPY_ANSWERS = survey(3, cases=60, gaps=0.12).set_axis(SUBJECTS)
MIXED = ANSWERS.assign(x=np.arange(60) % 7)
MEASURES = labelled(RANDOM.normal(size=(14, 6)) @ RANDOM.normal(size=(6, 6)))
GAPPY_MEASURES = MEASURES.mask(np.eye(14, 6, k=-3, dtype=bool))

ROW_TREND = {"kind": "trend", "degree": 2, "categories": list(COUNTS.index)}
COLUMN_TREND = {"kind": "trend", "degree": 2, "categories": ["c0", "c1", "c2", "c3", "c4"]}
COLUMN_ORDER = {"kind": "order", "categories": ["c0", "c1", "c2", "c3"]}
ONE_SCALE = {"kind": "same_scale", "variables": ["q1", "q2"]}
LEVELS = {"q1": "ordinal", "q2": "ordinal", "q3": "nominal", "q4": "multiple"}
EXCLUDED = [["r1", "c1"], ["r2", "c3"], ["r4", "c0"]]


def by(kind, *variables, **more):
    return {"kind": kind, "table": "x", "variables": list(variables), **more}


@dataclass(frozen=True)
class Case:
    method: str
    data: pd.DataFrame
    spec: dict = field(default_factory=dict)
    covariates: pd.DataFrame = field(default_factory=lambda: COVARIATES)

    def result(self, **more):
        spec = {**self.spec, **more}
        return cadesk.analyse(self.data, self.method, tables={"x": self.covariates}, **spec).to_dict()


def counts(**spec):
    return Case("ca", COUNTS, spec)


GRID = {
    "ca": counts(),
    "ca, three axes": counts(dimensions=3),
    "ca, rows tied": counts(row_constraints=[tie("r3", "r4")]),
    "ca, column trend": counts(column_constraints=[COLUMN_TREND]),
    "ca, both sides": counts(row_constraints=[tie("r3", "r4")], column_constraints=[COLUMN_TREND]),
    "ca, order": counts(column_constraints=[COLUMN_ORDER]),
    "ca, axis 2 alone": counts(column_constraints=[{**COLUMN_TREND, "dimension": 2}]),
    "ca, simultaneous": counts(column_constraints=[{**COLUMN_TREND, "dimension": 2}], fit="simultaneous"),
    "ca, canonical": counts(row_constraints=[by("explain", "depth", "soil")], permutations=49),
    "ca, transformed": counts(transform="log", downweight_rare=True),
    "ca, interaction": counts(
        row_constraints=[by("explain", "depth", "light", interactions=[["depth", "light"]])], permutations=49
    ),
    "ca, interaction alone": counts(
        row_constraints=[by("explain", "light", interactions=[["depth", "soil"]])]
    ),
    "ca, covariates of counts": counts(
        row_constraints=[by("explain", "depth", "light", interactions=[["depth", "light"]])],
        sampling="counts",
        permutations=49,
    ),
    "ca, taken out": counts(row_constraints=[by("partial", "depth")]),
    "ca, taken out with an order": counts(
        row_constraints=[by("partial", "depth")], column_constraints=[COLUMN_ORDER]
    ),
    "ca, partial canonical": counts(row_constraints=[by("explain", "light", "soil"), by("partial", "depth")]),
    "ca, residual of covariates": counts(row_constraints=[by("explain", "depth")], residual="rows"),
    "ca, residual of columns": counts(column_constraints=[COLUMN_TREND], residual="columns"),
    "ca, incomplete": counts(excluded_cells=EXCLUDED),
    "ca, incomplete with a tie": counts(excluded_cells=EXCLUDED, column_constraints=[tie("c0", "c1")]),
    "ca, reconstituted": counts(excluded_cells=EXCLUDED, reconstitution_order=1),
    "ca, observed margins": counts(excluded_cells=EXCLUDED, margins="observed"),
    "ca, observed margins, predicted": counts(excluded_cells=EXCLUDED, margins="observed", predict="rows"),
    "ca, subset": counts(subset_columns=["c0", "c1", "c2", "c3"]),
    "ca, columns predicted": counts(predict="columns"),
    "ca, rows predicted": counts(predict="rows"),
    "ca, predicted under a trend": counts(predict="columns", column_constraints=[COLUMN_TREND]),
    "ca, predicted by covariates": counts(
        predict="columns", row_constraints=[by("explain", "light", "soil"), by("partial", "depth")]
    ),
    "ca, predicted and taken out": counts(predict="rows", row_constraints=[by("partial", "depth")]),
    "ca, predicted with gaps": counts(predict="rows", excluded_cells=EXCLUDED, reconstitution_order=1),
    "mca": Case("mca", ANSWERS),
    "mca, passive": Case("mca", GAPPY_ANSWERS),
    "mca, missing as categories": Case("mca", GAPPY_ANSWERS, {"missing": "category"}),
    "mca, missing tied": Case("mca", GAPPY_ANSWERS, {"missing": "tied"}),
    **{
        f"mca, {name}": Case("mca", ANSWERS, {"inertia": name})
        for name in ("burt", "benzecri", "greenacre", "joint")
    },
    "mca, one scale": Case("mca", GAPPY_ANSWERS, {"constraints": [ONE_SCALE]}),
    "mca, order": Case(
        "mca", ANSWERS, {"constraints": [{"kind": "order", "categories": ["q1=b", "q1=a", "q1=c"]}]}
    ),
    "mca, specific": Case("mca", ANSWERS, {"excluded_categories": ["q2=b"]}),
    "scaling": Case("scaling", GAPPY_ANSWERS),
    "scaling, end points": Case("scaling", GAPPY_ANSWERS, {"system": "end_point", "dimensions": 1}),
    "scaling, missing as zero": Case("scaling", GAPPY_ANSWERS, {"missing": "zero"}),
    "scaling, missing as a category": Case("scaling", GAPPY_ANSWERS, {"missing": "category"}),
    "scaling, one scale": Case(
        "scaling", ANSWERS, {"constraints": [ONE_SCALE], "attribute_weights": {"q2": 2}}
    ),
    "pca": Case("pca", MEASURES),
    "pca, covariances": Case("pca", MEASURES, {"standardise": False}),
    "pca, varimax": Case("pca", MEASURES, {"rotation": "varimax", "dimensions": 3}),
    "pca, means filled in": Case("pca", GAPPY_MEASURES, {"missing": "mean"}),
    "pca, promax": Case("pca", MEASURES, {"rotation": "promax", "dimensions": 3}),
    "pca, Hellinger": Case("pca", COUNTS, {"transform": "hellinger", "standardise": False}),
    "pca, redundancy": Case(
        "pca", COUNTS, {"row_constraints": [by("explain", "depth", "soil")], "permutations": 49}
    ),
    "pca, taken out": Case("pca", COUNTS, {"row_constraints": [by("partial", "depth")]}),
    "pca, variables tied": Case("pca", MEASURES, {"column_constraints": [tie("c3", "c4")]}),
    "pca, levels": Case("pca", MIXED, {"levels": LEVELS}),
    "pca, levels with gaps": Case(
        "pca", GAPPY_ANSWERS.assign(x=MIXED.x), {"levels": LEVELS, "missing": "mean"}
    ),
    "pca, one scale": Case("pca", MIXED, {"levels": LEVELS, "constraints": [ONE_SCALE]}),
    "pca, balanced": Case("pca", MIXED, {"levels": LEVELS, "sets": [["q1", "q3"], ["q2", "q4"]]}),
    "pca, agreeing": Case("pca", MEASURES, {"sets": [["c0", "c1"], ["c2", "c3"]], "between_sets": "agree"}),
    "mds": Case("mds", MEASURES),
    "mds, chi-square": Case("mds", COUNTS, {"distance": "chi_square"}),
    "mds, Bray–Curtis": Case("mds", COUNTS, {"distance": "bray_curtis", "transform": "sqrt"}),
    "mds, interval": Case("mds", MEASURES, {"fit": "stress", "level": "interval", "starts": 3}),
    "mds, stress": Case("mds", MEASURES, {"fit": "stress", "starts": 3}),
    "mds, ordinal": Case("mds", MEASURES, {"fit": "stress", "level": "ordinal", "starts": 3}),
}
SQUARES = {f"ca, {model}": Case("ca", SQUARE, {"model": model}) for model in ("symmetry", "quasi_symmetry")}
