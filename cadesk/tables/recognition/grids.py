"""Column names that hold two things, such as “Cheap - Alder”, and names that start alike."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

Parts = tuple[str, str]
_Splitter = Callable[[str], Parts | None]

_SEPARATORS = (" - ", " – ", " — ", ": ", " | ", " / ", "[", "(", "_", ".", ":", "|", "/", "-", " ")
_MOST_SEPARATORS = 3
_ROW_AND_COLUMN = re.compile(r"(.*r\d+)(c\d+)")
_BREAK = re.compile(r"\s[-–—|/]\s|[:?]\s|[_.\[=]")
_ITEM_CODE = re.compile(r"[A-Za-z]{1,3}\d+[\w.]*[.:)]?\s+(?:[-–—]\s+)?")
_LEAST_FILLED = 0.6


def _bare(part: str) -> str:
    """Without the punctuation that splitting leaves at its ends."""
    part = part.strip(" -–—:|_")
    for opening, closing in ("[]", "()"):
        if part.count(opening) != part.count(closing):
            part = part.removeprefix(opening).removesuffix(closing)
    if part.startswith("[") and part.endswith("]"):
        part = part[1:-1]
    return part.strip()


def stem_of(name: str) -> str:
    """What comes before the first break: “Q3” of “Q3_1”. Nothing, if there is no break."""
    found = _BREAK.search(name)
    return name[: found.start()] if found else ""


def without_stem(names: Sequence[str]) -> list[str]:
    """Without the question that they all start with, even if each has a code such as “Q5_1” before it."""
    if all(map(_ITEM_CODE.match, names)):
        wordings = [_ITEM_CODE.sub("", name, count=1) for name in names]
        short = _without_shared_start(wordings)
        if short != wordings and len(set(short)) == len(set(names)):
            return short
    return _without_shared_start(names)


def _without_shared_start(names: Sequence[str]) -> list[str]:
    """Unless that would leave mere numbers."""
    ends = (found.end() for found in _BREAK.finditer(names[0] if names else ""))
    end = max((end for end in ends if len({name[:end] for name in names}) == 1), default=0)
    short = [_bare(name[end:]) for name in names]
    is_clear = len(set(short)) == len(set(names)) and all(short) and not all(map(str.isdecimal, short))
    return short if end and len(names) > 1 and is_clear else list(names)


def _split_at(separator: str, place: int, name: str) -> Parts | None:
    """At the `place`th separator, counted from the end if that is negative."""
    pieces = name.split(separator)
    if len(pieces) <= abs(place):
        return None
    start = _bare(separator.join(pieces[:place]))
    end = _bare(separator.join(pieces[place:]))
    return (start, end) if start and end else None


def _split_code(name: str) -> Parts | None:
    found = _ROW_AND_COLUMN.fullmatch(name)
    return (found[1], found[2]) if found else None


def _splitters(names: Sequence[str]) -> Iterator[_Splitter]:
    for separator in _SEPARATORS:
        most = max((name.count(separator) for name in names), default=0)
        for place in range(1, min(most, _MOST_SEPARATORS) + 1):
            yield partial(_split_at, separator, -place)
            yield partial(_split_at, separator, place)
    yield _split_code


def _filled(parts: Sequence[Parts]) -> float:
    """The share of a grid's cells that these names fill, or 0 if they make no grid."""
    starts = {start for start, _ in parts}
    ends = {end for _, end in parts}
    if min(len(starts), len(ends)) < 2 or len(set(parts)) < len(parts):
        return 0.0
    return len(parts) / (len(starts) * len(ends))


@lru_cache(maxsize=8)  # the window asks at each refresh
def grid_splitter(names: tuple[str, ...]) -> _Splitter | None:
    """What cuts every one of these names in two, so that they fill a grid best."""
    best = None
    most = _LEAST_FILLED - 1e-9
    for splitter in _splitters(names):
        parts = list(filter(None, map(splitter, names)))
        if len(parts) == len(names) and _filled(parts) > most:
            best = splitter
            most = _filled(parts)
    return best


def largest_grid(names: Sequence[str]) -> list[int]:
    """The positions of the most names that make a grid together."""
    best: list[int] = []
    for splitter in _splitters(names):
        parts = {at: found for at, name in enumerate(names) if (found := splitter(name))}
        for half in (0, 1, 0):
            times = Counter(pair[half] for pair in parts.values())
            least = max(max(times.values(), default=0) / 2, 1)
            parts = {at: pair for at, pair in parts.items() if times[pair[half]] > least}
        if len(parts) > len(best) and _filled(list(parts.values())) >= _LEAST_FILLED:
            best = list(parts)
    return best
