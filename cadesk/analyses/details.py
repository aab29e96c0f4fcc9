"""The parts of a result that only some solutions have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import msgspec

from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.clustering import Tree
from cadesk.tables.categories import Categories

CLUSTERS = "clusters"


@dataclass(frozen=True)
class Words:
    """How a result speaks of itself. Empty sentences are made the usual way."""

    amount: str = "inertia"
    axis: str = "Axis"
    axes: str = "Axes"
    headline: str = ""
    statistics: str = ""
    name: str = ""  # beside a variant of the same analysis
    reading: str = ""  # how to read the map, where there is no choice of scaling
    shows_chi_square: bool = True
    model: str = ""  # what χ² measures the departure from


@dataclass(frozen=True)
class Answers:
    """`chosen` (variables, cases) is the category point of each answer, or −1.

    In rankings on one scale, `ranks` holds one category point for each rank.
    """

    variables: Categories
    chosen: Ints
    ranks: Ints | None = None


@dataclass(frozen=True)
class Grouping:
    """A way to colour the active points of a side. `codes` gives each one's group, or −1.

    `is_derived` marks groups that came from a result, and so say nothing new about one.
    """

    title: str
    side: int
    labels: Sequence[str]
    codes: Callable[[], Ints]
    is_derived: bool = False


@dataclass(frozen=True)
class Clusters:
    """`leaves` names the tree's leaves, and has no keys where they are gatherings of many points."""

    tree: Tree
    count: int
    leaves: Categories


@dataclass(frozen=True)
class Distances:
    """One entry for each pair of objects."""

    given: Floats
    targets: Floats
    fitted: Floats
    stress_shares: Floats  # one for each object


@dataclass(frozen=True)
class Match:
    """Another solution's points, fitted to this one's."""

    name: str
    points: Categories
    ours: Floats
    theirs: Floats
    congruence: float
    is_stretched: bool


@dataclass(frozen=True)
class ScorePair:
    """The same subjects on two scales: `scores`, `rescaled` and `disagreement` are (subjects, 2)."""

    names: tuple[str, str]
    subjects: Categories
    scores: Floats
    rescaled: Floats  # on 0 to 100, where a scale can be
    disagreement: Floats
    correlation: float
    reversals: Floats | None  # for each subject, how many others it changes places with
    category_scores: Floats  # this solution’s categories on the second scale: raw, and on 0 to 100


class Test(msgspec.Struct, frozen=True):
    """`draws` counts the random tables or permutations behind p. With none, p comes from χ²."""

    name: str
    statistic: float | None
    df: int | None
    p_value: float | None
    draws: int = 0


@dataclass(frozen=True, kw_only=True)
class NestedTest:
    """Of the tighter of two analyses, given the looser. The test is named after its statistic."""

    test: Test
    is_first_tighter: bool


class Resampled(msgspec.Struct, frozen=True, omit_defaults=True):
    """What resampling found. `settings` and `signature` tell whether it still belongs to a solution.

    By key, `spread` holds the mean square error of a point's principal coordinates, and `intervals` the
    bounds of a score on each component: raw, then on 0 to 100. The keys in `too_rare` have neither.
    """

    settings: str = ""
    signature: tuple[float, ...] = ()
    tests: tuple[Test, ...] = ()
    notes: tuple[str, ...] = ()
    spread: dict[str, list[list[float]]] = {}
    intervals: dict[str, list[list[float]]] = {}
    too_rare: tuple[str, ...] = ()
