"""What a result knows of rows that are sites."""

from cadesk.base.records import record
from cadesk.results.result import Part


@record
class RowsAreSites(Part):
    """Or look like them. The panel then shows the options for sites unasked."""


@record
class SiteLayout(Part):
    """`signature` changes with the blocks and the order that restricted permutations go by."""

    signature: float
