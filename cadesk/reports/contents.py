"""What a user chooses to have in a report."""

from collections.abc import Mapping
from dataclasses import field
from typing import Literal

from cadesk.base.records import record

ItemKind = Literal["words", "figure", "table"]


@record(kw_only=True)
class Item:
    """Something that a report can hold. What `is_usual` is what most readers want."""

    kind: ItemKind
    name: str  # the same in every analysis that has it
    title: str
    is_usual: bool
    is_usual_on_slides: bool = False

    @property
    def key(self) -> str:
        return f"{self.kind}/{self.name}"


@record(kw_only=True)
class Contents:
    """`chosen` says by key what is in or out. Of the rest it holds what is usual, unless it `is_whole`."""

    chosen: Mapping[str, bool] = field(default_factory=dict)
    is_whole: bool = False
    is_for_slides: bool = False
    decimals: int | None = None

    def has(self, item: Item) -> bool:
        is_usual = item.is_usual_on_slides if self.is_for_slides else item.is_usual
        return self.chosen.get(item.key, self.is_whole or is_usual)


USUAL = Contents()
USUAL_ON_SLIDES = Contents(is_for_slides=True)
WHOLE = Contents(is_whole=True)
