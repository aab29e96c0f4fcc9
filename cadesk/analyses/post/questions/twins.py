"""Is one variable in the analysis twice, under two names?"""

from collections.abc import Iterator

from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.messages import Fix, Note, quoted
from cadesk.tables.recognition.twins import twins


def about_twins(subject: Subject) -> Iterator[Note]:
    if not isinstance(subject.spec, AnswerSpec):
        return
    for pair in twins(subject.active_columns):
        topic = f"twins {pair[0].key} {pair[1].key}"
        if subject.is_open(topic):
            spare = pair[0] if pair[0].holds_numbers and not pair[1].holds_numbers else pair[1]
            first, second, left = (quoted(subject.table.column_label(one)) for one in (*pair, spare))
            yield question(
                f"{first} and {second} sort the cases into the same groups, so they can make the first axes "
                "by themselves. Should one be left out?",
                Fix(f"Leave out {left}", subject.giving_role([spare.key])),
                settling("Keep both", topic),
            )
            return
