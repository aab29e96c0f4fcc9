"""How respondents were tabulated and waves compared, for the methods section of a report."""

from cadesk.analyses.base import sources
from cadesk.analyses.base.crossing import Coding
from cadesk.analyses.base.sources import Description
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.results.parts.changes import Changes
from cadesk.results.parts.shares import Shares
from cadesk.results.result import Result

_MENTIONS = "The table counts mentions, of which a respondent could give several."
_TABLES: dict[Coding, str] = {
    "ticks": _MENTIONS,
    "answers": _MENTIONS,
    "stacked": "The tables of several variables were stacked.",
    "sums": "The table holds sums by group.",
    "means": "The table holds averages by group.",
}


def describe_survey(said: Description, spec: CaSpec, result: Result) -> None:
    codings = spec.cross.codings if spec.cross else ()
    for sentence in dict.fromkeys(_TABLES[coding] for coding in codings if coding in _TABLES):
        said.add(sentence)
    if "doubled" in codings:
        said.add(
            "The table was doubled, with a point for each end of each scale (Böckenholt & Takane).",
            sources.BOCKENHOLT_TAKANE,
        )
    if spec.cross and spec.cross.weight and spec.cross.has_respondents:
        said.add("The respondents were weighted.")
    respondents = result.statistic("respondents")
    if respondents > 0:
        said.add(f"Tests and regions take the {respondents:,.0f} respondents as the sample.")
    if changes := result.part(Changes):
        said.add(
            f"Each wave or group was placed as supplementary profiles on the map of {changes.map_of}. "
            f"The change {changes.span} was measured by χ² distance on all axes."
        )
        if changes.tested_count:
            said.add("Each point’s change was tested, with Holm’s adjustment for the number of points.")
    if result.part(Shares):
        said.add(
            "Percentages of respondents were compared by z tests about the pooled percentage, which allow "
            "for weights and for people in both waves, with Holm’s adjustment for the number of cells."
        )
