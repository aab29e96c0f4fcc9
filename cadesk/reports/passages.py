"""The parts of a report that are words."""

from collections.abc import Iterator
from enum import Enum

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.constraints.sentences import sentences
from cadesk.analyses.registry import method_of
from cadesk.base.messages import joined, quoted
from cadesk.reports.methods import methods_of
from cadesk.results.result import Result
from cadesk.results.summary import meaning, plain_summary
from cadesk.tables.table import Table

MAX_NAMED = 40
MAX_SEARCHED_LEVELS = 200
MAX_DESCRIBED_COLUMNS = 200


class Topic(Enum):
    """Each with its heading."""

    SUMMARY = "Summary"
    CONSTRAINTS = "Constraints"
    VARIABLES = "Variables"
    SUPPLEMENTARY = "Supplementary points"
    NOTES = "Notes"
    OWN_NOTES = "Comments"
    METHOD = "Method"
    REFERENCES = "References"


def passages(spec: Spec, context: Context, result: Result, own_notes: str) -> dict[Topic, list[str]]:
    """The paragraphs on each topic that has any."""
    method = method_of(spec)
    table = context.table
    paragraph, references = methods_of(spec, result)
    found = {
        Topic.SUMMARY: list(dict.fromkeys([meaning(result).text, *plain_summary(result)])),
        Topic.CONSTRAINTS: sentences(method, spec, context),
        Topic.VARIABLES: [*_roles(spec, table), *_descriptions(table)],
        Topic.SUPPLEMENTARY: list(_supplementary(result, table)),
        Topic.NOTES: [*table.notes, *(note.text for note in result.notes)],
        Topic.OWN_NOTES: [line for line in own_notes.splitlines() if line.strip()],
        Topic.METHOD: [paragraph],
        Topic.REFERENCES: references,
    }
    return {topic: paragraphs for topic, paragraphs in found.items() if paragraphs}


def _supplementary(result: Result, table: Table) -> Iterator[str]:
    for points in result.points.values():
        categories = points.categories
        if points.role != "supplementary":
            continue
        if categories.owners or table.column(categories.keys[0]) is not None:
            continue  # it is among the variables already
        names = joined(map(quoted, categories.labels), MAX_NAMED)
        yield f"{points.title}, which did not shape the axes: {names}."


def _roles(spec: Spec, table: Table) -> Iterator[str]:
    """What else it takes to repeat the analysis."""
    roles = method_of(spec).roles(spec, table)
    by_role: dict[str, list[str]] = {}
    for column in table.data_columns:
        if column.key in roles:
            by_role.setdefault(roles[column.key].capitalize(), []).append(table.column_label(column))
        if column.level_count > MAX_SEARCHED_LEVELS:
            continue
        for category in column.categories:
            if category.is_missing:
                by_role.setdefault("Counted as missing", []).append(category.label)
    for role, names in by_role.items():
        yield f"{role}: {joined(map(quoted, dict.fromkeys(names)), MAX_NAMED)}."


def _descriptions(table: Table) -> list[str]:
    columns = table.columns[:MAX_DESCRIBED_COLUMNS]
    return [f"{column.name}: {column.description}" for column in columns if column.description]
