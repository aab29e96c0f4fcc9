"""Each fast path against the plain one."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cadesk
from cadesk import InputError
from cadesk.analyses.methods.ca import sparse
from cadesk.base.progress import no_progress
from cadesk.engine import arrays
from cadesk.engine import decompose as engine
from cadesk.engine.answers import bundles, indicator
from cadesk.engine.counts.loglinear import fit_statistics
from cadesk.engine.decompose import decompose, leading_axes, standardise
from tests.support import EVEN, assert_same_axes, ca, frame, scores, survey


def table(kind):
    random = np.random.default_rng(0)
    plain = np.outer(random.uniform(1, 9, 300), random.uniform(1, 9, 60))
    noise = random.uniform(-0.5, 0.5, plain.shape)
    low_rank = random.uniform(size=(300, 4)) @ random.uniform(size=(4, 60))
    return {
        "noisy": plain * (1 + noise),
        "faint": plain * (1 + 1e-7 * noise),
        "rank-deficient": low_rank,
        "strong and faint": low_rank * (1 + 1e-8 * noise),
        "independent": plain,
    }[kind]


@pytest.mark.parametrize("is_wide", [False, True])
@pytest.mark.parametrize("kind", ["noisy", "faint", "rank-deficient", "strong and faint", "independent"])
def test_the_cross_product_costs_no_accuracy(kind, is_wide):
    z = standardise(table(kind).T if is_wide else table(kind)).z
    (axes, values) = leading_axes(z, 3)
    plain = decompose(z)
    assert (engine._from_cross_product(z, 3) is None) == (kind == "strong and faint")
    np.testing.assert_allclose(values, plain.values, rtol=1e-10)
    assert_same_axes(axes.left, plain.left[:, :3], 1e-9)
    assert_same_axes(axes.right, plain.right[:, :3], 1e-9)


@pytest.mark.parametrize("name", ["breakfast", "parliament"])
def test_a_sparse_table_gives_what_the_dense_one_gives(monkeypatch, name):
    counts = frame(name).rename_axis("a").rename_axis("b", axis=1)
    long = counts.stack().rename("n").reset_index().query("n > 0")
    spec = {
        "cross": {"rows": ["a"], "columns": ["b"], "weight": "n"},
        "supplementary_rows": [counts.index[0]],
    }
    dense = ca(long, **spec)
    monkeypatch.setattr(sparse, "MAX_DENSE_CELLS", 1)
    held = ca(long, **spec)
    assert held["eigenvalues"] == pytest.approx(dense["eigenvalues"][:3])
    assert held["statistics"]["chi_square"] == pytest.approx(dense["statistics"]["chi_square"])
    for side in ("rows", "columns", "supplementary_rows"):
        for field in ("principal", "cos2"):
            np.testing.assert_allclose(scores(held, side, field), scores(dense, side, field), atol=1e-8)
    with pytest.raises(InputError, match="plain analysis only"):
        ca(long, **spec, row_constraints=[EVEN])


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.integers(1, 9), min_size=1, max_size=7), st.booleans(), st.booleans(), st.integers(0, 99))
def test_bundles_give_the_products_of_the_indicator_matrix(sizes, has_gaps, share_columns, seed):
    random = np.random.default_rng(seed)
    cases = 300
    starts = [0] * len(sizes) if share_columns else np.cumsum([0, *sizes[:-1]])
    codes = np.array([at + random.integers(size, size=cases) for at, size in zip(starts, sizes, strict=True)])
    codes = np.where(has_gaps & (random.random(codes.shape) < 0.2), -1, codes).astype(np.int8)
    codes = np.vstack([codes, np.full(cases, -1, np.int8)])
    width = sum(sizes)
    whole = np.eye(width + 1)[:, :-1][codes].sum(axis=0)
    values = random.normal(size=(width, 2))
    with patch.multiple(bundles, _CASES_AT_ONCE=128, _CACHED_CASES=128):
        made = bundles.bundled(codes)
        np.testing.assert_allclose(bundles.summed_scores(made, cases, values), whole @ values, atol=1e-13)
        for weights in (np.full(cases, 1 / 3), random.random(cases)):
            found = bundles.burt_matrix(made, width, weights, no_progress)
            np.testing.assert_allclose(found, whole.T * weights @ whole, rtol=1e-13)


@pytest.mark.parametrize("spec", [{}, {"missing": "passive"}, {"weight": "w"}])
def test_bundling_changes_no_multiple_analysis(monkeypatch, spec):
    data = survey(gaps=0.05)
    data = data.assign(w=1 + np.arange(len(data)) % 3) if "weight" in spec else data
    plain = cadesk.analyse(data, "mca", **spec)
    monkeypatch.setattr(indicator, "_LEAST_BUNDLED_CASES", 1)
    fast = cadesk.analyse(data, "mca", **spec)
    for name in ("axes", "rows", "columns"):
        np.testing.assert_allclose(getattr(fast, name), getattr(plain, name), rtol=1e-9, atol=1e-11)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["noisy", "faint", "rank-deficient"])
def test_chi_square_in_pieces_is_the_plain_sum(monkeypatch, kind, order):
    monkeypatch.setattr(arrays, "_CACHED_CELLS", 1000)
    counts = np.array(table(kind), order=order)
    included = table("noisy") > 5
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    gap = (counts - expected)[included]
    fitted = expected[included]
    pearson, deviance = fit_statistics(counts, expected, included)
    assert pearson == pytest.approx((gap**2 / fitted).sum(), rel=1e-8)
    plain = 2 * ((gap + fitted) * np.log1p(gap / fitted) - gap).sum()
    assert deviance == pytest.approx(plain, rel=1e-10, abs=1e-17 * counts.sum())
