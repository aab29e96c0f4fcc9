"""Scales that grade one word: from “very unlikely” to “very likely”, or from “not at all useful” up."""

import re
from collections.abc import Sequence

# From the weakest to the strongest. The bare word has its place among them.
_WEAKER = "a little,slightly,mildly,tend to,somewhat,partly,moderately,fairly,rather,quite,mostly"
_STRONGER = "very,highly,strongly,extremely,completely,totally,definitely"
_DEGREES = (*_WEAKER.split(","), "", *_STRONGER.split(","))
_DENIALS = ("not at all", "not", "not very", "not too", "not so")
_OPPOSITES = ("un", "in", "im", "ir", "dis")
_MIDDLE = re.compile(r"neutral|neither( .+ n?or .+)?|undecided")
_GRADED = re.compile(rf"(?:({'|'.join(filter(None, [*_DENIALS, *_DEGREES]))}) )?(\w+)")
_LEAST_STEPS = 3
_MOST_STEPS = 11


def graded_order(labels: Sequence[str]) -> list[str] | None:
    """From lowest to highest, if all grade one word or its opposite."""
    if not _LEAST_STEPS <= len(labels) <= _MOST_STEPS:
        return None
    graded = {}
    for label in labels:
        if not _MIDDLE.fullmatch(label.casefold()):
            found = _GRADED.fullmatch(label.casefold())
            if found is None:
                return None
            graded[label] = found[1] or "", found[2]
    words = sorted({word for _, word in graded.values()}, key=len)
    is_pair = len(words) == 2 and words[1] in (prefix + words[0] for prefix in _OPPOSITES)
    if not (len(words) == 1 or is_pair):
        return None
    if is_pair and any(degree in _DENIALS for degree, _ in graded.values()):
        return None
    # Among steps of only “disagree”, the strongest is the lowest.
    is_negative = not is_pair and words[0].startswith(("un", "dis", "inacc"))
    negative = words[-1] if is_pair or is_negative else ""
    ranks = {label: _rank(*graded[label], negative) if label in graded else 0 for label in labels}
    return sorted(labels, key=ranks.__getitem__) if len(set(ranks.values())) == len(labels) else None


def _rank(degree: str, word: str, negative: str) -> int:
    rank = _DENIALS.index(degree) - len(_DENIALS) if degree in _DENIALS else _DEGREES.index(degree) + 1
    return -rank if word == negative else rank
