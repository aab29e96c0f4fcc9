"""The same subjects on two scales."""

from typing import Any, ClassVar

from cadesk.base.messages import counted, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories


@record(kw_only=True)
class ScorePair(Part):
    """`scores`, `rescaled` and `disagreement` are (subjects, 2)."""

    section: ClassVar[Section] = Section.COMPARISON
    names: tuple[str, str]
    subjects: Categories
    scores: Floats
    rescaled: Floats  # on 0 to 100, where a scale can be
    disagreement: Floats
    correlation: float
    reversals: Floats | None  # for each subject, how many others it changes places with
    category_scores: Floats  # this solution’s categories on the second scale: raw, and on 0 to 100

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Two scales": self._sheet}

    def json(self, result: Result) -> dict[str, Any]:
        return {
            "two_scales": {
                "labels": list(self.subjects.labels),
                "scores": self.scores,
                "reversals": self.reversals,
            }
        }

    def summary(self, result: Result) -> list[str]:
        text = f"{listed(self.names)} correlate at {self.correlation:.3f}."
        if self.reversals is None:
            return [text]
        pairs = counted(round(self.reversals.sum() / 2), "pair")
        return [f"{text} They reverse the order of {pairs} of subjects."]

    def _sheet(self) -> Sheet:
        columns = {} if self.reversals is None else {"Changes places with": (self.reversals, 0)}
        for title, values, digits in (("Score", self.scores, 3), ("Disagreement", self.disagreement, 4)):
            columns |= {f"{title}: {name}": (values[:, at], digits) for at, name in enumerate(self.names)}
        caption = (
            f"Correlation {self.correlation:.3f}. Sort by the first column to see whose order they reverse."
        )
        return column_sheet(
            "Subject", self.subjects.labels, columns, keys=self.subjects.keys, caption=caption
        )
