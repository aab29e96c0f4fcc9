"""Are several answers of one respondent taken for one answer, or for those of several people?"""

import re
from collections.abc import Iterator

from cadesk.analyses.base.crossing import NAME_PARTS, Coding, Cross
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.respondents.recognising import respondent_column
from cadesk.analyses.inputs.respondents.sides import crossed_categories, crossed_variables
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, Note, listed, quoted
from cadesk.tables.column import Column
from cadesk.tables.ordinal_order import is_no_answer
from cadesk.tables.recognition.answer_lists import holds_lists
from cadesk.tables.recognition.tick_boxes import holds_ticks

_LEAST_TICKS = 3
_EMPTY_ANSWERS = "empty answers"
_NONE = re.compile(r"none( of (these|them|those|the above))?", re.IGNORECASE)


def about_mentions(subject: Subject) -> Iterator[Note]:
    spec = subject.spec
    if isinstance(spec, CountSpec) and spec.cross:
        yield from _about_coding(subject, spec.cross)
        yield from _about_sample(subject, spec.cross)
        yield from _about_empty_answers(subject, spec.cross)
    elif isinstance(spec, AnswerSpec):
        lists = _open_lists(subject, subject.active_columns)
        if lists:
            yield question(
                f"{_lists_in_words(subject, lists)}, and each combination is taken as one answer. "
                "Would you rather map a table of the mentions?",
                Fix("Tabulate the mentions…", opens=EditKey("cross")),
                settling("Keep the combinations", *map(_topic, lists)),
            )


def _topic(column: Column) -> str:
    return f"mentions {column.key}"


def _open_lists(subject: Subject, columns: list[Column]) -> list[Column]:
    return [column for column in columns if subject.is_open(_topic(column)) and holds_lists(column)]


def _lists_in_words(subject: Subject, lists: list[Column]) -> str:
    return f"The cells of {listed(list(map(subject.table.column_label, lists)))} list several answers"


def _about_coding(subject: Subject, cross: Cross) -> Iterator[Note]:
    for side, keys, coding in zip(
        ("rows", "columns"), (cross.rows, cross.columns), cross.codings, strict=True
    ):
        if coding != "nested":
            continue
        variables = crossed_variables(subject.table, keys)
        wanted: Coding
        if len(variables) == 1 and _open_lists(subject, variables):
            wanted = "answers"
            start = f"{_lists_in_words(subject, variables)}, and each combination is a point"
        elif len(variables) >= _LEAST_TICKS and all(map(holds_ticks, variables)):
            wanted = "ticks"
            start = f"The {side} are every combination of {len(variables)} columns of ticks"
        else:
            continue
        if subject.is_open(_topic(variables[0])):
            yield question(
                f"{start}. Should each answer be counted by itself?",
                Fix("Count each answer", {"cross": changed_by_name(cross, {f"{side}_as": wanted})}),
                settling("Keep the combinations", _topic(variables[0])),
            )


def _about_sample(subject: Subject, cross: Cross) -> Iterator[Note]:
    if "counts" in cross.codings or "cases" in cross.codings:
        return
    table = subject.table
    respondent = None if cross.respondent else respondent_column(table)
    if respondent and respondent.key not in cross.variables and subject.is_open(_topic(respondent)):
        yield question(
            f"Several rows have the same {quoted(respondent.name)}, but tests take each row as another "
            "person. Are they one person’s?",
            Fix("They are one person’s", {"cross": changed(cross, respondent=respondent.key)}),
            settling("They are different people", _topic(respondent)),
        )


def _about_empty_answers(subject: Subject, cross: Cross) -> Iterator[Note]:
    """“None of these” is no brand, and pulls an axis towards whatever nobody has an opinion on."""
    sides = [side for side, coding in enumerate(cross.codings) if coding in ("ticks", "answers", *NAME_PARTS)]
    if not sides or not subject.is_open(_EMPTY_ANSWERS):
        return
    categories = crossed_categories(cross, subject.table)
    found = {
        key: label
        for side in sides
        for key, label in zip(categories[side].keys, categories[side].labels, strict=True)
        if key not in subject.roles and (_NONE.fullmatch(label) or is_no_answer(label))
    }
    if found:
        yield question(
            f"The map is shaped by {listed(found.values())} as by any other answer. Is that wanted?",
            Fix("Leave out", subject.giving_role(found.keys())),
            settling("Keep", _EMPTY_ANSWERS),
        )
