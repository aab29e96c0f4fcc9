"""Analysing one file as the command line, the window and the API would."""

import numpy as np

from cadesk.analyses.pipeline import solve_fully
from cadesk.analyses.proposals import proposals
from cadesk.project.assembly import add_from_spec
from cadesk.project.fixes import with_fix
from cadesk.project.project import Project


def by_spec(table, method="ca", **spec):
    project = Project().add_table(table)
    return add_from_spec(project, project.tables[0], {"method": method, **spec}, None)


def by_proposal(table, method=None):
    proposal = next(one for one in proposals(table) if method in (None, one.spec.method))
    return Project().add_analysed(proposal.table, proposal.spec)


def result_of(project):
    return solve_fully(project.analysis.spec, project.context(project.analysis))


def labels_of(project, side):
    return list(result_of(project).points[side].categories.labels)


def questions_of(project):
    return [note for note in result_of(project).notes if note.is_question]


def answered(project, label):
    """The project after a click on the fix with this label."""
    fixes = [fix for note in result_of(project).notes for fix in note.fixes]
    return with_fix(project, next(fix for fix in fixes if fix.label == label))


def ca_inertias(counts):
    counts = np.asarray(counts, float)
    shares = counts / counts.sum()
    expected = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    values = np.linalg.svd((shares - expected) / np.sqrt(expected), compute_uv=False)
    return values[: min(shares.shape) - 1] ** 2


def pca_variances(values):
    return np.linalg.eigvalsh(np.corrcoef(np.asarray(values, float).T))[::-1]


def assert_inertias(project, counts):
    np.testing.assert_allclose(result_of(project).eigenvalues, ca_inertias(counts), atol=1e-10)


def assert_variances(project, values):
    np.testing.assert_allclose(result_of(project).eigenvalues, pca_variances(values), atol=1e-10)


def as_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)
