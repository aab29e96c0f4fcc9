"""What each covariate explains, and the steps by which some were chosen."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.later import Later
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

EFFECTS = "Covariate effects"
SELECTION = "Forward selection"


@record(kw_only=True)
class Effects:
    """Shares of the total, for each covariate. `df` are those beside the others."""

    alone: Floats
    beside_others: Floats
    df: Floats


@record(kw_only=True)
class CovariateEffects(Part):
    """`inflation` is NaN for a covariate that the earlier ones give exactly."""

    labels: Sequence[str]
    inflation: Floats
    effects: Later[Effects]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {EFFECTS: partial(self._sheet, result.words.amount)}

    def json(self, result: Result) -> dict[str, Any]:
        effects = self.effects()
        fields = {
            "labels": list(self.labels),
            "alone": effects.alone,
            "beside_others": effects.beside_others,
            "df": effects.df,
            "inflation": self.inflation,
        }
        return {"covariate_effects": fields}

    def _sheet(self, amount: str) -> Sheet:
        effects = self.effects()
        columns = {
            "% alone": (100 * effects.alone, 1),
            "% beside the others": (100 * effects.beside_others, 1),
            "df": (effects.df, 0),
            "Inflation factor": (self.inflation, 1),
        }
        caption = (
            f"The share of the total {amount} that each explains. An inflation factor of 1 means that it is "
            "unrelated to the others; categories have that of their worst level. How sure has the tests."
        )
        return column_sheet("Covariate", self.labels, columns, caption=caption)


@record(kw_only=True)
class Step:
    """`share` is what it adds of the total, and `adjusted_r2` that of all steps so far."""

    name: str
    share: float
    adjusted_r2: float
    pseudo_f: float
    p_value: float
    is_kept: bool


@record(kw_only=True)
class ForwardSelection(Part):
    """The last of the `steps` may be the one that was turned down."""

    steps: tuple[Step, ...]
    candidates: int
    caption: str

    @property
    def kept(self) -> list[str]:
        return [step.name for step in self.steps if step.is_kept]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {SELECTION: self._sheet}

    def json(self, result: Result) -> dict[str, Any]:
        numbers = {name: self._of_steps(name) for name in ("share", "adjusted_r2", "pseudo_f", "p_value")}
        labels = [step.name for step in self.steps]
        return {
            "forward_selection": {"labels": labels, "kept": [step.is_kept for step in self.steps], **numbers}
        }

    def _of_steps(self, name: str) -> Floats:
        return np.array([getattr(step, name) for step in self.steps])

    def _sheet(self) -> Sheet:
        labels = [step.name if step.is_kept else f"{step.name} (not kept)" for step in self.steps]
        columns = {
            "% added": (100 * self._of_steps("share"), 1),
            "Adjusted R² so far": (self._of_steps("adjusted_r2"), 3),
            "Pseudo-F": (self._of_steps("pseudo_f"), 3),
            "p": (self._of_steps("p_value"), 3),
        }
        return column_sheet("Covariate", labels, columns, caption=self.caption)


def adjusted_in_words(adjusted_r2: float) -> str:
    """To follow the share that is kept, in a headline. Nothing if there is no such figure."""
    if np.isnan(adjusted_r2):
        return ""
    return f" ({100 * adjusted_r2:.1f}% adjusted)" if adjusted_r2 >= 0.0005 else " (none once adjusted)"
