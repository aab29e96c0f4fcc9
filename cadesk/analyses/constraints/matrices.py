"""Constraints as matrices: reading one that was typed or pasted, and showing any set in both forms."""

import math

import numpy as np

from cadesk.analyses.base.method import Context, Side, Spec
from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.sentences import side_labels
from cadesk.base.messages import InputError, counted
from cadesk.engine.subspace import both_forms
from cadesk.results.points import Points, Scores
from cadesk.results.sheet import AUTO_DIGITS, Sheet
from cadesk.tables.categories import Categories
from cadesk.tables.numbers import parse_number, parse_numbers

MAX_SHOWN_CATEGORIES = 300
# The paper's letters for the null-space and the design matrix, for rows and for columns.
LETTERS = (("G", "M"), ("H", "N"))

Rows = tuple[tuple[float, ...], ...]


def parse_matrix(text: str, active: Categories, everyone: Categories) -> tuple[Keys, Rows]:
    """Lines that start with a label and a tab go by label. Bare numbers go by position, or transposed."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if not lines:
        raise InputError("Type or paste the matrix, one line for each category.")
    firsts = [line.split("\t")[0].strip() for _, line in lines]
    starts_with_words = any(math.isnan(parse_number(first.split(" ")[0])) for first in firsts)
    # Labels can be numbers too.
    starts_with_labels = all(map(everyone.has_label, firsts)) and len(set(firsts)) == len(firsts)
    is_labelled = starts_with_words or (starts_with_labels and "\t" in lines[0][1])
    keys = tuple(active.keys)
    if is_labelled:
        if not all("\t" in line for _, line in lines):
            raise InputError("Each line needs a label, a tab and its numbers; or no line has a label.")
        keys = tuple(
            everyone.key(first, f"Line {number}") for first, (number, _) in zip(firsts, lines, strict=True)
        )
        lines = [(number, line.partition("\t")[2]) for number, line in lines]
    rows = tuple(_numbers(line, number) for number, line in lines)
    for (number, _), row in zip(lines, rows, strict=True):
        if not row or len(row) != len(rows[0]):
            raise InputError(
                f"Line {number} has {counted(len(row), 'number')}; every line needs the same, one or more."
            )
    if len(rows) == len(keys):
        return keys, rows
    if len(rows[0]) == len(keys):
        return keys, tuple(zip(*rows, strict=True))
    raise InputError(f"The matrix has {counted(len(rows), 'line')}, but there are {len(keys)} categories.")


def _numbers(line: str, number: int) -> tuple[float, ...]:
    try:
        return parse_numbers([word.rstrip(",;") for word in line.split()])
    except InputError as error:
        error.name_source(f"Line {number}")
        raise


def matrix_forms(spec: Spec, side: Side, points: Points, context: Context, axis: int) -> Sheet:
    """The side's linear constraints on one axis (from 1): the null-space columns, then the design's."""
    assert points.weights is not None
    labels = side_labels(side, points.categories.labels)
    if len(labels) > MAX_SHOWN_CATEGORIES:
        raise InputError(f"The matrices are shown for up to {MAX_SHOWN_CATEGORIES} categories.")
    restriction = Restriction(
        side,
        getattr(spec, side.field),
        points.categories,
        points.weights,
        context,
        centred=points.centred,
        has_unit=isinstance(points, Scores),
    )
    forms = both_forms(restriction.space(restriction.on_axis(axis)), points.weights, points.centred)
    null, design = LETTERS[points.side]
    columns = [
        f"{letter}{at + 1}"
        for letter, form in zip((null, design), forms, strict=True)
        for at in range(form.shape[1])
    ]
    constant = " and a constant" if points.centred else ""
    caption = f"Scores x obey {null}′x = 0. Equally, they combine the columns of {design}{constant}."
    return Sheet(side.title, labels, columns, np.hstack(forms), digits=AUTO_DIGITS, caption=caption)
