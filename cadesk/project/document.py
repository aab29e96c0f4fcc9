"""The open project with its one undo history. Free of Qt."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

from cadesk.formats.atomic import Stamp
from cadesk.project.delta import TableDelta
from cadesk.project.project import Project
from cadesk.tables.table import Table

MAX_UNDO_STEPS = 500


@dataclass(frozen=True)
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

        return _Step(label, revision, replace(old, tables=()), tuple((t.id, kept(t)) for t in old.tables))

    def restore(self, new: Project) -> Project:
        current = new.tables_by_id
        tables = (
            kept.restore(current[table_id]) if isinstance(kept, TableDelta) else kept or current[table_id]
            for table_id, kept in self.tables
        )
        return replace(self.shell, tables=tuple(tables))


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
        self.path, self.stamp = path, stamp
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
            self._undo.append(_Step.back_to(self.project, project, label, self.revision))
            del self._undo[:-MAX_UNDO_STEPS]
        self._redo.clear()
        self.project, self.revision, self._run = project, next(self._revisions), run

    def amend(self, project: Project) -> None:
        """Complete the last change without a step of its own. Like a run, it must leave tables alone."""
        self.project, self.revision = project, next(self._revisions)

    def select(self, item_id: str) -> None:
        self.project, self._run = replace(self.project, selected=item_id), None

    def undo(self) -> None:
        self._travel(self._undo, self._redo)

    def redo(self) -> None:
        self._travel(self._redo, self._undo)

    def begin_save(self) -> tuple[Project, int]:
        """What to write, and its revision. A run ends here, so that undo can come back to what was saved."""
        self._run = None
        return self.project, self.revision

    def mark_saved(self, path: Path, revision: int, stamp: Stamp | None = None) -> None:
        """The document stays modified if it has moved on from `revision`."""
        self.path, self.stamp, self._saved_revision = path, stamp, revision

    def _travel(self, source: list[_Step], destination: list[_Step]) -> None:
        if source:
            step = source.pop()
            restored = step.restore(self.project)
            destination.append(_Step.back_to(self.project, restored, step.label, self.revision))
            self.project, self.revision, self._run = restored, step.revision, None
