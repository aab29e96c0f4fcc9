"""A constraint in the builder's list, and how it reads there."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

from cadesk.analyses.base.method import Side
from cadesk.analyses.constraints.kinds import Constraint, SameScore
from cadesk.analyses.constraints.sentences import sentence
from cadesk.tables.table import Table
from cadesk.ui.constraints.forms import Form
from cadesk.ui.constraints.kinds import Kind


@dataclass(eq=False)
class Line:
    """`constraint` is the last complete one; while `fault` is set, its form holds something unfinished."""

    side: int
    constraint: Constraint
    _: KW_ONLY
    fault: str = ""
    cost: str = ""
    form: Form | None = None
    kind: Kind | None = None

    @property
    def joins_sides(self) -> bool:
        """Such a constraint belongs to neither side, and holds on every axis."""
        return isinstance(self.constraint, SameScore)

    def title(self, sides: tuple[Side, ...]) -> str:
        return (
            "On the rows and the columns" if self.joins_sides else f"On the {sides[self.side].title.lower()}"
        )

    def words(self, sides: tuple[Side, ...], tables: Mapping[str, Table]) -> str:
        if not self.fault:
            return sentence(self.constraint, sides[self.side], tables)
        return f"{self.kind.title if self.kind else 'This constraint'}: unfinished"

    def details(self, sides: tuple[Side, ...]) -> str:
        """Its side, unless its words name that, and its cost."""
        side = sides[self.side]
        is_said = self.joins_sides or (side.shares_labels and not self.fault)
        side_title = side.title if len(sides) > 1 and not is_said else ""
        return " · ".join(filter(None, (side_title, self.cost)))

    def discard_form(self) -> None:
        if self.form:
            self.form.hide()
            self.form.deleteLater()
            self.form = None
