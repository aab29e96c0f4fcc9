"""The options that principal components and distance scaling share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cadesk.analyses.base.options import Choice, Option, Toggle
from cadesk.analyses.inputs.cases.method import FILTER, VARIABLES


def number_options(is_matrix: Callable[[Any], bool]) -> tuple[Option, ...]:
    return (
        Choice(
            key="triangle",
            label="If halves differ",
            choices=(
                (None, "Ask me"),
                ("lower", "Use the lower"),
                ("upper", "Use the upper"),
                ("mean", "Use their mean"),
            ),
            shown=lambda spec, _: is_matrix(spec),
        ),
        VARIABLES,
        replace(FILTER, shown=lambda spec, _: not is_matrix(spec)),
        Toggle(
            key="score_categories",
            label="Score ordered categories 1, 2, 3…",
            shown=lambda spec, _: spec.score_categories,
        ),
        Choice(
            key="empty_cells",
            label="Empty cells",
            tip="In a table of counts or abundances, an empty cell often stands for none.",
            choices=((None, "Are unknown"), ("zero", "Are zeros")),
            shown=lambda spec, _: not is_matrix(spec),
        ),
        Choice(
            key="missing",
            label="Unknown cells",
            choices=(("drop", "Leave the case out"), ("mean", "Get the mean")),
            shown=lambda spec, _: not (is_matrix(spec) or spec.empty_cells),
        ),
        Choice(
            key="totals",
            label="Totals",
            choices=(("detect", "Find and leave out"), ("keep", "Treat as data")),
            shown=lambda spec, _: spec.totals == "keep",
        ),
    )
