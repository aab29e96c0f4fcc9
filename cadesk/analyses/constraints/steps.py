"""The steps of a scale that nobody chose, which a trend must still count."""

from cadesk.analyses.constraints.kinds import Constraint, Trend
from cadesk.base.changes import changed
from cadesk.tables.column import Column
from cadesk.tables.table import Table


def with_unchosen_steps(pieces: tuple[Constraint, ...], table: Table) -> tuple[Constraint, ...]:
    """If nobody said “Fair”, then “Poor” and “Good” are still two steps apart."""
    if not any(isinstance(piece, Trend) for piece in pieces):
        return pieces
    ordered = [column for column in table.columns if column.is_ordered and not column.is_numeric]
    owners = {key: column for column in ordered for key in column.levels()[1]}

    def filled(piece: Constraint) -> Constraint:
        if not isinstance(piece, Trend) or piece.positions is not None:
            return piece
        column = owners.get(piece.categories[0]) if piece.categories else None
        return changed(piece, categories=_steps(column, piece.categories)) if column else piece

    return tuple(map(filled, pieces))


def _steps(column: Column, keys: tuple[str, ...]) -> tuple[str, ...]:
    """These keys with the unused categories between them, if they run along this column."""
    codes, own, _ = column.levels()
    if not set(keys) <= set(own):
        return keys
    places = [own.index(key) for key in keys]
    if places not in (sorted(places), sorted(places, reverse=True)):
        return keys
    between = set(range(min(places), max(places))) - set(places)
    unchosen = [at for at in between if not (column.missing_levels[at] or (codes == at).any())]
    return tuple(own[at] for at in sorted([*places, *unchosen], reverse=places[0] > places[-1]))
