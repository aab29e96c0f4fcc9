"""Each fast path against the plain one."""

import numpy as np
import pytest

from cadesk import InputError
from cadesk.analyses.ca import sparse
from cadesk.engine import decompose as engine
from cadesk.engine.decompose import decompose, leading_axes, standardise
from tests.support import EVEN, assert_same_axes, ca, frame, scores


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
    (axes, values), plain = leading_axes(z, 3), decompose(z)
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
