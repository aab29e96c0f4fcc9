"""How a spec has its sites permuted, and the words for it."""

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.constraints.covariates import group_codes
from cadesk.analyses.sites.linked import linked_table
from cadesk.analyses.sites.spec import SiteSpec
from cadesk.base.messages import Fix, InputError, Note
from cadesk.engine.chance.shuffles import Shuffles
from cadesk.results.parts.verdict import LEVEL
from cadesk.tables.categories import Categories

_LAYOUTS = {"freely": "", "transect": " along a transect", "series": " along a time series"}
_FEW_ORDERS = 100


def shuffles_of(spec: SiteSpec, sites: Categories, context: Context) -> Shuffles:
    """`sites` are the active ones, in the table's order."""
    if spec.blocks is None:
        return Shuffles(layout=spec.permute)
    with linked_table(spec.blocks, "blocks", "blocks", context) as table:
        blocks = group_codes(table, spec.blocks.variables, sites, is_own=table.id == context.table.id)
    if np.bincount(blocks).max() == 1:
        raise InputError(
            "Each site is a block of its own, so none can change places.",
            Fix("Use no blocks", {"blocks": None}),
        )
    return Shuffles(layout=spec.permute, blocks=blocks)


def permutations_in_words(shuffles: Shuffles, draws: int, size: int) -> str:
    every_other = shuffles.every_other_order(size, draws)
    number = f"{draws:,}" if every_other is None else f"all {len(every_other):,}"
    within = "" if shuffles.blocks is None else f" within {shuffles.blocks.max() + 1:,} blocks"
    return f"{number} permutations of sampling units{_LAYOUTS[shuffles.layout]}{within}"


def few_orders_notes(shuffles: Shuffles, size: int) -> list[Note]:
    count = shuffles.count(size, _FEW_ORDERS)
    if count == _FEW_ORDERS:
        return []
    text = f"The sites have only {count} possible orders, so p cannot fall much below {1 / count:.3f}."
    return [Note(f"{text} No test can pass at {LEVEL}." if 1 / count > LEVEL else text)]
