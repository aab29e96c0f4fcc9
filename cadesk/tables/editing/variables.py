"""Changes to one variable's categories. Categories are named by label, which outlives a change of kind."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from cadesk.base.messages import Fix, InputError, Note, listed, quoted
from cadesk.engine.arrays import Floats
from cadesk.tables.category import Category
from cadesk.tables.checks import cell_error
from cadesk.tables.column import NO_TEXT, Column, small_codes, with_kind
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table, check_size

_NARROW = {ord("！") + at: ord("!") + at for at in range(94)}


def _recoded(table: Table, key: str, edit: Callable[[Column], Column]) -> Table:
    """The table after `edit` of a column, held as categories."""
    ids = table.new_ids()
    column = table.column(key)
    assert column is not None
    return table.with_column(edit(replace(with_kind(column, False, ids), declared=True)), ids)


def _with_categories(column: Column, categories: Sequence[Category], target: Callable[[str], str]) -> Column:
    """`target` gives the label that each old label's cells now have."""
    assert column.codes is not None
    place = {category.label: at for at, category in enumerate(categories)}
    recode = np.array([*(place[target(old.label)] for old in column.categories), NO_TEXT])
    return replace(column, codes=small_codes(recode, len(place))[column.codes], categories=tuple(categories))


def rename_category(table: Table, key: str, old: str, new: str) -> Table:
    def renamed(column: Column) -> Column:
        if not new:
            raise InputError("A category needs a name.")
        if any(category.label == new for category in column.categories):
            raise InputError(f"There is already a category {quoted(new)}. To join the two, merge them.")
        categories = tuple(replace(c, label=new) if c.label == old else c for c in column.categories)
        # Names given to numeric codes keep the order of those codes.
        return replace(column, categories=categories, is_ordered=column.is_ordered or was_numeric)

    source = table.column(key)
    was_numeric = source is not None and source.is_numeric
    return _recoded(table, key, renamed)


def merge_categories(table: Table, key: str, labels: Sequence[str], name: str = "") -> Table:
    """The first of `labels` takes the others in, and keeps its constraints."""
    name = name or " + ".join(labels)
    retired = dict(table.retired)

    def merged(column: Column) -> Column:
        if any(c.label == name and name not in labels for c in column.categories):
            raise InputError(f"There is already a category {quoted(name)}. Rename it first.")
        retired.update({str(c.id): c.label for c in column.categories if c.label in labels[1:]})
        kept = [
            replace(c, label=name) if c.label == labels[0] else c
            for c in column.categories
            if c.label not in labels[1:]
        ]
        return _with_categories(column, kept, lambda label: name if label in labels else label)

    return replace(_recoded(table, key, merged), retired=retired)


def order_categories(table: Table, key: str, labels: Sequence[str]) -> Table:
    """Those named come first, in that order."""
    rank = {label: at for at, label in enumerate(labels)}

    def ordered(column: Column) -> Column:
        categories = sorted(column.categories, key=lambda category: rank.get(category.label, len(rank)))
        return replace(_with_categories(column, categories, str), is_ordered=True)

    return _recoded(table, key, ordered)


def set_missing(table: Table, key: str, labels: Collection[str], is_missing: bool) -> Table:
    """A column of numbers stays one: its missing codes become texts that count as empty."""
    ids = table.new_ids()
    column = table.column(key)
    assert column is not None
    coded = with_kind(column, False, ids)
    known = {category.label: category.id for category in column.categories}
    categories = tuple(
        Category(known.get(c.label, c.id), c.label, is_missing if c.label in labels else c.is_missing)
        for c in coded.categories
    )
    return table.with_column(with_kind(replace(coded, categories=categories), column.is_numeric, ids), ids)


def cut_points(values: Floats, count: int, equal_counts: bool) -> Floats:
    """Where `count` bins meet: at quantiles, or at equal steps."""
    known = values[~np.isnan(values)]
    if not len(known):
        return known
    shares = np.arange(1, count) / count
    if equal_counts:
        cuts = np.quantile(known, shares, method="inverted_cdf")
    else:
        cuts = np.array([float(f"{cut:.6g}") for cut in known.min() + shares * np.ptp(known)])
    return np.unique(cuts[cuts < known.max()])


def add_binned(table: Table, key: str, cuts: Sequence[float]) -> Table:
    """A new column beside the numbers, which stay. Each bin holds its upper bound."""
    source = table.column(key)
    assert source is not None
    if source.is_invalid.any():
        raise cell_error(table, [source], source.is_invalid[:, None], "{not_a_number}.")
    if not len(cuts) or any(low >= high for low, high in pairwise(cuts)):
        raise InputError("Give one or more cut points, each larger than the one before.")
    check_size(table.height, len(table.columns) + 1)
    bounds = [format_number(cut) for cut in cuts]
    ids = table.new_ids()
    names = [f"up to {bounds[0]}", *(f"over {a} to {b}" for a, b in pairwise(bounds)), f"over {bounds[-1]}"]
    codes = np.where(np.isnan(source.numbers), NO_TEXT, np.searchsorted(cuts, source.numbers))
    binned = Column(
        next(ids),
        f"{table.column_label(source)} (binned)",
        None,
        codes=small_codes(codes, len(names)),
        categories=tuple(Category(next(ids), name) for name in names),
        declared=True,
        is_ordered=True,
    )
    at = table.position(source) + 1
    return table.with_columns([*table.columns[:at], binned, *table.columns[at:]], ids)


def _plainly_spelled(label: str) -> str:
    """Without regard to letter case, a final full stop, or the wide letters of East Asian keyboards."""
    return label.translate(_NARROW).casefold().removesuffix(".")


def _spellings(column: Column) -> list[list[str]]:
    """Sets of labels in use that are the same but for their spelling, the most used first."""
    labels = column.packed.labels
    if column.is_numeric or len(set(map(_plainly_spelled, labels))) == len(labels):
        return []
    assert column.codes is not None
    counts = np.bincount(column.codes[column.codes != NO_TEXT], minlength=len(column.categories))
    found: dict[str, list[str]] = {}
    for at in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]:
        found.setdefault(_plainly_spelled(labels[at]), []).append(labels[at])
    return [twins for twins in found.values() if len(twins) > 1]


def _merge_spellings(keys: Sequence[str], table: Table) -> Table:
    for column in filter(None, map(table.column, keys)):
        for labels in _spellings(column):
            table = merge_categories(table, column.key, labels, labels[0])
    return table


def spelling_notes(table: Table, columns: Sequence[Column]) -> list[Note]:
    twins = {column: sets for column in columns if (sets := _spellings(column))}
    if not twins:
        return []
    labels = list(dict.fromkeys(label for sets in twins.values() for labels in sets for label in labels))
    groups = (group for sets in twins.values() for group in sets)
    is_case = all(len({label.casefold() for label in group}) == 1 for group in groups)
    difference = "letter case" if is_case else "how they were typed"
    text = (
        f"In {listed(map(table.column_label, twins))}, these differ only in {difference}: {listed(labels)}."
    )
    return [
        Note(text, (Fix("Merge them", mend=partial(_merge_spellings, [column.key for column in twins])),))
    ]
