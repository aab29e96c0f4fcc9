"""Tables and shorthands that several test files use."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

import cadesk
from cadesk.analyses.pipeline import solve_fully
from cadesk.analyses.registry import method_of
from cadesk.bundled import RESOURCES
from cadesk.formats.reading.reader import read_text
from cadesk.project.assembly import add_from_spec
from cadesk.project.examples import examples
from cadesk.project.project import Project

EXAMPLES = RESOURCES / "examples"
HEALTH_CSV = (EXAMPLES / "mental_health.csv").read_text(encoding="utf-8")
EVEN = {"kind": "trend", "degree": 1}


def frame(name):
    return pd.read_csv(EXAMPLES / f"{name}.csv", index_col=0)


def tie(*labels, **more):
    return {"kind": "equal", "categories": list(labels), **more}


COLUMN_FIVE = {
    "row_constraints": [tie("Mild", "Moderate"), EVEN],
    "column_constraints": [tie("A", "B"), tie("C", "D"), EVEN],
}


def ca(data, **spec):
    return cadesk.analyse(data, **spec).to_dict()


def scores(result, side, field="standard"):
    return np.array(result[side][field], float)


def assert_same_axes(first, second, tolerance=1e-8):
    first, second = np.asarray(first, float), np.asarray(second, float)
    np.testing.assert_allclose(first * np.sign((first * second).sum(axis=0)), second, atol=tolerance)


def labelled(values):
    values = np.asarray(values, float)
    return pd.DataFrame(
        values, [f"r{n}" for n in range(len(values))], [f"c{n}" for n in range(values.shape[1])]
    )


@st.composite
def count_tables(draw, least=3, most=8, square=False):
    height = draw(st.integers(least, most))
    width = height if square else draw(st.integers(least, most))
    return labelled(np.random.default_rng(draw(st.integers(0, 10**6))).uniform(1, 60, (height, width)))


def table(text):
    return read_text(text, "test").table


def project_of(text=HEALTH_CSV, **spec):
    project = Project().add_table(table(text))
    return add_from_spec(project, project.tables[0], {"method": "ca", **spec}, None)


def example(title):
    return next(one for one in examples() if one.title == title).project()


def solved(project, analysis=None):
    analysis = analysis or project.analysis
    return method_of(analysis.spec).solve(analysis.spec, project.context(analysis))


def solved_fully(project):
    return solve_fully(project.analysis.spec, project.context(project.analysis))


def cells(table):
    return [
        [column.name for column in table.columns],
        *map(list, zip(*(c.texts() for c in table.columns), strict=True)),
    ]


def contents(project):
    """Everything that a project holds, in a form that == can compare."""
    tables = [
        (
            t.id,
            t.name,
            t.row_ids.tolist(),
            t.next_id,
            dict(t.retired),
            t.notes,
            t.labels_note,
            cells(t),
            [
                (
                    c.id,
                    c.is_label,
                    c.is_numeric,
                    c.declared,
                    c.categories,
                    c.description,
                    c.is_ordered,
                    c.is_derived,
                )
                for c in t.columns
            ],
        )
        for t in project.tables
    ]
    return tables, project.analyses, project.selected, project.next_id


def run(data, method, **spec):
    return cadesk.analyse(data, method, **spec).to_dict()


def survey(seed=0, cases=80, variables=4, levels=3, gaps=0.0):
    """Answers a, b, c, … that rise with one hidden trait."""
    random = np.random.default_rng(seed)
    trait = random.normal(size=(cases, 1)) + random.normal(size=(cases, variables))
    codes = np.argsort(np.argsort(trait, axis=0), axis=0) ** 1.3 * levels // cases**1.3
    answers = np.array(list("abcdefghij"), object)[codes.astype(int)]
    answers[:, 1:][random.random((cases, variables - 1)) < gaps] = None
    return pd.DataFrame(answers, columns=[f"q{n + 1}" for n in range(variables)])


def indicator(data):
    return pd.get_dummies(data, prefix_sep="=").astype(float)


def notes_of(result):
    return " ".join(result["notes"])


seeds = st.integers(0, 10**6)
