"""What cadesk says about input: errors, notes, and the fixes that go with them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, field
from typing import Any

from cadesk.base.destinations import Destination
from cadesk.base.records import record

_MOST_LISTED = 8


@record
class Fix:
    """One click that changes keys of the spec, `opens` a place in the window, or mends the table.

    `mend` takes the table and returns the mended one. With `method`, the analysis first turns to that method.
    """

    label: str
    changes: Mapping[str, object] = field(default_factory=dict)
    _: KW_ONLY
    opens: Destination | None = None
    mend: Callable[[Any], Any] | None = None
    method: str | None = None


@record
class Cell:
    table: str
    row: int
    column: int


@record
class Note:
    """A question waits for the user's answer, so it is shown before notes that only offer a fix."""

    text: str
    fixes: tuple[Fix, ...] = ()
    is_question: bool = False


class InputError(ValueError):
    """The table, the spec or a file is at fault. The message names the cause and the place."""

    def __init__(self, message: str, *fixes: Fix, cell: Cell | None = None, hint: str = "") -> None:
        super().__init__(f"{message} {hint}".strip())
        self.message = message  # without the hint, which speaks of flags and keys that the window lacks
        self.fixes = fixes
        self.cell = cell

    def name_source(self, source: str) -> None:
        self.message = f"{source}: {self.message}"
        self.args = (f"{source}: {self}",)


class Question(InputError):
    """The input is ambiguous, and nothing is solved until the user says what is meant."""


class NoDataYet(InputError):
    """Not a fault in the window, where the table is still being typed."""


def quoted(label: str) -> str:
    return f"“{label if len(label) <= 80 else label[:79] + '…'}”"


def joined(words: Iterable[str], most: int = _MOST_LISTED) -> str:
    """'a, b and c', cut short when there are many."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def listed(labels: Iterable[str]) -> str:
    if isinstance(labels, Sequence) and len(labels) > _MOST_LISTED:  # there may be a million
        return joined([*map(quoted, labels[: _MOST_LISTED - 1]), f"{len(labels) - _MOST_LISTED + 1:,} more"])
    return joined(map(quoted, labels))


def counted(number: int, noun: str, plural: str = "") -> str:
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"
