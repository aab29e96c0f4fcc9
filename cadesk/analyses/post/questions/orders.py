"""Is the order that a trend or an order constraint follows more than alphabetical?"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cadesk.analyses.base.method import Side
from cadesk.analyses.constraints.kinds import Constraint, Order, Trend
from cadesk.analyses.constraints.pieces import pieces
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.changes import changed
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, Note, joined
from cadesk.tables.categories import Categories
from cadesk.tables.natural_order import natural_key
from cadesk.tables.ordinal_order import is_spelled_out, usual_order

_SHOWN_RUNS = 3
_SHOWN_STEPS = 6

# The names of a run of categories, by key.
_Run = dict[str, str]


def about_orders(subject: Subject) -> Iterator[Note]:
    fields = subject.method.constraint_fields
    if not any(_follows_order(one) for field in fields for one in getattr(subject.spec, field)):
        return
    for side in subject.method.sides(subject.spec, subject.table):
        constraints = getattr(subject.spec, side.field)
        runs = [
            run
            for constraint in filter(_follows_order, constraints)
            for run in _runs(constraint, side.categories)
            if _is_only_alphabetical(subject, run) and subject.is_open(_topic(run))
        ]
        if runs:
            yield _question(side, constraints, runs)


def _follows_order(constraint: Constraint) -> bool:
    is_stepped = isinstance(constraint, Trend) and constraint.positions is None
    return constraint.enabled and (is_stepped or isinstance(constraint, Order))


def _runs(constraint: Constraint, everyone: Categories) -> Iterator[_Run]:
    for piece in pieces(constraint, everyone):
        assert isinstance(piece, Trend | Order)
        places = {key: everyone.index[key] for key in piece.categories if key in everyone.index}
        if everyone.owners:
            yield {key: everyone.parts[at][1] for key, at in places.items()}
        else:
            yield {key: everyone.labels[at] for key, at in places.items()}


def _is_only_alphabetical(subject: Subject, run: _Run) -> bool:
    names = list(run.values())
    usual = usual_order(names)
    # Any two names are in alphabetical order or the reverse, so that says little.
    if len(names) < (2 if usual else 3) or usual == names or is_spelled_out(names):
        return False
    if not all(natural_key(before) < natural_key(after) for before, after in pairwise(names)):
        return False
    ordered = (column for column in subject.table.columns if column.is_ordered)
    return not any(run.keys() <= set(column.levels()[1]) for column in ordered)


def _topic(run: _Run) -> str:
    return f"order {next(iter(run))}"


def _question(side: Side, constraints: Sequence[Constraint], runs: list[_Run]) -> Note:
    fixes = [Fix("Edit constraints…", opens=EditKey(side.field)), settling("It is right", *map(_topic, runs))]
    moves: dict[str, str] = {}
    for run in runs:
        key_of = {name: key for key, name in run.items()}
        moves |= zip(run, (key_of[name] for name in usual_order(list(key_of)) or key_of), strict=True)
    example = next(filter(None, (usual_order(list(run.values())) for run in runs)), None)
    if example:
        reordered = tuple(_reordered(constraint, moves) for constraint in constraints)
        fixes.insert(0, Fix(f"Use {example[0]} … {example[-1]}", {side.field: reordered}))
    orders = list(dict.fromkeys(_in_words(list(run.values())) for run in runs))
    return question(
        f"A constraint follows an order that is only alphabetical: {joined(orders, _SHOWN_RUNS)}. "
        "Is that the order you mean?",
        *fixes,
    )


def _reordered(constraint: Constraint, moves: dict[str, str]) -> Constraint:
    """`moves` gives the category that takes each one's place."""
    if not (isinstance(constraint, Trend | Order) and _follows_order(constraint)):
        return constraint
    keys = tuple(moves.get(key, key) for key in constraint.categories)
    return changed(constraint, categories=keys) if set(keys) == set(constraint.categories) else constraint


def _in_words(names: list[str]) -> str:
    shown = names if len(names) <= _SHOWN_STEPS else [*names[: _SHOWN_STEPS - 2], "…", names[-1]]
    return " < ".join(shown)
