"""Turning the labels in a cross or a change into keys, and carrying a cross over to another table."""

from functools import partial

from cadesk.analyses.base.crossing import Change, Cross, Filter, Range
from cadesk.analyses.base.method import TableFinder
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.analyses.inputs.filtering import bound_filter
from cadesk.analyses.inputs.respondents.sides import crossed_variables, fault_of
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, quoted
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.table import Table


def bound_cross(cross: Cross, table: Table, where: str = "“cross”") -> Cross:
    if fault := fault_of(cross):
        raise InputError(fault, hint="See “cross” in the spec.")
    key_of = partial(column_categories(table, table.columns).key, where=where)
    cross = changed(
        cross,
        rows=tuple(map(key_of, cross.rows)),
        columns=tuple(map(key_of, cross.columns)),
        weight=None if cross.weight is None else key_of(cross.weight),
        respondent=None if cross.respondent is None else key_of(cross.respondent),
        out_of=None if cross.out_of is None else key_of(cross.out_of),
        filter=bound_filter(cross.filter, table),
    )
    if not cross.ticked:
        return cross
    key_of_answer = {label: key for key, label in tick_answers(cross, table).items()}
    for answer in cross.ticked:
        if answer not in key_of_answer:
            raise InputError(f"“ticked” names {quoted(answer)}, which is in no column of ticks.")
    return changed(cross, ticked=tuple(key_of_answer[answer] for answer in cross.ticked))


def tick_answers(cross: Cross, table: Table) -> dict[str, str]:
    """By key, the label of every answer in the columns of ticks."""
    answers: dict[str, str] = {}
    for keys, coding in zip((cross.rows, cross.columns), cross.codings, strict=True):
        for variable in crossed_variables(table, keys) if coding == "ticks" else ():
            answers.update(zip(*variable.levels()[1:], strict=True))
    return answers


def carried_over(cross: Cross, table: Table, other: Table) -> Cross:
    """The same cross-tabulation of another table, whose columns have the same names."""
    name_of = partial(variable_name, table)
    answers = tick_answers(cross, table)
    kept: Filter = {}
    for key, stated in cross.filter.items():
        (variable,) = crossed_variables(table, [key])
        if isinstance(stated, Range):
            kept[name_of(key)] = stated
        else:
            levels = zip(*variable.levels()[1:], strict=True)
            kept[name_of(key)] = tuple(label for level, label in levels if level in stated)
    labelled = changed(
        cross,
        rows=tuple(map(name_of, cross.rows)),
        columns=tuple(map(name_of, cross.columns)),
        weight=cross.weight and name_of(cross.weight),
        respondent=cross.respondent and name_of(cross.respondent),
        out_of=cross.out_of and name_of(cross.out_of),
        ticked=tuple(answers[key] for key in cross.ticked if key in answers),
        filter=kept,
    )
    return bound_cross(labelled, other, "The cross-tabulation")


def bound_change(change: Change, table: Table, find_table: TableFinder) -> Change:
    if (change.by is None) == (not change.tables) or (change.groups and change.by is None):
        raise InputError("In the spec, “change” needs either “by”, with any “groups”, or “tables”.")
    if change.by is None:
        return Change(tables=tuple(dict.fromkeys(find_table(name).id for name in change.tables)))
    key = column_categories(table, table.columns).key(change.by, "“change”")
    levels = Categories(*crossed_variables(table, [key])[0].levels()[1:])
    return Change(by=key, groups=tuple(dict.fromkeys(levels.key(one, "“change”") for one in change.groups)))
