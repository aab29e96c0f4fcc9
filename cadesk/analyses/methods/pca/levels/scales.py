"""From the levels and the constraints to the scores that are allowed."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.diagnosis import diagnose
from cadesk.analyses.constraints.kinds import Order, SameScale, is_subspace, kind_names
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.inputs.cases.coding import MANY_VALUES, every_category
from cadesk.analyses.methods.pca.levels.choosing import answer_names
from cadesk.analyses.methods.pca.levels.reading import MixedData, read_mixed
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import InputError, Note, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, null_space, orthonormal, unit_columns
from cadesk.engine.levels.columns import Blocks
from cadesk.engine.levels.scales import Scale, Scoring
from cadesk.engine.subspace import Space
from cadesk.results.parts.quantifications import scored_categories
from cadesk.tables.categories import column_categories, is_missing_key
from cadesk.tables.numbers import parse_number
from cadesk.tables.table import Table


@record(kw_only=True)
class Allowed:
    """`parameters` counts the scores that are free, less one origin for each variable."""

    scoring: Scoring
    is_constrained: bool
    parameters: int
    notes: list[Note]


def category_side(spec: PcaSpec, table: Table) -> Side:
    return Side(
        field="constraints",
        title="Categories",
        points=1,
        categories=every_category(
            table,
            [
                column
                for column in table.data_columns
                if column.key in spec.levels or column.level_count <= MANY_VALUES
            ],
        ),
        active=lambda: read_mixed(spec, table).coding.categories,
        kinds=kind_names(SameScale),
        variables=column_categories(table, table.data_columns),
        scored=scored_categories,
        takes_one_axis=False,
    )


def allowed_scores(spec: PcaSpec, data: MixedData, blocks: Blocks, set_of: Ints, context: Context) -> Allowed:
    """`set_of` gives each variable's set."""
    first = len(data.number_columns)
    levels = np.array([spec.level(key) for key in data.variables.keys])
    is_multiple = levels == "multiple"
    categories = data.coding.categories
    side = category_side(spec, context.table)
    restriction = Restriction(side, spec.constraints, categories, blocks.mass[first:], context, centred=False)
    owners = blocks.owners[first:]
    for stated in restriction.stated:
        _check(stated, restriction, is_multiple[owners], set_of[owners])
    notes = diagnose(restriction)
    is_step = np.array([not is_missing_key(key) for key in categories.keys], bool)
    chains: list[Ints] = [
        np.flatnonzero((owners == at) & is_step) for at in np.flatnonzero(levels == "ordinal")
    ]
    chains = [chain for chain in (*chains, *restriction.chains(restriction.stated)) if len(chain) > 1]
    groups, is_bound = _linked(restriction, owners)
    space = restriction.space(restriction.stated)
    scales = []
    for group in np.unique(groups):
        members = np.flatnonzero(groups == group)
        own = tuple(np.searchsorted(members, chain) for chain in chains if groups[chain[0]] == group)
        design = _design(space, restriction.mass, members) if is_bound[members].any() else None
        if own or design is not None:
            scales.append(Scale(members=first + members, design=design, chains=own))
    lost = [_lost_parameters(scale, blocks) for scale in scales]
    for scale, count in zip(scales, lost, strict=True):
        variables = np.unique(blocks.owners[scale.members])
        if not count and len(variables) > 1 and not is_multiple[variables].any():
            notes.append(_binds_nothing(data, variables))
    return Allowed(
        scoring=Scoring(blocks=blocks, is_multiple=is_multiple, scales=scales),
        is_constrained=bool(restriction.stated),
        parameters=len(blocks.owners) - len(data.coding.columns) - sum(lost),
        notes=notes,
    )


def _check(stated: Stated, restriction: Restriction, is_multiple: Mask, set_of: Ints) -> None:
    """The last two are by category."""
    name = f"The constraint {quoted(stated.words)}"
    is_order = isinstance(stated.constraint, Order)
    if (stated.constraint.dimension or 0) > is_order:
        raise InputError(
            f"{name} holds on one axis only, but here a constraint must hold on all.", restriction.edit
        )
    for piece in stated.pieces:
        members = restriction.positions(piece)
        if not is_multiple[members].any():
            continue
        if is_order:
            reason = "orders a variable that has a point for each category. Make that variable ordinal."
        elif not is_multiple[members].all():
            reason = "links a variable that has a point for each category to one that has not."
        elif len(np.unique(set_of[members])) > 1:
            reason = "links variables of different sets, which have a point for each category."
        else:
            continue
        raise InputError(f"{name} {reason}", restriction.edit)


def _linked(restriction: Restriction, owners: Ints) -> tuple[Ints, Mask]:
    """By category: a number that linked variables share, and whether a linear constraint names it."""
    groups = owners.copy()
    is_bound = np.zeros(len(owners), bool)
    for stated in restriction.stated:
        for piece in stated.pieces:
            members = restriction.positions(piece)
            if len(members):
                groups[np.isin(groups, groups[members])] = groups[members].min()
                is_bound[members] |= is_subspace(stated.constraint)
    return groups, is_bound


def _design(space: Space, mass: Floats, members: Ints) -> Floats:
    """The scores of linked variables: an equation speaks of them as centred together, and any origin does."""
    root = np.sqrt(mass[members])
    unit_vectors = np.zeros((len(mass), len(members)))
    unit_vectors[members, np.arange(len(members))] = 1
    basis = orthonormal(space.project(unit_vectors)[members])
    centred = basis @ null_space(root[None] @ basis)
    return np.column_stack([np.ones(len(members)), centred / root[:, None]])


def _lost_parameters(scale: Scale, blocks: Blocks) -> int:
    if scale.design is None:
        return 0
    vectors = np.zeros((len(blocks.owners), scale.design.shape[1]))
    vectors[scale.members] = unit_columns(scale.design * blocks.root[scale.members, None])
    free = len(scale.members) - len(np.unique(blocks.owners[scale.members]))
    return free - orthonormal(blocks.centred(vectors)).shape[1]


def _binds_nothing(data: MixedData, variables: Ints) -> Note:
    return Note(
        f"The ties between {listed(data.variables.take(variables).labels)} change little or nothing: each "
        "variable has an origin and a unit of its own, so it takes three shared categories to bind a scale."
    )


def linear_scores(data: MixedData, blocks: Blocks) -> Floats:
    """The vector of the numbers themselves, or of 1, 2, 3… A missing answer gets its variable's mean."""
    first = len(data.number_columns)
    scores = np.ones(len(blocks.owners))
    for column, places in zip(data.coding.columns, data.coding.places, strict=True):
        is_step = ~column.missing_levels
        steps = np.cumsum(is_step).astype(float)
        if column.holds_numbers:
            numbers = np.array([parse_number(name) for name in answer_names(column)])
            steps[is_step] = numbers if (np.diff(numbers) > 0).all() else steps[is_step]
        is_chosen = is_step & (places[:-1] >= 0)
        own = first + places[:-1][is_chosen]
        scores[own] = steps[is_chosen]
        if places[-1] >= 0:
            scores[first + places[-1]] = np.average(scores[own], weights=blocks.mass[own])
    return scores * blocks.root
