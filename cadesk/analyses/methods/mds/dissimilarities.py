"""The distances that are to be mapped."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.abundances import look_like_abundances, prepares, standardising_notes
from cadesk.analyses.inputs.cases.matrix import as_products, read_symmetric
from cadesk.analyses.inputs.cases.measurements import (
    read_measurements,
)
from cadesk.analyses.inputs.cases.selection import Cases, active_variables, select_cases
from cadesk.analyses.methods.mds.counts import Counts, read_counts
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.base.messages import Fix, InputError, Note, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.counts.abundances import bray_curtis_distances, jaccard_distances
from cadesk.engine.measurements.distances import (
    chi_square_distances,
    correlation_distances,
    pairwise_distances,
    squareform,
)
from cadesk.engine.measurements.pca import as_correlations
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table

MAX_OBJECTS = {"classical": 3000, "stress": 1000}


@record(kw_only=True)
class Dissimilarities:
    """`pairs` has one distance for each pair of objects."""

    names: Categories
    pairs: Floats
    mass: Floats
    notes: list[Note]
    cases: Cases | None = None
    species: Counts | None = None  # columns to place among the objects
    are_sites: bool = False


def _check_count(spec: MdsSpec, count: int) -> None:
    if count > MAX_OBJECTS[spec.fit]:
        raise InputError(
            f"{count:,} objects are past the limit of {MAX_OBJECTS[spec.fit]:,} for this fit. "
            "Principal components and correspondence analysis give the classical solution for any number."
        )


def read_dissimilarities(spec: MdsSpec, table: Table, left_out: Collection[str]) -> Dissimilarities:
    if spec.is_matrix:
        return _given(spec, table, left_out)
    cases = select_cases(spec, table)
    _check_count(spec, len(cases.active))
    if spec.reads_counts:
        return _of_counts(spec, read_counts(spec, cases))
    data = read_measurements(spec, cases, active_variables(spec, table), abundances=spec)
    return Dissimilarities(
        names=cases.named(data.cases.active),
        pairs=pairwise_distances(data.values),
        mass=data.mass,
        notes=[*data.notes, *standardising_notes(spec, spec.standardise)],
        cases=data.cases,
        are_sites=data.are_abundances or prepares(spec),
    )


def _of_counts(spec: MdsSpec, counts: Counts) -> Dissimilarities:
    cases = counts.cases
    values = counts.values
    mass = cases.weights / cases.weights.sum()
    species = None
    if spec.distance == "chi_square":
        pairs, mass = chi_square_distances(values * cases.weights[:, None])
    elif spec.distance == "bray_curtis":
        pairs = bray_curtis_distances(values)
        species = counts
    else:
        pairs = jaccard_distances(values)
        species = replace(counts, values=np.sign(values))
    return Dissimilarities(
        names=cases.named(cases.active),
        pairs=pairs,
        mass=mass,
        notes=counts.notes,
        cases=cases,
        species=species,
        are_sites=bool(species or prepares(spec)) or look_like_abundances(values),
    )


def _from_similarities(spec: MdsSpec, similarities: Floats, notes: list[Note]) -> Floats:
    largest = float(np.nanmax(similarities))
    text = f"Each distance is the largest similarity, {largest:g}, less that of the pair."
    if spec.fit == "stress" and spec.level != "ratio":
        notes.append(Note(text))
    else:
        interval = Fix("Leave the constant free", {"fit": "stress", "level": "interval"})
        notes.append(Note(f"{text} The map depends on that constant.", (interval,)))
    return largest - similarities


def _given(spec: MdsSpec, table: Table, left_out: Collection[str]) -> Dissimilarities:
    if prepares(spec):
        raise InputError(
            "A matrix cannot be transformed, and has no rare columns to leave out.",
            Fix("Use it as it is", {"transform": None, "min_occurrences": 0}),
        )
    matrix = read_symmetric(spec, table, left_out)
    values = matrix.values
    notes = matrix.notes
    _check_count(spec, len(values))
    own = np.nan_to_num(values.diagonal())
    own[np.abs(own) < 1e-12 * np.nanmax(np.abs(values), initial=0)] = 0  # rounding error
    is_negative = np.triu(values < 0, 1)
    if spec.distance == "similarities":
        values = _from_similarities(spec, values, notes)
    elif spec.distance == "correlations" or (own == 1).all():
        products, _ = as_products(matrix)
        values = correlation_distances(as_correlations(products))
        notes.append(Note("The matrix is read as correlations r, and the distances are √(2 − 2r)."))
    elif own.any():
        raise InputError(
            "The distance of an object to itself must be 0 or empty, "
            f"unlike that of {listed(matrix.names.take(own != 0).labels)}.",
            Fix("They are correlations", {"distance": "correlations"}),
            Fix("They are similarities", {"distance": "similarities"}),
        )
    elif is_negative.any():
        raise InputError(
            f"The distance between {matrix.pair(int(is_negative.argmax()))} is negative.",
            Fix("They are correlations", {"distance": "correlations"}),
        )
    return Dissimilarities(
        names=matrix.names, pairs=squareform(values), mass=np.full(len(values), 1 / len(values)), notes=notes
    )
