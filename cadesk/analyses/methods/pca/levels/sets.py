"""The sets that the active variables fall into."""

import numpy as np

from cadesk.analyses.constraints.sets import common_start
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import Fix, Note, Question, joined, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.tables.categories import Categories

WITHOUT_SETS = Fix("Do without sets", {"sets": (), "between_sets": None})
_LEAST_STEM = 3


@record(kw_only=True)
class Sets:
    """`set_of` gives each variable's place among the `names`. Without sets, all are in one."""

    names: Categories
    set_of: Ints
    notes: list[Note]


def sets_of(spec: PcaSpec, variables: Categories) -> Sets:
    """The variables that are in no set form one more."""
    numbers = np.full(len(variables), len(spec.sets))
    for number, keys in enumerate(spec.sets):
        numbers[variables.mask(keys)] = number
    used, set_of = np.unique(numbers, return_inverse=True)
    if spec.has_sets and len(used) < 2:
        raise Question(
            "This analysis needs two or more sets of variables. In the Variables tab, select some variables "
            "and choose “New set”.",
            EDIT_VARIABLES,
            WITHOUT_SETS,
            hint="List the variables of each set in “sets”.",
        )
    labels = [_name(number, variables.take(numbers == number)) for number in used.tolist()]
    notes = []
    if spec.has_sets and used[-1] == len(spec.sets):
        rest = listed(variables.take(numbers == used[-1]).labels)
        notes.append(
            Note(f"These variables are in no set, so together they form set {used[-1] + 1}: {rest}.")
        )
    return Sets(
        names=Categories([f"set {number + 1}" for number in used], labels), set_of=set_of, notes=notes
    )


def _name(number: int, members: Categories) -> str:
    """Its number, and what its variables' names have in common, or else the first of them."""
    labels = list(members.labels)
    if len(labels) <= 2:
        return f"Set {number + 1} ({joined(labels)})"
    start = common_start(labels)
    end = common_start([label[::-1] for label in labels])[::-1]
    if len(start) >= _LEAST_STEM:
        return f"Set {number + 1} ({start}…)"
    if len(end) > _LEAST_STEM:
        return f"Set {number + 1} (…{end})"
    return f"Set {number + 1} ({labels[0]}, …)"
