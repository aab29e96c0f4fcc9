"""A result in a few readable lines."""

import math

from cadesk.analyses.result import Result
from cadesk.analyses.sheet import rounded
from cadesk.tables.messages import counted, joined


def share(result: Result, inertia: float, whole: float | None = None) -> str:
    """A part of `whole`, or of the total, in percent, which is 0% or 100% only when it is nothing or all."""
    whole = whole or result.total_inertia
    percent = 100 * inertia / whole if whole else 0.0
    if abs(percent) < 1e-7:
        return "0%"
    if abs(percent) < 0.05:
        return "under 0.1%"
    if 99.95 <= percent < 100 - 1e-7:
        return "over 99.9%"
    return f"{percent:.1f}%".replace("100.0", "100")


def headline(result: Result) -> str:
    """The first thing to know about a solution, in a sentence or two."""
    if result.axis_count and result.is_within_chance:
        return f"Within chance. {fit_in_words(result)}"
    return fit_in_words(result)


def fit_in_words(result: Result) -> str:
    if not result.axis_count:
        return "There is no axis to show."
    if result.words.headline:
        return result.words.headline
    first = f"Axis 1 has singular value {result.singular_values[0]:.3f}"
    if result.rotated:
        held = share(result, result.rotated.eigenvalues.sum())
        return f"The {result.dimensions} rotated axes hold {held} of the {result.words.amount}."
    if result.fit.free_inertia and result.words.amount == "inertia":
        values = joined(
            f"{value:.3f}" for value in result.eigenvalues[: min(result.dimensions, 3)]
        ) + " and so on" * (result.dimensions > 3)
        text = f"The first {'axis has' if result.dimensions == 1 else 'axes have'} inertia {values}"
        if not result.fit.is_constrained:
            return f"{text}. Axis 1 holds {share(result, result.eigenvalues[0])} of the total."
        kept = share(result, result.fit.kept_on_axes, result.fit.free_inertia)
        return f"{text}. That is {kept} of the inertia without constraints."
    if result.words.amount != "inertia":
        return f"Axis 1 holds {share(result, result.eigenvalues[0])} of the {result.words.amount}."
    if not result.fit.is_constrained:
        return f"{first} and holds {share(result, result.eigenvalues[0])} of the inertia."
    keeps = "What the constraints leave out is" if result.fit.is_residual else "Keeps"
    parameters = counted(result.fit.parameters, "parameter")
    return f"{keeps} {share(result, result.fit.kept_inertia)} of the inertia, with {parameters}. {first}."


def statistics_line(result: Result) -> str:
    if result.is_scale:
        return result.words.statistics
    values = {line.key: line.value for line in result.statistics if result.words.shows_chi_square}
    text = " · ".join(
        filter(
            None, (result.words.statistics, f"Total {result.words.amount} {rounded(result.total_inertia)}")
        )
    )
    if "chi_square" in values:
        text += f" · χ² {values['chi_square']:,.1f}"
    if not math.isnan(p_value := values.get("p_value", math.nan)):
        p_text = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        text += f", df {values['df']:,.0f}, " + p_text.replace(" ", "\u00a0")
    return text
