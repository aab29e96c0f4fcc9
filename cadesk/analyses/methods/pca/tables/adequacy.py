"""Whether the correlations are worth factoring: the Kaiser–Meyer–Olkin measure and Bartlett's test."""

from typing import Any

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.approximations import chi_square_tail
from cadesk.engine.measurements.pca import as_correlations
from cadesk.engine.measurements.reliability import Adequacy, bartlett_sphericity, sampling_adequacy
from cadesk.results.later import Later
from cadesk.results.parts.tests import QuickTests, Test
from cadesk.results.result import Part, Result, Statistic
from cadesk.results.sheet import SheetMaker, column_sheet
from cadesk.tables.categories import Categories

ADEQUACY = "Sampling adequacy"
BARTLETT = "Any correlation (Bartlett’s sphericity)"
POOR_ADEQUACY = 0.5
# With fewer cases than this for each variable, Bartlett's χ² finds correlation too often.
LEAST_CASES_EACH = 4


@record
class SamplingAdequacy(Part):
    variables: Categories
    measures: Adequacy

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheet = column_sheet(
            "Variable",
            ["All variables", *self.variables.labels],
            {"KMO": ([self.measures.overall, *self.measures.each], 3)},
            keys=["", *self.variables.keys],
            caption="The Kaiser–Meyer–Olkin measure: how far correlations are shared among many variables, "
            f"not just pairs. From 0.8 it is good, and under {POOR_ADEQUACY} too low to look for factors.",
        )
        return {ADEQUACY: lambda: sheet}

    def json(self, result: Result) -> dict[str, Any]:
        return {"sampling_adequacy": {"labels": list(self.variables.labels), "kmo": self.measures.each}}

    def summary(self, result: Result) -> list[str]:
        """Only where rotating shows that factors are sought."""
        if result.shown is result or not self.measures.overall < POOR_ADEQUACY:
            return []
        return [
            f"The variables share too little for factors: KMO is {self.measures.overall:.2f}, "
            f"where {POOR_ADEQUACY} is the usual least."
        ]


def with_adequacy(result: Result, covariances: Floats, size: float | None, is_skewed: bool) -> Result:
    """Both need correlations that are not singular, and the test the number of cases too."""
    measures = sampling_adequacy(as_correlations(covariances))
    if measures is None:
        return result
    variables = result.points["columns"].categories
    result = result.with_parts(SamplingAdequacy(variables, measures))
    result = result.with_statistics(Statistic("kmo", "Sampling adequacy (KMO)", measures.overall))
    if size is None or size <= len(variables):
        return result
    chi_square, df = bartlett_sphericity(measures.log_determinant, len(variables), size)
    result = result.with_statistics(
        Statistic("bartlett_chi_square", "Bartlett’s χ²", chi_square),
        Statistic("bartlett_df", "Its degrees of freedom", df),
    )
    has_p = not is_skewed and size >= LEAST_CASES_EACH * len(variables)
    caption = "Bartlett’s χ² tests whether all correlations are zero."
    if not has_p:
        reason = "such skewed variables" if is_skewed else "so few cases"
        caption += f" With {reason} its p would be too small, so run the permutation test."

    def tests(_progress: object) -> tuple[Test, ...]:
        p_value = chi_square_tail(chi_square, df) if has_p else None
        return (Test(name=BARTLETT, statistic=chi_square, df=df, p_value=p_value),)

    return result.with_parts(QuickTests(tests=Later(tests), caption=caption))
