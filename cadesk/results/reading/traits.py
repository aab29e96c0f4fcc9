"""What a group has more and less of, in words."""

from collections.abc import Sequence

from cadesk.results.profiles import Profiles
from cadesk.results.reading.labels import in_quotes
from cadesk.results.reading.sentence import Sentence, listing


def listed_traits(lead: str, profiles: Profiles, group: int, traits: Sequence[int], sheet: str) -> Sentence:
    items = [f"{in_quotes(profiles.labels[at])} ({profiles.figures(group, at)})" for at in traits]
    return listing(lead, items, keys=[profiles.keys[at] for at in traits], sheet=sheet)
