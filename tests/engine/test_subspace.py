import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import null_space
from scipy.optimize import minimize

from cadesk.engine.per_axis import Cone
from cadesk.engine.subspace import Span, both_forms, polynomial, same_space, subspace

seeds = st.integers(0, 10**6)


def random_constraints(seed, size=9):
    random = np.random.default_rng(seed)
    mass = random.dirichlet(np.ones(size) * 3)
    spans = []
    for _ in range(random.integers(0, 3)):
        members = random.choice(size, random.integers(3, 6), replace=False)
        spans.append(Span(members, polynomial(np.arange(len(members), dtype=float), random.integers(0, 3))))
    return mass, spans, [mass[:, None], random.integers(-2, 3, (size, random.integers(0, 3))).astype(float)]


@given(seeds)
def test_projection_equals_the_dense_projector_of_the_paper(seed):
    mass, spans, equations = random_constraints(seed)
    rows = [np.hstack(equations).T]
    for span in spans:
        normals = null_space(span.design.T).T
        rows.append(np.zeros((len(normals), len(mass))))
        rows[-1][:, span.members] = normals
    basis = null_space(np.vstack(rows) / np.sqrt(mass), rcond=1e-10)
    space = subspace(mass, spans, equations)
    assert space.dimension == basis.shape[1]
    np.testing.assert_allclose(space.project(np.eye(len(mass))), basis @ basis.T, atol=1e-9)


@given(seeds)
def test_both_forms_describe_the_space_they_came_from(seed):
    mass, spans, equations = random_constraints(seed)
    space = subspace(mass, spans, equations)
    centring = mass[:, None]
    null, design = both_forms(space, mass)
    by_design = Span(np.arange(len(mass)), np.column_stack([np.ones(len(mass)), design]))
    assert same_space(space, subspace(mass, [], [centring, null]), len(mass))
    assert same_space(space, subspace(mass, [by_design], [centring]), len(mass))


@given(seeds, st.booleans())
def test_projection_on_an_order_is_the_nearest_ordered_vector(seed, with_tie):
    random = np.random.default_rng(seed)
    mass = random.dirichlet(np.ones(6) * 3)
    vector = random.normal(size=6)
    chain = np.array([4, 0, 2, 5])
    root = np.sqrt(mass)
    space = subspace(mass, [Span(np.array([0, 1]), np.ones((2, 1)))] * with_tie, [mass[:, None]])
    conditions = [
        {"type": "ineq", "fun": lambda x: np.diff((x / root)[chain])},
        {"type": "eq", "fun": lambda x: x @ root},
    ]
    conditions += [{"type": "eq", "fun": lambda x: x[0] / root[0] - x[1] / root[1]}] * with_tie
    nearest = minimize(lambda x: ((x - vector) ** 2).sum(), np.zeros(6), constraints=conditions, tol=1e-14).x
    np.testing.assert_allclose(Cone(space, mass, (chain,)).project(vector), nearest, atol=1e-5)
