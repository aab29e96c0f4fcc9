"""Every key of every spec has an effect, or is refused."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.analyses.registry import METHODS
from tests.contract.grid import (
    ANSWERS,
    COUNTS,
    EXCLUDED,
    GAPPY_MEASURES,
    GRID,
    MEASURES,
    ONE_SCALE,
    SQUARE,
    Case,
    counts,
)
from tests.support import labelled, tie

# For each key of each spec: a value for it, and a case in which that value must matter.
CROSSED = Case(
    "ca",
    ANSWERS.assign(w=np.arange(60) % 3 + 1),
    {"cross": {"rows": ["q1"], "columns": ["q2"], "weight": "w"}},
)
PROBABILITIES = pd.get_dummies(ANSWERS, prefix_sep="=").astype(float)
HALVES = pd.DataFrame(np.corrcoef(MEASURES.T) * (1 - np.tri(6, k=-1) / 9), MEASURES.columns, MEASURES.columns)
ORDERED = ANSWERS.apply(lambda column: pd.Categorical(column, ordered=True)).assign(
    x=np.arange(60) % 7, y=np.arange(60) % 4
)


def shared_keys(case):
    other = {"method": case.method, "left_out_rows": ["r5"]}
    clustered = replace(case, spec={**case.spec, "cluster": "rows", "clusters": 5})
    compared = replace(case, spec={**case.spec, "compare_with": other})
    return {
        "dimensions": (case, 3),
        "left_out_rows": (case, ["r1"]),
        "compare_with": (case, other),
        "compare_points": (replace(compared, spec={**compared.spec, "compare_points": "rows"}), "columns"),
        "procrustes": (compared, "similarity" if case.method == "pca" else "rotation"),
        "cluster": (case, "rows"),
        "clusters": (clustered, 2),
        "cluster_axes": (clustered, "kept"),
        "consolidate": (clustered, True),
    }


def case_keys(case):
    first, *others = case.data.columns
    marked = replace(case, data=case.data.assign(w=np.arange(len(case.data)) % 3 + 1))
    return shared_keys(case) | {
        "variables": (case, others),
        "weight": (marked, "w"),
        "weight_kind": (replace(marked, spec={"weight": "w"}), "sampling"),
        "filter": (marked, {"w": ["1", "2"]}),
        "supplementary_rows": (case, ["r1"]),
        "supplementary_variables": (case, [first]),
    }


def answer_keys(case):
    return case_keys(case) | {
        "category_order": (case, {"q1": ["c", "b", "a"]}),
        "constraints": (case, [ONE_SCALE]),
        "bootstrap": (case, 20),
        "seed": (replace(case, spec={"bootstrap": 20}), 1),
    }


def number_keys(case, matrix):
    return case_keys(case) | {
        "standardise": (case, False),
        "score_categories": (replace(case, data=ORDERED), True),
        "missing": (replace(case, data=GAPPY_MEASURES), "mean"),
        "empty_cells": (replace(case, data=GAPPY_MEASURES), "zero"),
        "totals": (replace(case, data=pd.concat([COUNTS, COUNTS.sum().to_frame("Total").T])), "keep"),
        "triangle": (Case(case.method, HALVES, {**matrix, "triangle": "lower"}), "upper"),
    }


def site_keys(method):
    fitted = {"table": "x", "variables": ["depth"]}
    overlaid = Case(method, COUNTS, {"fitted_variables": fitted})
    return {
        "transform": (Case(method, COUNTS), "sqrt"),
        "min_occurrences": (Case(method, COUNTS * (1 - np.eye(8, 6) * np.eye(6)[0])), 8),
        "fitted_variables": (Case(method, COUNTS), fitted),
        "permute": (overlaid, "series"),
        "blocks": (overlaid, {"table": "x", "variables": ["soil"]}),
    }


VARIMAX = Case(
    "pca", labelled(np.random.default_rng(4).normal(size=(30, 24))), {"rotation": "varimax", "dimensions": 9}
)
ROUGH_FIT = Case(
    "mds", labelled(np.random.default_rng(4).normal(size=(14, 12))), {"fit": "stress", "starts": 10}
)
EXPECTED = pd.DataFrame(
    np.outer(COUNTS.sum(axis=1), COUNTS.sum()) / COUNTS.to_numpy().sum(), COUNTS.index, COUNTS.columns
)
KEYS = {
    "ca": shared_keys(counts())
    | {
        "cross": (CROSSED, {"rows": ["q1"], "columns": ["q3"]}),
        "change": (CROSSED, {"by": "q3"}),
        "supplementary_rows": (counts(), ["r1"]),
        "supplementary_columns": (counts(), ["c1"]),
        "left_out_columns": (counts(), ["c1"]),
        "subset_rows": (counts(), ["r1", "r2", "r3"]),
        "subset_columns": (counts(), ["c1", "c2", "c3"]),
        "totals": (Case("ca", COUNTS.assign(Total=COUNTS.sum(axis=1))), "keep"),
        "row_constraints": (counts(), [tie("r1", "r2")]),
        "column_constraints": (counts(), [tie("c1", "c2")]),
        "residual": (GRID["ca, column trend"], "columns"),
        "fit": (GRID["ca, axis 2 alone"], "simultaneous"),
        "empty_cells": (
            Case("ca", COUNTS.mask(np.eye(8, 6, dtype=bool)), {"empty_cells": "zero"}),
            "excluded",
        ),
        **{key: (counts(), EXCLUDED) for key in ("excluded_cells", "structural_zeros", "missing_cells")},
        "model": (Case("ca", SQUARE), "symmetry"),
        "predict": (counts(), "columns"),
        "expected_table": (replace(counts(), covariates=EXPECTED), "x"),
        "reconstitution_order": (GRID["ca, incomplete"], 1),
        "start_table": (replace(GRID["ca, reconstituted"], covariates=COUNTS), "x"),
        "margins": (GRID["ca, incomplete"], "observed"),
        "sampling": (counts(), "units"),
        "weight_kind": (CROSSED, "sampling"),
        "permutations": (counts(), 19),
        "bootstrap": (counts(), 20),
        "seed": (counts(bootstrap=20), 1),
        "test_parts": (counts(permutations=19), False),
        "detrend": (counts(), True),
        "downweight_rare": (counts(), True),
        "select_covariates": (GRID["ca, canonical"], True),
    }
    | site_keys("ca"),
    "mca": answer_keys(GRID["mca"])
    | {
        "supplementary_numbers": (Case("mca", ANSWERS.assign(x=np.arange(60) % 3)), ["x"]),
        "excluded_categories": (GRID["mca"], ["q1=a"]),
        "missing": (GRID["mca, passive"], "category"),
        "inertia": (GRID["mca"], "burt"),
    },
    "scaling": answer_keys(GRID["scaling"])
    | {
        "system": (GRID["scaling"], "end_point"),
        "input": (Case("scaling", PROBABILITIES, {"input": "probabilities"}), "categories"),
        "missing": (GRID["scaling"], "zero"),
        "attribute_weights": (GRID["scaling"], {"q1": 3}),
        "component_weights": (Case("scaling", ANSWERS, {"system": "end_point"}), [{"q1": 3}]),
        "sets": (GRID["scaling"], [["q1", "q2"]]),
        "score_table": (replace(GRID["scaling"], covariates=ANSWERS[:5]), "x"),
    },
    "pca": number_keys(GRID["pca"], {"input": "correlations"})
    | {
        "input": (Case("pca", HALVES, {"triangle": "lower"}), "correlations"),
        "rotation": (GRID["pca"], "varimax"),
        "add_up": (GRID["pca"], True),
        "starts": (VARIMAX, 2),
        "seed": (VARIMAX, 1),
        "levels": (GRID["pca, levels"], {"q1": "nominal"}),
        "sets": (GRID["pca"], [["c0", "c1"]]),
        "between_sets": (GRID["pca, agreeing"], "balance"),
        "constraints": (GRID["pca, levels"], [ONE_SCALE]),
        "row_constraints": (GRID["pca"], [tie("r1", "r2")]),
        "column_constraints": (GRID["pca"], [tie("c1", "c2")]),
        "bootstrap": (GRID["pca"], 20),
        "permutations": (GRID["pca"], 19),
        "test_parts": (GRID["pca, redundancy"], False),
        "select_covariates": (GRID["pca, redundancy"], True),
    }
    | site_keys("pca"),
    "mds": number_keys(GRID["mds"], {"distance": "correlations"})
    | {
        "distance": (Case("mds", COUNTS), "chi_square"),
        "fit": (GRID["mds"], "stress"),
        "level": (GRID["mds, stress"], "ordinal"),
        "starts": (ROUGH_FIT, 2),
        "seed": (ROUGH_FIT, 1),
    }
    | site_keys("mds"),
}


@pytest.mark.parametrize(
    ("method", "key"),
    [
        (name, key)
        for name, one in METHODS.items()
        for key in one.spec_type.__struct_fields__
        if key != "method"
    ],
)
def test_every_spec_key_has_an_effect_or_is_refused(method, key):
    case, value = KEYS[method][key]
    before = case.result()
    try:
        after = case.result(**{key: value})
    except cadesk.InputError as error:
        assert "unknown key" not in str(error)
        assert "not valid" not in str(error)
    else:
        assert after != before


@pytest.mark.parametrize("case", [GRID[name] for name in METHODS], ids=METHODS)
def test_a_kind_of_weight_without_a_weight_is_refused(case):
    with pytest.raises(cadesk.InputError, match="weight_kind"):
        case.result(weight_kind="sampling")
