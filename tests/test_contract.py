"""What must hold for every method, under a grid of its options."""

import json
import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.analyses.registry import METHODS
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
TOLERANCE = 2e-5  # iterative fits stop at a change of loss, which leaves this much in the scores
SIGNED = ("standard", "principal", "loadings", "rotated", "scores", "test_value")


def over(cases, wanted=lambda case: True):
    chosen = {name: case for name, case in cases.items() if wanted(case)}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen.keys())


def has_covariates(case):
    return '"table"' in json.dumps(case.spec)


def points_of(result, name, label_of=str):
    """Every number about a set of points, by field and label. An axis may point either way, as a whole."""
    points, tables = result[name], {}
    for key, values in points.items():
        if key != "labels":
            table = pd.DataFrame(np.array(values, float), map(label_of, points["labels"])).sort_index()
            tables[key] = (
                table * np.sign(np.cos(np.arange(len(table))) @ table.fillna(0)) if key in SIGNED else table
            )
    return tables


def assert_close(first, second, what):
    np.testing.assert_allclose(
        np.array(first, float), np.array(second, float), atol=TOLERANCE, rtol=1e-6, err_msg=what
    )


def assert_same(first, second, label_of=str, sets=None, with_draws=True):
    """`label_of` takes a label of the first result to that of the second."""
    for key in ("eigenvalues", "total_inertia"):
        assert_close(first[key], second[key], key)
    for key, value in first["statistics"].items():
        other = second["statistics"][key]
        assert_close(*([*one.values()] if isinstance(one, dict) else one for one in (value, other)), key)
    for key in ("tests", "resampled_tests"):
        assert len(first.get(key, ())) == len(second.get(key, ()))
        for ours, theirs in zip(first.get(key, ()), second.get(key, ()), strict=True):
            for number in (
                ("statistic", "df", "p_value") if with_draws or key == "tests" else ("statistic", "df")
            ):
                assert_close(ours[number], theirs[number], ours["name"])
    for name in sets or [
        name for name, value in first.items() if isinstance(value, dict) and "labels" in value
    ]:
        ours, theirs = points_of(first, name, label_of), points_of(second, name)
        for key, table in ours.items():
            assert list(table.index) == list(theirs[key].index)
            if not name.endswith("coefficients"):  # these turn with their axes
                assert_close(table, theirs[key], f"{name}.{key}")


@over(GRID | SQUARES)
def test_the_order_of_the_rows_changes_nothing(case):
    shuffled = replace(case, data=case.data.sample(frac=1, random_state=1))
    # Permutations of sites are draws of positions, so another order gives other draws.
    assert_same(
        case.result(), shuffled.result(), with_draws=not has_covariates(case) or "sampling" in case.spec
    )


@over(GRID | SQUARES)
def test_renaming_changes_nothing(case):
    def renamed(text):
        return re.sub(r"\b([rcq]\d+)\b", r"<é & \1>", text)

    other = Case(
        case.method,
        case.data.rename(index=renamed, columns=renamed),
        json.loads(renamed(json.dumps(case.spec))),
        COVARIATES.rename(index=renamed),
    )
    assert_same(case.result(), other.result(), renamed)


@over(GRID, has_covariates)
def test_the_origin_and_unit_of_a_covariate_change_nothing(case):
    moved = COVARIATES.assign(depth=3 * COVARIATES.depth + 1990, light=COVARIATES.light / 7 - 40)
    assert_same(case.result(), replace(case, covariates=moved).result())


@over(GRID)
def test_leaving_a_row_out_equals_deleting_it(case):
    assert_same(replace(case, data=case.data.drop("r7")).result(), case.result(left_out_rows=["r7"]))


@over(GRID)
def test_leaving_a_column_out_equals_deleting_it(case):
    *others, last = case.data.columns
    left_out = {"left_out_columns": [last]} if case.method == "ca" else {"variables": others}
    assert_same(replace(case, data=case.data[others]).result(), case.result(**left_out))


def with_a_copy(case, label="r2"):
    """The copy has its twin's covariates and excluded cells."""
    spec = dict(case.spec)
    if "excluded_cells" in spec:
        spec["excluded_cells"] = EXCLUDED + [["copy", column] for row, column in EXCLUDED if row == label]
    data, covariates = (
        pd.concat([one, one.loc[[label]].set_axis(["copy"])]) for one in (case.data, COVARIATES)
    )
    return Case(case.method, data, spec, covariates)


@over(GRID, lambda case: case.method != "mds")
def test_a_supplementary_copy_lands_on_its_twin_and_moves_nothing(case):
    result = with_a_copy(case).result(supplementary_rows=["copy"])
    assert_same(case.result(), result)
    # An explained row stands at its covariates' prediction. Where the data put it is the projected row.
    is_explained = "row_covariates" in result or "row_centroids" in result
    twins = result["projected_rows" if is_explained else "rows"]
    for key, (values,) in result["supplementary_rows"].items():
        if key != "labels" and key in twins:
            assert_close(values, twins[key][twins["labels"].index("r2")], key)


def test_a_supplementary_copy_that_keeps_its_twins_step_has_its_residual():
    steps = {**ROW_TREND, "categories": [*COUNTS.index, "copy"], "positions": [*range(8), 2]}
    result = with_a_copy(counts(row_constraints=[steps], residual="rows")).result(supplementary_rows=["copy"])
    assert_close(result["supplementary_rows"]["principal"][0], result["rows"]["principal"][2], "principal")


def test_a_supplementary_row_without_covariates_is_placed_with_a_warning():
    case = replace(with_a_copy(GRID["ca, taken out"]), covariates=COVARIATES)
    assert "do not cover “copy”" in " ".join(case.result(supplementary_rows=["copy"])["notes"])


@over(
    GRID,
    lambda case: (
        case.method == "ca" and "column_constraints" not in case.spec and "subset_columns" not in case.spec
    ),
)
def test_a_supplementary_copy_of_a_column_lands_on_its_twin(case):
    spec = dict(case.spec)
    if "excluded_cells" in spec:
        spec["excluded_cells"] = [*EXCLUDED, ["r1", "copy"]]
    result = Case("ca", COUNTS.assign(copy=COUNTS.c1), spec).result(supplementary_columns=["copy"])
    for key in ("principal", "cos2"):
        assert_close(result["supplementary_columns"][key][0], result["columns"][key][1], key)


def takes_idle_constraints(case):
    is_by_axis = '"order"' in json.dumps(case.spec) or '"dimension"' in json.dumps(case.spec)
    return case.method in ("ca", "mca", "scaling") and not is_by_axis and "inertia" not in case.spec


@over(GRID, takes_idle_constraints)
@pytest.mark.parametrize("kind", ["line through two", "order of two"])
def test_a_constraint_that_binds_nothing_changes_nothing(case, kind):
    free = case.result()
    key = "column_constraints" if case.method == "ca" else "constraints"
    labels, first_axis = (
        free["columns"]["labels"],
        free["columns"].get("scores") or free["columns"]["standard"],
    )
    two = sorted([labels[0], labels[2]], key=lambda label: first_axis[labels.index(label)][0])
    idle = {"kind": "order"} if kind == "order of two" else {"kind": "trend", "degree": 1}
    if kind == "order of two" and "residual" in case.spec:
        with pytest.raises(cadesk.InputError, match="all axes"):
            case.result(**{key: [*case.spec.get(key, ()), {**idle, "categories": two}]})
        return
    bound = case.result(**{key: [*case.spec.get(key, ()), {**idle, "categories": two}]})
    assert_close(bound["eigenvalues"][:2], free["eigenvalues"][:2], "eigenvalues")
    for name in ("rows", "columns"):
        for field_name, table in points_of(free, name).items():
            assert_close(table, points_of(bound, name)[field_name], f"{name}.{field_name}")
    if "excluded_cells" not in case.spec:
        assert bound["statistics"]["parameters"] == free["statistics"]["parameters"]


@over(
    GRID,
    lambda case: case.method != "ca" and not (has_covariates(case) or {"fit", "distance"} & set(case.spec)),
)
def test_whole_weights_equal_repeated_rows(case):
    times = np.random.default_rng(1).integers(1, 4, len(case.data))
    repeated = case.data.loc[case.data.index.repeat(times)]
    repeated.index = repeated.index + repeated.groupby(level=0).cumcount().map(lambda at: "+" * at).to_numpy()
    first = replace(case, data=case.data.assign(w=times)).result(weight="w")
    second = replace(case, data=repeated).result()
    originals = [second["rows"]["labels"].index(label) for label in first["rows"]["labels"]]
    second["rows"] = {key: [values[at] for at in originals] for key, values in second["rows"].items()}
    assert_close(first["eigenvalues"], second["eigenvalues"], "eigenvalues")
    for name in ("rows", "columns") if "columns" in first else ("rows",):
        for key, table in points_of(first, name).items():
            if name == "columns" or key not in ("mass", "contribution"):
                assert_close(table, points_of(second, name)[key], f"{name}.{key}")


@pytest.mark.parametrize("more", [{}, {"row_constraints": [tie("a", "b")]}, {"permutations": 99}])
def test_whole_weights_equal_repeated_rows_in_a_cross_tabulation(more):
    times = np.random.default_rng(1).integers(1, 4, len(ANSWERS))
    cross = {"rows": ["q1"], "columns": ["q2"]}
    weighted = Case("ca", ANSWERS.assign(w=times), {"cross": {**cross, "weight": "w"}, **more})
    assert_same(
        weighted.result(),
        Case("ca", ANSWERS.loc[ANSWERS.index.repeat(times)], {"cross": cross, **more}).result(),
    )


@over(GRID | SQUARES, lambda case: case.method != "scaling")
def test_contributions_sum_to_one_and_no_quality_is_over_one(case):
    result = case.result()
    for points in (result[name] for name in ("rows", "columns") if name in result):
        assert_close(np.sum(points["contribution"], axis=0), 1, "contribution")
        assert np.nansum(np.array(points.get("cos2", [[0]]), float), axis=1).max() <= 1 + 1e-9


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
