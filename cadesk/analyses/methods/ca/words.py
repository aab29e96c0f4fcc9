"""How a correspondence analysis speaks of itself."""

from collections.abc import Mapping, Sequence

import numpy as np

from cadesk.analyses.methods.ca.sampling import Sample
from cadesk.base.messages import Note, counted
from cadesk.results.geometry import Fit, Geometry
from cadesk.results.headline import NO_AXIS, share
from cadesk.results.parts.covariates import ForwardSelection, adjusted_in_words
from cadesk.results.result import Statistic, Words
from cadesk.results.sheet import rounded

IN_BLOCKS = Note("An axis has inertia 1: the table falls into blocks that share no row or column.")
COHENS_STEPS = (0.1, 0.3, 0.5)
STRENGTHS = ("very weak", "weak", "moderate", "strong")


def words_of(
    geometry: Geometry,
    fit: Fit,
    statistics: Sequence[Statistic],
    sample: Sample,
    model: str,
    selection: ForwardSelection | None = None,
) -> Words:
    """`model` is what χ² measures the departure from."""
    values = {line.key: line.value for line in statistics}
    line = f"Total inertia {rounded(geometry.total or 0.0)}"
    if "tau" in values:
        line += f" · τ {rounded(values['tau'])}"
    if sample.has_individuals:
        # Under constraints, a bare p would be read as their test.
        subject = "Without constraints, " if fit.is_constrained else ""
        line += f" · {subject}{_chi_square(values)}"
    return Words(
        headline=_headline(geometry, fit, sample, values.get("adjusted_r2", np.nan), selection),
        statistics=line,
        main_table="Rows",
        strength=_strength(values["cohens_w"], model) if "cohens_w" in values else "",
    )


def _headline(
    geometry: Geometry, fit: Fit, sample: Sample, adjusted_r2: float, selection: ForwardSelection | None
) -> str:
    if not len(geometry.eigenvalues):
        return NO_AXIS
    first = f"Axis 1 has singular value {geometry.singular_values[0]:.3f}"
    if sample.kind == "units":  # ecologists report its square
        first = f"Axis 1 has eigenvalue {geometry.eigenvalues[0]:.3f}"
    if not fit.is_constrained:
        return f"{first} and holds {share(geometry.eigenvalues[0], geometry.total)} of the inertia."
    kept = share(fit.kept_inertia or 0.0, geometry.total)
    means = f", with {counted(fit.parameters, 'number')} fitted"
    if not np.isnan(adjusted_r2):  # the adjustment already allows for their number
        means = ""
    if selection:
        means = f", with {len(selection.kept):,} of {selection.candidates:,} covariates"
    if fit.is_residual:
        return f"What the constraints leave out is {kept} of the inertia{means}. {first}."
    return f"Keeps {kept} of the inertia{adjusted_in_words(adjusted_r2)}{means}. {first}."


def _chi_square(values: Mapping[str, float]) -> str:
    text = f"χ² {values['chi_square']:,.1f}"
    p_value = values.get("p_value", np.nan)
    if np.isnan(p_value):
        return text
    p_text = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
    return f"{text}, df {values['df']:,.0f}, " + p_text.replace(" ", "\u00a0")


def _strength(cohens_w: float, model: str) -> str:
    word = STRENGTHS[int(np.searchsorted(COHENS_STEPS, cohens_w, "right"))]
    return f"The departure from {model} is {word} (Cohen’s w {cohens_w:.2f})."
