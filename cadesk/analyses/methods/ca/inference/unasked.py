"""What a correspondence analysis says unasked about how sure it is."""

from functools import partial

import numpy as np

from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.inference.count_tests import CountTests
from cadesk.analyses.methods.ca.inference.hypotheses import about_constraints
from cadesk.analyses.methods.ca.one_score import UNTESTED, OneScore
from cadesk.analyses.methods.ca.sampling import Sample
from cadesk.analyses.sites.testing import verdict_of
from cadesk.base.messages import Note
from cadesk.base.records import record
from cadesk.engine.chance.approximations import cohens_w
from cadesk.results.later import Later
from cadesk.results.parts.tests import WITHIN, QuickTests
from cadesk.results.parts.verdict import Verdict
from cadesk.results.result import Statistic

TOO_THIN = "Too many expected counts are small for the p of χ²."
BY_RESPONDENT = (
    "One respondent’s answers are not independent, so tests and regions redraw whole respondents, and χ² is "
    "corrected for that (Rao and Scott)."
)


@record(kw_only=True)
class Inference:
    statistics: list[Statistic]
    notes: list[Note]
    verdict: Verdict | None = None
    tests: QuickTests | None = None


def chi_square_statistics(
    sample: Sample, *, total: float, pearson: float, deviance: float | None, df: int | None, p_value: float
) -> list[Statistic]:
    """For sites χ² means nothing, so its keys stay with no value."""
    precision = np.nan if sample.kind == "units" else sample.precision
    statistics = [Statistic("total", "Total of the analysed cells", total)]
    if sample.kind == "weighted":
        statistics.append(Statistic("effective_size", "Effective number of cases", precision * total))
    if sample.respondents:
        statistics.append(Statistic("respondents", "Respondents", sample.respondents.count))
    statistics.append(Statistic("chi_square", "Chi-square (Pearson)", precision * pearson))
    if deviance is not None:
        statistics.append(
            Statistic("likelihood_ratio", "Chi-square (likelihood ratio)", precision * deviance)
        )
    if df is not None:
        statistics.append(Statistic("df", "Degrees of freedom", np.nan if sample.kind == "units" else df))
        statistics.append(Statistic("p_value", "p (Pearson)", p_value))
    if df is not None and sample.has_individuals:
        strength = cohens_w(precision * pearson, df, precision * total)
        statistics.append(Statistic("cohens_w", "Strength (Cohen’s w, less chance)", strength))
    return statistics


def infer(fitted: Fitted) -> Inference:
    model = fitted.model
    sample = fitted.sample
    tests = CountTests(fitted) if sample.has_individuals else None
    statistics = chi_square_statistics(
        sample,
        total=model.total,
        pearson=model.pearson,
        deviance=model.deviance,
        df=model.df,
        p_value=tests.p_value if tests else np.nan,
    )
    if tests is None or model.df is None:
        verdict = None
        if fitted.sites and sample.kind == "units" and not fitted.spec.residual:
            verdict = verdict_of(fitted.sites)
        return Inference(statistics=statistics, notes=list(sample.notes), verdict=verdict)
    return Inference(
        statistics=statistics,
        notes=[*sample.notes, *_why_no_p(fitted, tests)],
        verdict=_of_counts(fitted, tests),
        tests=QuickTests(tests=Later(tests.quick), caption=_caption(fitted, tests)),
    )


def _why_no_p(fitted: Fitted, tests: CountTests) -> list[Note]:
    if not np.isnan(tests.p_value) or not tests.has_freedom:
        return []
    if fitted.sample.respondents:
        return [Note(BY_RESPONDENT)]
    reason = TOO_THIN if tests.is_thin else "The weights go with the rows or columns, so χ² gives no true p."
    if not tests.can_draw:
        return [Note(reason)]
    offer = "The tests use random tables instead." if tests.quick_draws else "Run random tables for a p."
    if fitted.spec.sampling is None and fitted.spec.cross is None:
        offer += " That presumes independent individuals; if the rows are sites, say so."
    return [Note(f"{reason} {offer}")]


def _of_counts(fitted: Fitted, tests: CountTests) -> Verdict:
    """Constraints can bring out what the whole table's χ² is too blunt for, so the mapped part is judged."""
    within = about_constraints(fitted).get(WITHIN)
    if within and not fitted.spec.residual:
        chance = Later(partial(tests.chance_within, within))
        return Verdict(subject="The association that fits the constraints", p_value=chance, test=WITHIN)
    subject = (
        "The association"
        if fitted.is_whole and fitted.observed.is_complete
        else f"The departure from {fitted.model.tested_name}"
    )
    return Verdict(subject=subject, p_value=Later(tests.chance_of_departure), test=tests.overall_name)


def _caption(fitted: Fitted, tests: CountTests) -> str:
    sentences = ["For independent individuals. Where χ² would mislead, p comes from draws of random tables."]
    if fitted.sample.respondents:
        sentences = ["Each p comes from random tables, which keep a respondent’s answers together."]
    if not tests.quick_draws:
        sentences.append("This table is too large to draw them unasked.")
    elif fitted.is_ordinary and not tests.can_count_axes:
        sentences.append("It is too thin to test the number of axes.")
    if isinstance(fitted.solution, OneScore):
        sentences += [] if fitted.is_ordinary else [UNTESTED]
    elif fitted.solution.is_by_axis:
        sentences.append("Constraints on one axis, such as an order, are not tested.")
    elif fitted.solution.fit.is_constrained and not fitted.is_whole:
        sentences.append("Constraints are not tested in a subset, or under another model or other margins.")
    elif fitted.spec.predict:
        sentences.append(
            "The number of axes is not tested, nor are constraints once the predicted side has any."
        )
    elif fitted.solution.fit.is_constrained and not tests.can_test_parts:
        sentences.append("Too many cells are excluded to test the constraints.")
    return " ".join(sentences)
