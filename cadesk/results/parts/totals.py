"""The lines of a table that were left out as sums of the others."""

from cadesk.base.records import record
from cadesk.results.result import Part


@record
class Totals(Part):
    keys: tuple[str, ...]
