"""The keys of a figure's layers, which are also the entries of its legend.

A key says what a layer stands for, so it outlives the renaming of a variable or a category.
Keys are stored in project files. Their parts are joined as those of combined categories are.
"""

from cadesk.results.points import Points
from cadesk.results.result import Result

FREE = "free"
REGIONS = "regions"
PATHS = "paths"
_SET = "set|"
_HEADING = "heading|"


def set_entry(result: Result, points: Points) -> str:
    return next(f"{_SET}{field}" for field, one in result.points.items() if one is points)


def variable_entry(key: str) -> str:
    return f"variable|{key}"


def supplementary_entry(variable_key: str) -> str:
    return f"supplementary|{variable_key}"


def category_entry(key: str) -> str:
    return f"category|{key}"


def heading_entry(variable_key: str) -> str:
    """Of the name that stands in the legend before a variable's colours or shapes."""
    return f"{_HEADING}{variable_key}"


def is_heading(entry: str) -> bool:
    return entry.startswith(_HEADING)


def suits_any_table(entry: str) -> bool:
    return entry.startswith(_SET) or entry in (FREE, REGIONS, PATHS)
