"""Names and labels within the rules of SPSS and Stata."""

import re
from collections.abc import Iterable

from cadesk.base.records import record


@record(kw_only=True)
class Rules:
    """Lengths are in bytes."""

    forbidden: re.Pattern[str]
    reserved: re.Pattern[str]
    name_length: int
    label_length: int
    value_label_length: int


SPSS = Rules(
    forbidden=re.compile(r"[^\w.]+"),
    reserved=re.compile("all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with", re.IGNORECASE),
    name_length=64,
    label_length=255,
    value_label_length=120,
)
STATA = Rules(
    forbidden=re.compile(r"\W+"),
    reserved=re.compile(r"byte|double|float|if|in|int|long|str.*|using|with"),
    name_length=32,
    label_length=80,
    value_label_length=32_000,
)


def cut(text: str, length: int) -> str:
    """To a number of bytes, and never within a letter."""
    return text.encode(errors="replace")[:length].decode(errors="ignore")


def variable_names(names: Iterable[str], rules: Rules) -> list[str]:
    """Each as near to the given one as is allowed, and all different even if case is ignored."""
    taken: set[str] = set()
    found = []
    for name in names:
        stem = rules.forbidden.sub("_", name).strip("_.") or "label"
        if not stem[0].isalpha() or rules.reserved.fullmatch(stem):
            stem = f"v_{stem}"
        unique = cut(stem, rules.name_length).rstrip(".")
        number = 1
        while unique.casefold() in taken:
            number += 1
            suffix = f"_{number}"
            unique = cut(stem, rules.name_length - len(suffix)) + suffix
        taken.add(unique.casefold())
        found.append(unique)
    return found
