"""What kind of weight a column holds, and saying so."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from cadesk.analyses.base.options import Choice
from cadesk.base.messages import Fix, InputError, Note, quoted
from cadesk.engine.arrays import Floats
from cadesk.engine.weights import effective_size

WeightKind = Literal["counts", "sampling"]
_ARE_COUNTS = Fix("They count cases", {"weight_kind": "counts"})
_ARE_SAMPLING = Fix("They are sampling weights", {"weight_kind": "sampling"})


def weight_kind_option(has_weight: Callable[[Any], object]) -> Choice:
    return Choice(
        key="weight_kind",
        label="Weights are",
        tip="A frequency weight of 3 stands for three cases. Sampling weights add no cases, "
        "so tests use Kish’s effective size. The map is the same.",
        choices=((None, "Ask me"), ("counts", "Numbers of cases"), ("sampling", "Sampling weights")),
        shown=lambda spec, _: bool(has_weight(spec)),
    )


def require_weight(stated: WeightKind | None, weight: str | None) -> None:
    if stated and weight is None:
        raise InputError("The spec has “weight_kind”, but no “weight”.")


def weights_are_counts(stated: WeightKind | None, weights: Floats) -> bool:
    return stated == "counts" if stated else bool((weights == np.rint(weights)).all())


def weight_notes(stated: WeightKind | None, name: str, weights: Floats) -> list[Note]:
    if not len(weights) or (stated is None and (weights == 1).all()):
        return []
    are_counts = weights_are_counts(stated, weights)
    size = effective_size(weights, are_counts)
    if are_counts:
        text = f"The weights in {quoted(name)} are taken as numbers of cases: {size:,.0f} in all."
        question = "Are they? If they are sampling weights, tests and regions are far too sure."
        return [
            Note(text)
            if stated
            else Note(f"{text} {question}", (_ARE_COUNTS, _ARE_SAMPLING), is_question=True)
        ]
    text = (
        f"The weights in {quoted(name)} are taken as sampling weights: {len(weights):,} cases are as precise "
        f"as {size:,.0f} of equal weight. Clusters and strata of the sample are not allowed for."
    )
    return [Note(text, () if stated else (_ARE_SAMPLING, _ARE_COUNTS))]
