"""Is a column that is called a weight one, though the file does not say so?"""

from collections.abc import Iterator

from cadesk.analyses.arrival import file_weight, weighting
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.respondents.recognising import weight_column
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.messages import Fix, Note, quoted


def about_likely_weight(subject: Subject) -> Iterator[Note]:
    spec = subject.spec
    cross = spec.cross if isinstance(spec, CountSpec) else None
    if file_weight(subject.table) or (cross and {"counts", "cases"} & set(cross.codings)):
        return
    weight = weight_column(subject.table)
    if weight is None or weight.is_label:
        return
    topic = f"weight {weight.key}"
    changes = weighting(spec, weight.key)
    if changes and subject.is_open(topic):
        yield question(
            f"Should the {'respondents' if cross else 'cases'} be weighted by {quoted(weight.name)}?",
            Fix("Weight them", changes),
            settling("Do not", topic),
        )
