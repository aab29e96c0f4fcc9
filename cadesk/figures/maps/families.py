"""How categories are sorted into colours: by variable, by set of variables, or by answer."""

from typing import Literal, NamedTuple

from cadesk.analyses.constraints.sets import sets_by_name
from cadesk.figures.entries import variable_entry
from cadesk.figures.view import View
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

Way = Literal["variable", "set", "answer"]

MAX_FAMILIES = 24
_FEW = 8  # as many as there are colours
_MOST_UNASKED_VARIABLES = 16


class Family(NamedTuple):
    entry: str
    name: str


def _by_variable(categories: Categories) -> list[Family]:
    owners = zip(categories.owners, categories.parts, strict=True)
    return [Family(variable_entry(owner), variable) for owner, (variable, _) in owners]


def _by_set(categories: Categories) -> list[Family]:
    """Variables whose names differ only in their last number or word form a set."""
    name_of = {owner: categories.parts[own[0]][0] for owner, own in categories.by_owner().items()}
    family_of: dict[str, Family] = {}
    for stem, owners in sets_by_name(Categories(list(name_of), list(name_of.values()))).items():
        first = name_of[owners[0]]
        name = first if len(owners) == 1 else stem
        if len(owners) > 1 and len(stem) < 3:  # too short to be read as a name
            name = f"{first} … {name_of[owners[-1]]}"
        family_of |= dict.fromkeys(owners, Family(f"variables|{owners[0]}", name))
    return [family_of[owner] for owner in categories.owners]


def _by_answer(categories: Categories) -> list[Family]:
    first_key: dict[str, str] = {}
    for key, (_, name) in zip(categories.keys, categories.parts, strict=True):
        first_key.setdefault(name, key)
    return [Family(f"answer|{first_key[name]}", name) for _, name in categories.parts]


_WAYS = {"variable": _by_variable, "set": _by_set, "answer": _by_answer}


def families(categories: Categories, way: Way) -> list[Family]:
    """That of each category."""
    return _WAYS[way](categories)


def possible_ways(result: Result) -> dict[Way, int]:
    """Those that would tell something apart, with the number of colours that each takes."""
    categories = result.active[-1].categories
    if not categories.owners:
        return {}
    variable_count = len(set(categories.owners))
    counts: dict[Way, int] = {"variable": variable_count}
    if (set_count := len(set(_by_set(categories)))) < variable_count:
        counts["set"] = set_count
    if 2 * (answer_count := len({name for _, name in categories.parts})) <= len(categories):
        counts["answer"] = answer_count
    return {way: count for way, count in counts.items() if 1 < count <= MAX_FAMILIES}


def way_of_colouring(view: View, result: Result) -> Way | None:
    counts = possible_ways(result)
    if not (counts and view.colour_variables):
        return None
    if view.colour_categories in counts:
        return view.colour_categories
    limits: tuple[tuple[Way, int], ...] = (
        ("variable", _FEW),
        ("set", _FEW),
        ("variable", _MOST_UNASKED_VARIABLES),
        ("answer", _FEW),
        ("set", MAX_FAMILIES),
        ("variable", MAX_FAMILIES),
    )
    return next((way for way, most in limits if way in counts and counts[way] <= most), None)
