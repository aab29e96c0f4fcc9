"""The weights and sets of a spec, as the loss that a scale minimises."""

import math

import numpy as np

from cadesk.analyses.methods.optimal_scaling.responses import Responses
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, quoted
from cadesk.engine.answers.goldstein import Loss

EDIT_WEIGHTS = Fix("Weights and sets…", opens=EditKey("attribute_weights"))


def own_weights(spec: ScalingSpec, component: int) -> dict[str, float]:
    """Those given for a further component (from 2) alone."""
    given = spec.component_weights
    return given[component - 2] if 2 <= component <= len(given) + 1 else {}


def loss_of(spec: ScalingSpec, responses: Responses, component: int) -> Loss:
    attributes = responses.attributes
    given = own_weights(spec, component) or spec.attribute_weights
    weights = np.array([given.get(key, 1.0) for key in attributes.keys])
    for label, weight in zip(attributes.labels, weights, strict=True):
        if not (math.isfinite(weight) and weight > 1e-9 * np.nanmax(np.abs(weights))):
            raise InputError(
                f"The weight of {quoted(label)} must be above zero. To do without it, leave it out.",
                EDIT_WEIGHTS,
            )
    part_of = np.arange(len(attributes))
    for number, keys in enumerate(spec.sets, len(attributes)):
        members = attributes.mask(keys)
        twice = members & (part_of >= len(attributes))
        if twice.any():
            raise InputError(
                f"{quoted(attributes.take(twice).labels[0])} is in more than one set.", EDIT_WEIGHTS
            )
        part_of[members] = number
    if len(np.unique(part_of)) < 2:
        raise InputError(
            "With all attributes in one set, nothing can disagree. Form two or more sets.", EDIT_WEIGHTS
        )
    weights /= weights.max()  # their sum could overflow
    return Loss(
        indicator=responses.indicator,
        owners=responses.owners,
        weights=weights / weights.sum(),
        part_of=part_of,
        reweights=spec.missing != "zero",
        is_stage=responses.is_stage,
    )
