"""The steps of a scale that nobody chose, which a trend must still count."""

from cadesk.analyses.constraints.kinds import Constraint, Trend
from cadesk.analyses.method import changed
from cadesk.tables.column import Column
from cadesk.tables.table import Table


def with_unchosen_steps(constraint: Constraint, table: Table) -> Constraint:
    """If nobody said “Fair”, then “Poor” and “Good” are still two steps apart."""
    if not isinstance(constraint, Trend) or constraint.positions is not None:
        return constraint
    for column in table.columns:
        if column.is_ordered and not column.is_numeric:
            steps = _steps(column, constraint.categories)
            if steps:
                return changed(constraint, categories=steps)
    return constraint


def _steps(column: Column, keys: tuple[str, ...]) -> tuple[str, ...]:
    """These keys with the unused categories between them; none unless they run along this column."""
    codes, own, _ = column.levels()
    if not keys or keys[0] not in own or not set(keys) <= set(own):
        return ()
    places = [own.index(key) for key in keys]
    if places not in (sorted(places), sorted(places, reverse=True)):
        return ()
    between = set(range(min(places), max(places))) - set(places)
    unchosen = [at for at in between if not (column.missing_levels[at] or (codes == at).any())]
    return tuple(own[at] for at in sorted([*places, *unchosen], reverse=places[0] > places[-1]))
