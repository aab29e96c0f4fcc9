"""The mark of a table whose rows are sites."""

from dataclasses import dataclass

from cadesk.results.result import Part


@dataclass(frozen=True)
class RowsAreSites(Part):
    """Or look like them. The panel then shows the options for sites unasked."""
