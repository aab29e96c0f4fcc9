"""Whether two results are the same, up to the signs of their axes."""

import numpy as np
import pandas as pd

TOLERANCE = 2e-5  # iterative fits stop at a change of loss, which leaves this much in the scores
SIGNED = ("standard", "principal", "loadings", "rotated", "scores", "test_value")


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
