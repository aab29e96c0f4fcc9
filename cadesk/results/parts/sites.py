"""What a result knows of rows that are sites."""

from dataclasses import dataclass

from cadesk.results.result import Part


@dataclass(frozen=True)
class RowsAreSites(Part):
    """Or look like them. The panel then shows the options for sites unasked."""


@dataclass(frozen=True)
class SiteLayout(Part):
    """`signature` changes with the blocks and the order that restricted permutations go by."""

    signature: float
