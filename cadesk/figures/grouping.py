"""What points can be coloured, shaped or sized by, and whether categories have an order."""

from collections.abc import Mapping, Sequence

import numpy as np

from cadesk.figures.looks import PointLook
from cadesk.results.parts.groups import CLUSTERS, Grouping, groupings
from cadesk.results.parts.point_facts import PointVariable, point_facts
from cadesk.results.result import Result
from cadesk.tables.ordinal_order import is_spelled_out, usual_order

OWN_GROUPS = "own groups"
NOTHING = "nothing"


def grouping_by(
    key: str | None, result: Result, side: int, looks: Mapping[str, PointLook]
) -> Grouping | None:
    """Without a key, by clusters."""
    if key == OWN_GROUPS:
        return _own_groups(result, side, looks)
    if found := groupings(result).get(key or CLUSTERS):
        return found if found.side == side else None
    variable = point_facts(result).variables().get(key) if key else None
    return variable.grouping if variable and variable.side == side else None


def group_names(looks: Mapping[str, PointLook]) -> list[str]:
    return list(dict.fromkeys(look.group for look in looks.values() if look.group))


def _own_groups(result: Result, side: int, looks: Mapping[str, PointLook]) -> Grouping | None:
    points = result.side(side)
    if points is None:
        return None
    names = group_names(looks)
    codes = np.full(len(points.categories), -1)
    for code, name in enumerate(names):
        codes[points.categories.mask([key for key, look in looks.items() if look.group == name])] = code
    if codes.max() < 0:
        return None
    keys = [f"group {name}" for name in names]
    return Grouping(title="", side=side, keys=keys, labels=names, codes=lambda: codes)


def grouping_titles(result: Result) -> dict[str, str]:
    """By key, all that the tables and the solution offer."""
    titles = {key: variable.full_title for key, variable in point_facts(result).variables().items()}
    return titles | {key: grouping.title for key, grouping in groupings(result).items()}


def numeric_variables(result: Result) -> dict[str, PointVariable]:
    return {key: one for key, one in point_facts(result).variables().items() if one.column.is_numeric}


def have_order(result: Result, keys: Sequence[str], names: Sequence[str]) -> bool:
    """Whether these categories stand in an order that was stated, or that their names give them."""
    names = list(names)
    if len(names) < 2 or is_spelled_out(names) or usual_order(names) in (names, names[::-1]):
        return True
    stated = point_facts(result).ordered()
    return all(key in stated or key.rpartition("|")[2] in stated for key in keys)
