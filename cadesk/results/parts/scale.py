"""The scoring tables of a scale."""

from functools import partial
from typing import Any

import numpy as np

from cadesk.base.messages import quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.core_tables import axis_numbers
from cadesk.results.points import Scores
from cadesk.results.result import Part, Result
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import merged_order

SCORING_TABLE = "Scoring table"


@record(kw_only=True)
class ScoringTables(Part):
    disagreement: Floats  # of each component

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        stages = scores_of(result, "columns")
        adding = "Add a subject’s entries for its score: 0 in the lowest stages, and 100 in the highest."
        averaging = "A subject’s score is the weighted mean of these."
        sheets: dict[str, SheetMaker] = {result.words.axes: partial(self._components, result)}
        for at in range(result.axis_count):
            number = f" {at + 1}" if at else ""
            sheets[SCORING_TABLE + number] = partial(
                _layout, stages.categories, stages.rescaled[:, at], 1, adding
            )
            sheets[f"Raw scores{number}"] = partial(
                _layout, stages.categories, stages.standard[:, at], 3, averaging
            )
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        return {"disagreement": self.disagreement}

    def summary(self, result: Result) -> list[str]:
        stages = scores_of(result, "columns")
        labels = stages.categories.labels
        owners = np.array(stages.categories.owners)
        is_stage = [not is_missing_key(key) for key in stages.categories.keys[1:]]
        rises = np.where((owners[1:] == owners[:-1]) & is_stage, np.diff(stages.rescaled[:, 0]), np.nan)
        if np.isnan(rises).all():
            return []
        at = int(np.nanargmax(rises))
        step = f"from {quoted(labels[at])} to {quoted(labels[at + 1])}"
        return [f"The largest step is {step}: {rises[at]:.1f} points of 100."]

    def _components(self, result: Result) -> Sheet:
        columns = {"Agreement %": (result.percent, 1), "Disagreement": (self.disagreement, AUTO_DIGITS)}
        caption = (
            "Agreement is the share of the variance of the attributes’ scores that lies between subjects."
        )
        return column_sheet(result.words.axis, axis_numbers(result), columns, caption=caption)


def scores_of(result: Result, field: str) -> Scores:
    """The subjects (“rows”) or the stages (“columns”) of a scale."""
    points = result.points[field]
    assert isinstance(points, Scores)
    return points


def _layout(categories: Categories, values: Floats, digits: int, caption: str) -> Sheet:
    runs = categories.by_owner()
    stages = merged_order([[categories.parts[at][1] for at in own] for own in runs.values()])
    cells = np.full((len(runs), len(stages)), np.nan)
    for row, own in enumerate(runs.values()):
        cells[row, [stages.index(categories.parts[at][1]) for at in own]] = values[own]
    names = [categories.parts[own[0]][0] for own in runs.values()]
    return Sheet("Attribute", names, stages, cells, digits, keys=list(runs), caption=caption)
