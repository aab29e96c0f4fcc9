"""The variation divided among two or three groups of covariates."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cadesk.base.messages import joined
from cadesk.base.records import record
from cadesk.results.later import Later
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

LETTERS = "ABC"
NEGATIVE_SHARES = "A share is a difference, and can fall below 0."


@record(kw_only=True)
class Fractions:
    """In adjusted R². `shared` has, for each set of groups, what those explain and no other group does."""

    shared: Mapping[tuple[int, ...], float]
    taken_out: float

    @property
    def unexplained(self) -> float:
        return 1 - self.taken_out - sum(self.shared.values())


@record(kw_only=True)
class Variation(Part):
    groups: Sequence[str]
    fractions: Later[Fractions]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Variation by group": self._sheet}

    def json(self, result: Result) -> dict[str, Any]:
        fractions = self.fractions()
        shared = {"".join(LETTERS[at] for at in chosen): share for chosen, share in fractions.shared.items()}
        fields = {"taken_out": fractions.taken_out, "unexplained": fractions.unexplained}
        return {"variation": {"groups": list(self.groups), "fractions": shared, **fields}}

    def _sheet(self) -> Sheet:
        fractions = self.fractions()
        lines = {fraction_name(chosen): share for chosen, share in fractions.shared.items()}
        if fractions.taken_out:
            lines["Taken out"] = fractions.taken_out
        lines["Unexplained"] = fractions.unexplained
        groups = " ".join(f"{letter}: {name}." for letter, name in zip(LETTERS, self.groups, strict=False))
        columns = {"Adjusted %": (100 * np.array(list(lines.values())), 1)}
        return column_sheet("Explained by", list(lines), columns, caption=f"{groups} {NEGATIVE_SHARES}")


def fraction_name(chosen: tuple[int, ...]) -> str:
    letters = joined(LETTERS[at] for at in chosen)
    return f"Only {letters}" if len(chosen) == 1 else f"Shared by {letters}"
