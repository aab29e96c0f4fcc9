"""What a reading is made of."""

from collections.abc import Sequence
from dataclasses import KW_ONLY

from cadesk.base.messages import Fix, joined
from cadesk.base.records import record


@record
class Sentence:
    """`keys` are the points that it speaks of, and `sheet` is the title of the table with its numbers.

    Under a heading of its own, its shorter `pieces` take its place. One that is a list has the `lead`
    that opens it and its `items`, for setting them one to a line.
    """

    text: str
    _: KW_ONLY
    keys: Sequence[str] = ()
    sheet: str = ""
    fixes: tuple[Fix, ...] = ()
    pieces: tuple["Sentence", ...] = ()
    lead: str = ""
    items: Sequence[str] = ()


def listing(lead: str, items: Sequence[str], *, keys: Sequence[str], sheet: str = "") -> Sentence:
    return Sentence(f"{lead}: {joined(items)}.", keys=keys, sheet=sheet, lead=lead, items=items)


@record(kw_only=True)
class Passage:
    """One that is about an `axis` or a `cluster` (from 0) can have a `name` that the user gave."""

    title: str
    sentences: Sequence[Sentence]
    axis: int | None = None
    cluster: int | None = None
    name: str = ""

    @property
    def heading(self) -> str:
        return f"{self.title}: {self.name}" if self.name else self.title

    @property
    def lines(self) -> list[Sentence]:
        """As they read under the heading."""
        return [piece for sentence in self.sentences for piece in sentence.pieces or (sentence,)]


def p_text(p_value: float) -> str:
    return "p\u00a0<\u00a00.001" if p_value < 0.001 else f"p\u00a0=\u00a0{p_value:.3f}"


def signed(value: float, digits: int) -> str:
    """With a true minus sign, at which a line does not break."""
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")
