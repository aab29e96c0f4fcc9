"""What a map calls its sets of points."""

import re

from cadesk.figures.entries import set_entry
from cadesk.results.points import Points
from cadesk.results.result import Result

_LONGEST_HEADING = 40
_SITE_HEADING = re.compile(r"site|plot|station|quadrat|relev[eé]|sample", re.I)
_WITHOUT_SIDE = {"set|row_covariates": "Covariates", "set|row_centroids": "Group centres"}
# What programs and people write over row labels when they have nothing to say.
_EMPTY_HEADING = re.compile(
    r"(row[ ._]?)?(labels?|names?|id|no\.?|number)|rows?|index|x|v\d+|(column|unnamed:?|var)[ _]?\w{0,2}|\W*",
    re.I,
)


def set_name(result: Result, points: Points) -> str:
    """In the table's own words, where it has any."""
    entry = set_entry(result, points)
    if entry in _WITHOUT_SIDE and not {"column_covariates", "column_centroids"} & result.points.keys():
        return _WITHOUT_SIDE[entry]
    if points.role != "active" or points.categories.owners:
        return points.title
    heading = " / ".join(points.categories.variables)
    corner = " / ".join(result.active[0].categories.variables).split("\\")
    if len(corner) == 2 and len(result.active) == 2 and not result.active[1].categories.variables:
        heading = corner[points.side].strip()  # as in “Brand \ Attribute”
    if _EMPTY_HEADING.fullmatch(heading) or len(heading) > _LONGEST_HEADING:
        return _usual_name(result, points)
    return heading[0].upper() + heading[1:] if heading.islower() else heading


def _usual_name(result: Result, points: Points) -> str:
    """The columns are not called species if the rows are said to be graves or documents."""
    rows = " / ".join(result.active[0].categories.variables)
    are_sites = _EMPTY_HEADING.fullmatch(rows) or _SITE_HEADING.match(rows)
    return (
        result.words.side_names[points.side] if are_sites and any(result.words.side_names) else points.title
    )
