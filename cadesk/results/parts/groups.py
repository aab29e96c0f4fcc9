"""Ways to colour the points by groups."""

from collections.abc import Callable, Mapping, Sequence

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.results.result import Part, Result

CLUSTERS = "clusters"
MAX_GROUPS = 12  # a number with more values is no set of categories


@record(kw_only=True)
class Grouping:
    """Of the active points of a side. `codes` gives each one's group, or −1.

    `is_derived` marks groups that came from a result, and so say nothing new about one.
    """

    title: str
    side: int
    keys: Sequence[str]
    labels: Sequence[str]
    codes: Callable[[], Ints]
    is_derived: bool = False
    is_graded: bool = False  # classes of a number, from low to high


@record
class Groupings(Part):
    """By the key of their variable, or CLUSTERS."""

    by_key: Mapping[str, Grouping]


def groupings(result: Result) -> Mapping[str, Grouping]:
    part = result.part(Groupings)
    return part.by_key if part else {}
