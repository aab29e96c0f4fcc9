"""Which case gave which answer, for plots that join them."""

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.results.result import Part
from cadesk.tables.categories import Categories


@record(kw_only=True)
class Answers(Part):
    """`chosen` (variables, cases) is the category point of each answer, or −1.

    In rankings on one scale, `ranks` holds one category point for each rank.
    """

    variables: Categories
    chosen: Ints
    ranks: Ints | None = None
