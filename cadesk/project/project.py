"""A project: tables and analyses. It never changes, so any reference to it is a snapshot."""

from collections.abc import Collection, Mapping
from dataclasses import field, replace
from functools import cached_property, partial

from cadesk.analyses.base.method import LEFT_OUT, Context, Other, Spec
from cadesk.analyses.constraints.sentences import sentences
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.proposals import proposed_spec
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.figures.view import View
from cadesk.project.names import unused_name
from cadesk.project.rekeying import changed_keys, new_key, rekeyed
from cadesk.results.parts.resampling import Resampled
from cadesk.tables.editing import edits
from cadesk.tables.table import Table


@record(kw_only=True)
class Analysis:
    """Unless `is_named` says that someone chose its name, the name follows its method and constraints."""

    id: str = ""  # given when it is added to a project
    name: str
    table: str
    spec: Spec
    is_named: bool = False
    view: View = field(default_factory=View)
    notes: str = ""
    resampled: Resampled | None = None
    score_columns: dict[str, str] = field(default_factory=dict)  # by key, what was added to the table

    def rekeyed(self, moved: Mapping[str, str]) -> "Analysis":
        return replace(
            self,
            spec=rekeyed(self.spec, moved),
            view=self.view.rekeyed(partial(new_key, moved)),
            resampled=self.resampled and rekeyed(self.resampled, moved),
        )


@record(kw_only=True)
class Project:
    """`selected` is the id of the table or analysis in view. Ids are never used twice."""

    tables: tuple[Table, ...] = ()
    analyses: tuple[Analysis, ...] = ()
    selected: str = ""
    next_id: int = 1

    @property
    def tables_by_id(self) -> dict[str, Table]:
        return {table.id: table for table in self.tables}

    @cached_property
    def analysis(self) -> Analysis | None:
        return next((analysis for analysis in self.analyses if analysis.id == self.selected), None)

    @cached_property
    def table(self) -> Table | None:
        """The selected table, or that of the selected analysis."""
        return self.tables_by_id.get(self.analysis.table if self.analysis else self.selected)

    def analyses_of(self, table_id: str) -> list[Analysis]:
        return [analysis for analysis in self.analyses if analysis.table == table_id]

    def context(self, analysis: Analysis, progress: Progress = no_progress) -> Context:
        tables = self.tables_by_id
        others = {
            other.id: Other(other.name, other.spec, other.table, other.score_columns)
            for other in self.analyses
        }
        return Context(
            table=tables[analysis.table],
            tables=tables,
            progress=progress,
            others=others,
            score_columns=analysis.score_columns,
        )

    def with_table(self, table: Table) -> "Project":
        project = replace(self, tables=tuple(table if old.id == table.id else old for old in self.tables))
        if moved := changed_keys(self.tables_by_id[table.id], table):
            for analysis in self.analyses_of(table.id):
                project = project.with_analysis(analysis.rekeyed(moved))
        return project

    def with_idle_columns(self, table: Table, keys: Collection[str]) -> "Project":
        """The table with some new columns, which no analysis of it takes up unasked."""
        project = self.with_table(table)
        for analysis in project.analyses_of(table.id):
            spec = method_of(analysis.spec).with_role(analysis.spec, table, keys, LEFT_OUT)
            project = project.with_analysis(replace(analysis, spec=spec))
        return project

    def with_analysis(self, analysis: Analysis) -> "Project":
        return replace(
            self, analyses=tuple(analysis if old.id == analysis.id else old for old in self.analyses)
        )

    def add_table(self, table: Table) -> "Project":
        """The table gets a new id, and is selected."""
        added = replace(
            table, id=f"t{self.next_id}", name=unused_name(table.name, (old.name for old in self.tables))
        )
        return replace(self, tables=(*self.tables, added), selected=added.id, next_id=self.next_id + 1)

    def add_analysis(self, analysis: Analysis) -> "Project":
        """The analysis gets a new id, and is selected."""
        name = unused_name(analysis.name, (old.name for old in self.analyses))
        added = replace(analysis, id=f"a{self.next_id}", name=name)
        return replace(self, analyses=(*self.analyses, added), selected=added.id, next_id=self.next_id + 1)

    def add_analysed(self, table: Table, spec: Spec) -> "Project":
        """A new table with its first analysis."""
        project = self.add_table(table)
        return project.add_analysis(_new_analysis(project.selected, spec))

    def analysed(self, table: Table, method: str) -> "Project":
        """A further analysis of a table."""
        return self.add_analysis(_new_analysis(table.id, proposed_spec(table, method)))

    def with_method(self, analysis: Analysis, method: str) -> "Project":
        """Another method, with the same cases and variables. If that would lose settings, it is added."""
        table = self.tables_by_id[analysis.table]
        old = analysis.spec
        start = proposed_spec(table, old.method)
        spec = _with_roles_of(old, start, proposed_spec(table, method), table)
        has_own_view = analysis.view != View(flips=analysis.view.flips)
        has_own_settings = old != _with_roles_of(old, start, start, table)
        if has_own_view or has_own_settings:
            return self.add_analysis(_new_analysis(table.id, spec))
        return self.with_settings(replace(analysis, view=View()), spec)

    def with_settings(self, analysis: Analysis, spec: Spec) -> "Project":
        follows = not analysis.is_named and not _same_method_and_constraints(spec, analysis.spec)
        analysis = replace(analysis, spec=spec)
        if follows:
            taken = (other.name for other in self.analyses if other.id != analysis.id)
            analysis = replace(analysis, name=unused_name(self.automatic_name(analysis), taken))
        return self.with_analysis(analysis)

    def automatic_name(self, analysis: Analysis) -> str:
        method = method_of(analysis.spec)
        try:
            constraints = sentences(method, analysis.spec, self.context(analysis))
        except InputError:
            constraints = []
        if not constraints:
            return method.short_title
        if len(constraints) > 2:
            return f"{constraints[0]}, and {len(constraints) - 1} more"
        return "; ".join(constraints)

    def renamed(self, item_id: str, name: str) -> "Project":
        if item_id in self.tables_by_id:
            return self.with_table(replace(self.tables_by_id[item_id], name=name))
        analysis = next(one for one in self.analyses if one.id == item_id)
        if name == analysis.name:
            return self
        return self.with_analysis(replace(analysis, name=name, is_named=True))

    def duplicated(self) -> "Project":
        """A copy of the selected analysis, or of the selected table."""
        if self.analysis:
            return self.add_analysis(replace(self.analysis, score_columns={}))
        return self.add_table(self.table) if self.table else self

    def without_selected(self) -> "Project":
        """A table takes its analyses with it."""
        tables = tuple(table for table in self.tables if table.id != self.selected)
        analyses = tuple(a for a in self.analyses if self.selected not in (a.id, a.table))
        nearest = [a.id for a in analyses if self.table and a.table == self.table.id]
        choices = [*nearest[::-1], *(a.id for a in analyses), *(table.id for table in tables), ""]
        return replace(self, tables=tables, analyses=analyses, selected=choices[0])

    def transposed(self, table: Table) -> "Project":
        """The table's analyses turn with it, so that each constraint stays on its categories.

        If the analysis in view tabulates cases, it alone turns: its table has no sides to swap.
        """

        def turned(analysis: Analysis) -> Analysis:
            return replace(analysis, spec=method_of(analysis.spec).transposed(analysis.spec))

        if self.analysis and not _reads_cells(self.analysis) and turned(self.analysis) != self.analysis:
            return self.with_analysis(turned(self.analysis))
        project = self.with_table(edits.transpose(table))
        for analysis in filter(_reads_cells, self.analyses_of(table.id)):
            project = project.with_analysis(turned(analysis))
        return project

    def with_merged(self, merged: Table) -> "Project":
        """The table after some lines were added up. A sum over an excluded cell is excluded too."""
        old = self.tables_by_id[merged.id]
        project = self.with_table(merged)
        before = _line_keys(old)
        after = _line_keys(merged)
        (new_key,) = after - before
        gone = before - after
        for analysis in filter(_reads_cells, self.analyses_of(merged.id)):
            method = method_of(analysis.spec)
            spec = analysis.spec
            marks = method.cell_marks(spec, old)
            for state in method.cell_states:
                cells = [cell for cell in marks if marks[cell] == state]
                sums = [(new_key if r in gone else r, new_key if c in gone else c) for r, c in cells]
                if sums:
                    spec = method.with_cell_marks(spec, old, sums, state)
            role_of = method.roles(spec, merged)
            roles = {role_of.get(key) for key in gone}
            if len(roles) == 1:
                spec = method.with_role(spec, merged, {new_key}, roles.pop())
            project = project.with_analysis(replace(analysis, spec=spec))
        return project


def _new_analysis(table_id: str, spec: Spec) -> Analysis:
    return Analysis(name=method_of(spec).short_title, table=table_id, spec=spec)


def _same_method_and_constraints(first: Spec, second: Spec) -> bool:
    if first.method != second.method:
        return False
    return all(getattr(first, name) == getattr(second, name) for name in method_of(first).constraint_fields)


def _line_keys(table: Table) -> set[str]:
    return {*table.row_keys, *(column.key for column in table.columns)}


def _reads_cells(analysis: Analysis) -> bool:
    return method_of(analysis.spec).reads_counts(analysis.spec)


def _with_roles_of(old: Spec, start: Spec, new: Spec, table: Table) -> Spec:
    """`new`, with the roles that the user chose on the way from `start` to `old`."""
    if not (isinstance(old, CaseSpec) and isinstance(new, CaseSpec)):
        return new
    method = method_of(new)
    roles = method_of(old).roles(old, table)
    proposed = method_of(old).roles(start, table)
    spec = changed(new, filter=old.filter, left_out_rows=old.left_out_rows)
    for column in table.data_columns:
        role = roles.get(column.key)
        if role and role != proposed.get(column.key):
            spec = method.with_role(
                spec, table, [column.key], role if role in method.variable_roles else LEFT_OUT
            )
    return changed(spec, weight_kind=old.weight_kind) if spec.weight == old.weight else spec
