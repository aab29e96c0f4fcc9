"""The lines of a table that were left out as sums of the others."""

from dataclasses import dataclass

from cadesk.results.result import Part


@dataclass(frozen=True)
class Totals(Part):
    keys: tuple[str, ...]
