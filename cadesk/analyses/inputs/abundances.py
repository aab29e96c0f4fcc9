"""Preparing a table of abundances: leaving out rare columns, then transforming. The table itself stays.

A spec that offers this has the keys of `AbundanceSpec`.
"""

from typing import Annotated, Protocol

import msgspec
import numpy as np

from cadesk.analyses.base.sources import Description
from cadesk.base.messages import Fix, InputError, Note, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.counts.abundances import Transform, transformed
from cadesk.tables.categories import Categories

MAX_OCCURRENCES = 9999
MinOccurrences = Annotated[int, msgspec.Meta(ge=0, le=MAX_OCCURRENCES)]

_LEAST_SITES = 8
_LEAST_SPECIES = 5
_LEAST_ZEROS = 0.25
_SAMPLED_SITES = 500

_TRANSFORMED = {
    "sqrt": "Each cell was replaced by its square root.",
    "log": "Each cell x was replaced by ln(1 + x).",
    "presence": "Each cell was replaced by 1 for presence or 0 for absence.",
    "hellinger": "Each cell was replaced by the square root of its share of its row (Hellinger).",
}
_LEGENDRE_GALLAGHER = (
    "Legendre, P. & Gallagher, E. D. (2001). Ecologically meaningful transformations for ordination of "
    "species data. Oecologia, 129, 271–280."
)


class AbundanceSpec(Protocol):
    @property
    def transform(self) -> Transform | None: ...

    @property
    def min_occurrences(self) -> int: ...


@record(kw_only=True)
class Abundances:
    """`values` (rows, kept columns) are transformed. `is_kept` marks those columns among the ones given."""

    values: Floats
    is_kept: Mask
    notes: list[Note]


def prepares(spec: AbundanceSpec) -> bool:
    return bool(spec.transform or spec.min_occurrences)


def prepared(spec: AbundanceSpec, values: Floats, columns: Categories) -> Abundances:
    """`values` (rows, columns) are those of the active rows. An unknown cell is NaN, and stays so."""
    if not prepares(spec):
        return Abundances(values=values, is_kept=np.ones(len(columns), bool), notes=[])
    is_rare, notes = rare_columns(spec, values, columns)
    kept = transformed_cells(spec, values[:, ~is_rare], columns.take(~is_rare))
    return Abundances(values=kept, is_kept=~is_rare, notes=[*notes, *transform_notes(spec)])


def transformed_cells(spec: AbundanceSpec, values: Floats, columns: Categories) -> Floats:
    """Also for supplementary rows, given the columns that were kept."""
    is_negative = np.asarray((values < 0).any(axis=0))
    if spec.transform and is_negative.any():
        name = quoted(columns.labels[int(is_negative.argmax())])
        raise InputError(
            f"{name} holds a negative number, which cannot be transformed like an abundance.",
            Fix("Do not transform", {"transform": None}),
        )
    return transformed(values, spec.transform)


def rare_columns(spec: AbundanceSpec, values: Floats, columns: Categories) -> tuple[Mask, list[Note]]:
    """Which columns have too few cells other than zero."""
    is_rare = (np.abs(values) > 0).sum(axis=0) < spec.min_occurrences
    rows = counted(spec.min_occurrences, "row")
    if not is_rare.any():
        return is_rare, []
    if (~is_rare).sum() < 2:
        raise InputError(
            f"Fewer than two columns occur in {rows} or more.",
            Fix("Keep rare columns", {"min_occurrences": 0}),
        )
    names = f"{counted(int(is_rare.sum()), 'column')} ({listed(columns.take(is_rare).labels)})"
    return is_rare, [Note(f"Left out for occurring in fewer than {rows}: {names}.")]


def transform_notes(spec: AbundanceSpec) -> list[Note]:
    return [Note(f"{_TRANSFORMED[spec.transform]} The table itself is unchanged.")] if spec.transform else []


def standardising_notes(spec: AbundanceSpec, is_standardised: bool) -> list[Note]:
    if spec.transform != "hellinger" or not is_standardised:
        return []
    text = (
        "Giving every column variance 1 undoes Hellinger’s transformation, and lets rare columns count most."
    )
    return [Note(text, (Fix("Keep their variances", {"standardise": False}),), is_question=True)]


def describe_preparation(spec: AbundanceSpec, said: Description) -> None:
    if spec.min_occurrences:
        said.add(f"Columns that occur in fewer than {counted(spec.min_occurrences, 'row')} were left out.")
    if spec.transform == "hellinger":
        said.add(_TRANSFORMED[spec.transform], _LEGENDRE_GALLAGHER)
    elif spec.transform:
        said.add(_TRANSFORMED[spec.transform])


def look_like_abundances(values: Floats) -> bool:
    """Whether `values` (rows, columns) have the many zeros of sites by species, or graves by types."""
    if len(values) < _LEAST_SITES or values.shape[1] < _LEAST_SPECIES:
        return False
    sample = values[:: 1 + len(values) // _SAMPLED_SITES]
    return not (sample < 0).any() and float((sample > 0).mean()) <= 1 - _LEAST_ZEROS
