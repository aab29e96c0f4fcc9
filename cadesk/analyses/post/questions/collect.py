"""Adding the questions about a table to a result."""

from dataclasses import replace
from typing import Any

from cadesk.analyses.base.method import Method, Spec
from cadesk.analyses.post.questions.asking import Subject
from cadesk.analyses.post.questions.contents import about_contents
from cadesk.analyses.post.questions.identifiers import about_identifiers
from cadesk.analyses.post.questions.marks import about_marks
from cadesk.analyses.post.questions.mentions import about_mentions
from cadesk.analyses.post.questions.opposed import about_opposed_items
from cadesk.analyses.post.questions.orders import about_orders
from cadesk.analyses.post.questions.twins import about_twins
from cadesk.analyses.post.questions.weights import about_likely_weight
from cadesk.results.parts.totals import Totals
from cadesk.results.result import Result
from cadesk.tables.table import Table


def with_questions(result: Result, method: Method[Any], spec: Spec, table: Table) -> Result:
    """They go first, since the other notes may rest on a misreading."""
    totals = result.part(Totals)
    subject = Subject(method, spec, table, totals.keys if totals else ())
    notes = [*about_contents(subject), *about_marks(subject), *about_identifiers(subject)]
    notes += about_likely_weight(subject)
    notes += about_mentions(subject)
    notes += about_twins(subject)
    notes += about_opposed_items(subject)
    if not method.asks_about_orders:
        notes += about_orders(subject)
    return replace(result, notes=(*notes, *result.notes))
