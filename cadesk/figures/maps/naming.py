"""The labels of a map’s points."""

from collections import Counter
from collections.abc import Sequence

from cadesk.figures.maps.placing import Placed
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import is_no_answer, usual_order

MAX_MERGED_POINTS = 5000
_MOST_NAMED_ON_A_SPOT = 4


def short_labels(result: Result, categories: Categories) -> Sequence[str]:
    """A category goes without its variable's name where it speaks for itself."""
    if not categories.owners:
        return categories.labels
    uses = Counter(
        name.casefold()
        for points in result.points.values()
        if points.categories.owners
        for _, name in points.categories.parts
    )
    labels = []
    for key, label, (variable, name) in zip(
        categories.keys, categories.labels, categories.parts, strict=True
    ):
        is_telling = uses[name.casefold()] == 1 and _says_enough(name) and not is_missing_key(key)
        labels.append(name if is_telling or name.casefold() == variable.casefold() else label)
    return labels


def _says_enough(name: str) -> bool:
    """“3”, “F”, “yes” and “other” do not say what they answer."""
    is_common = usual_order([name]) is not None or is_no_answer(name) or name.casefold() == "other"
    return sum(map(str.isalpha, name)) > 1 and not is_common


def spot_labels(result: Result, one: Placed, colour_tells_answer: bool) -> Sequence[str]:
    """Points on one spot share one label, which the first of them carries."""
    categories = one.categories
    if len(categories) > MAX_MERGED_POINTS:
        return categories.labels
    labels = short_labels(result, categories)
    if not len(categories) or (len(one.spots) == len(categories) and not colour_tells_answer):
        return labels
    merged = [""] * len(categories)
    is_one_scale = bool(categories.owners) and len(one.spots) == len({name for _, name in categories.parts})
    variable_count = len(set(categories.owners))
    for together in one.spots:
        shared = _shared_answer(categories, together, variable_count, is_one_scale)
        if (
            colour_tells_answer
            and not is_one_scale
            and len({categories.parts[at][1] for at in together}) == 1
        ):
            shared = _run_of([categories.parts[at][0] for at in together])
        merged[together[0]] = shared or _in_a_row([labels[at] for at in together])
    return merged


def _in_a_row(labels: list[str]) -> str:
    if len(labels) <= _MOST_NAMED_ON_A_SPOT:
        return ", ".join(labels)
    return f"{labels[0]} and {len(labels) - 1} more"


def _shared_answer(categories: Categories, together: list[int], variable_count: int, is_usual: bool) -> str:
    """For one variable's answers, or one answer to several. `is_usual` means that the latter is the rule."""
    if not categories.owners or len(together) < 2:
        return ""
    owners = list(dict.fromkeys(categories.parts[at][0] for at in together))
    names = list(dict.fromkeys(categories.parts[at][1] for at in together))
    if len(owners) == 1 and len(names) <= _MOST_NAMED_ON_A_SPOT:
        return f"{owners[0]}={', '.join(names)}"
    if len(names) > 1:
        return ""
    if is_usual:
        return names[0]
    if len(owners) == variable_count:
        return f"{names[0]} (all variables)"
    return f"{names[0]} ({_run_of(owners)})"


def _run_of(variables: list[str]) -> str:
    """“Week 9 … 12”: what the first and the last begin with is said once."""
    if len(variables) == 1:
        return variables[0]
    first = variables[0]
    common = first[: first.rfind(" ") + 1]
    between = " … " if len(variables) > 2 else ", "
    return f"{first}{between}{variables[-1].removeprefix(common)}"
