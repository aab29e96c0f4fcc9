"""The open project with its one undo history. Free of Qt."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cadesk.base.atomic import Stamp
from cadesk.base.records import record
from cadesk.project.delta import TableDelta
from cadesk.project.project import Project
from cadesk.tables.table import Table

MAX_UNDO_STEPS = 500
# Which way a plan travels through the history. A new change has 0.
UNDO = -1
REDO = 1


@record(kw_only=True)
class _Step:
    """The way back to another state. Analyses are small and kept whole; a table is kept as its difference."""

    label: str
    revision: int
    shell: Project
    tables: tuple[tuple[str, TableDelta | Table | None], ...]

    @staticmethod
    def back_to(old: Project, new: Project, label: str, revision: int) -> "_Step":
        current = new.tables_by_id

        def kept(table: Table) -> TableDelta | Table | None:
            if table.id not in current:
                return table
            return None if current[table.id] is table else TableDelta(table, current[table.id])

        return _Step(
            label=label,
            revision=revision,
            shell=replace(old, tables=()),
            tables=tuple((t.id, kept(t)) for t in old.tables),
        )

    def restore(self, new: Project) -> Project:
        current = new.tables_by_id
        tables = []
        for table_id, kept in self.tables:
            if kept is None:
                tables.append(current[table_id])
            elif isinstance(kept, TableDelta):
                tables.append(kept.restore(current[table_id]))
            else:
                tables.append(kept)
        return replace(self.shell, tables=tuple(tables))


@record(kw_only=True)
class Plan:
    """A change worked out in full, which for a large table is the slow part."""

    start: Project
    project: Project
    way_back: _Step
    travel: int = 0
    revision: int = 0


class Document:
    """`stamp` is that of the file at `path` when it was last read or written here."""

    def __init__(
        self,
        project: Project | None = None,
        path: Path | None = None,
        stamp: Stamp | None = None,
        *,
        is_saved: bool = True,
    ) -> None:
        self.project = project or Project()
        self.path = path
        self.stamp = stamp
        self._revisions = itertools.count(1)
        self.revision = 0
        self._saved_revision = 0 if is_saved else None
        self._undo: list[_Step] = []
        self._redo: list[_Step] = []
        self._run: str | None = None

    @property
    def name(self) -> str:
        """That of its file, or until it has one, of its first table."""
        if self.path:
            return self.path.stem
        return self.project.tables[0].name if self.project.tables else "Untitled"

    @property
    def is_modified(self) -> bool:
        return self.revision != self._saved_revision

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1].label if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1].label if self._redo else None

    def change(self, label: str, project: Project, run: str | None = None) -> None:
        """One undo step. Changes in a row with the same `run`, such as keystrokes, share a step.

        A run may change analyses only: the step before it describes tables by their difference.
        """
        if project == self.project:
            return
        if run is None or run != self._run:
            self.carry_out(self.planner(label, lambda _: project)())
        else:
            self.amend(project)
        self._run = run

    def amend(self, project: Project) -> None:
        """Complete the last change without a step of its own. Like a run, it must leave tables alone."""
        self.project = project
        self.revision = next(self._revisions)

    def select(self, item_id: str) -> None:
        self.project = replace(self.project, selected=item_id)
        self._run = None

    def planner(self, label: str, change: Callable[[Project], Project]) -> Callable[[], Plan]:
        """Planners touch no state, so they may run on any thread."""
        start = self.project
        revision = self.revision

        def plan() -> Plan:
            project = change(start)
            return Plan(start=start, project=project, way_back=_Step.back_to(start, project, label, revision))

        return plan

    def travel_planner(self, travel: int) -> Callable[[], Plan] | None:
        """For an UNDO or a REDO, if there is one."""
        steps = self._steps(travel)
        if not steps:
            return None
        step = steps[-1]
        plan = self.planner(step.label, step.restore)
        return lambda: replace(plan(), travel=travel, revision=step.revision)

    def is_bulky(self, travel: int) -> bool:
        steps = self._steps(travel)
        return bool(steps) and any(
            isinstance(kept, TableDelta) and kept.is_bulky for _, kept in steps[-1].tables
        )

    def carry_out(self, plan: Plan) -> bool:
        """False, and nothing done, if the project has changed since the plan was made."""
        if plan.start is not self.project:
            return False
        if plan.travel:
            self._steps(plan.travel).pop()
            self._steps(-plan.travel).append(plan.way_back)
        else:
            self._undo.append(plan.way_back)
            self._redo.clear()
            del self._undo[:-MAX_UNDO_STEPS]
        self.project = plan.project
        self._run = None
        self.revision = plan.revision if plan.travel else next(self._revisions)
        return True

    def undo(self) -> None:
        self._travel(UNDO)

    def redo(self) -> None:
        self._travel(REDO)

    def begin_save(self) -> tuple[Project, int]:
        """What to write, and its revision. A run ends here, so that undo can come back to what was saved."""
        self._run = None
        return self.project, self.revision

    def mark_saved(self, path: Path, revision: int, stamp: Stamp | None = None) -> None:
        """The document stays modified if it has moved on from `revision`."""
        self.path = path
        self.stamp = stamp
        self._saved_revision = revision

    def _steps(self, travel: int) -> list[_Step]:
        return self._undo if travel == UNDO else self._redo

    def _travel(self, travel: int) -> None:
        if plan := self.travel_planner(travel):
            self.carry_out(plan())
