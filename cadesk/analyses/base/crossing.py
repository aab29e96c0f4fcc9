"""The settings that say how cases are tabulated, which of them are kept, and which waves are compared."""

from typing import Literal

import msgspec

from cadesk.base.changes import changed

Keys = tuple[str, ...]
Coding = Literal[
    # Categories that a line is in.
    "nested",
    "stacked",
    "ticks",
    "answers",
    # Numbers, with a category for each variable.
    "counts",
    "sums",
    "means",
    "doubled",
    # A side without variables of its own.
    "cases",
    "names",
    "name_starts",
    "name_ends",
]
NUMBERS: tuple[Coding, ...] = ("counts", "sums", "means", "doubled")
NAME_PARTS: tuple[Coding, ...] = ("name_starts", "name_ends")
WITHOUT_VARIABLES: tuple[Coding, ...] = ("cases", "names", *NAME_PARTS)


class Range(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """The numbers from `min` to `max`, both included. None leaves that end open."""

    min: float | None = None
    max: float | None = None


# By variable: the categories, or the numbers, whose cases are kept.
Filter = dict[str, Keys | Range]


class Cross(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """`rows_as` and `columns_as` say how each side's variables become categories.

    Lines with the same `respondent` are one person's. `ticked` has the answers that count as a tick, and
    `separator` parts the answers in a cell. Doubled numbers run over `scale`, or from 0 to the variable
    `out_of`. Each of these is found from the data unless it is given.
    """

    rows: Keys = ()
    columns: Keys = ()
    weight: str | None = None
    rows_as: Coding = "nested"
    columns_as: Coding = "nested"
    respondent: str | None = None
    ticked: Keys = ()
    separator: str | None = None
    scale: tuple[float, float] | None = None
    out_of: str | None = None
    filter: Filter = msgspec.field(default_factory=dict)

    @property
    def codings(self) -> tuple[Coding, Coding]:
        return self.rows_as, self.columns_as

    @property
    def is_plain(self) -> bool:
        """Whether each line is a case of its own, in one cell."""
        is_nested = self.codings == ("nested", "nested")
        return is_nested and bool(self.rows and self.columns) and self.respondent is None

    @property
    def has_respondents(self) -> bool:
        """Whether it is plain from the cross that its lines, or groups of them, are the sample."""
        return not (self.is_plain or self.out_of or "counts" in self.codings)

    @property
    def variables(self) -> list[str]:
        """All that have a part, but for those of the filter."""
        return [*self.rows, *self.columns, *filter(None, (self.weight, self.respondent, self.out_of))]

    def transposed(self) -> "Cross":
        return changed(
            self, rows=self.columns, columns=self.rows, rows_as=self.columns_as, columns_as=self.rows_as
        )


class Change(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """Waves or groups in their order: the `groups` of the variable `by` (all, if none), or `tables`.

    The analysis's own table comes first, unless it is listed.
    """

    by: str | None = None
    groups: Keys = ()
    tables: Keys = ()
