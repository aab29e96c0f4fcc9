"""What a tracker reports beside its map: how many of those asked gave each answer, wave by wave."""

from collections.abc import Iterator, Sequence

import numpy as np

from cadesk.analyses.base.crossing import NAME_PARTS, Cross
from cadesk.analyses.inputs.respondents.entries import EntryReader
from cadesk.analyses.inputs.respondents.tabulating import kept_lines
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.post.change.waves import Wave
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.chance.change import holm
from cadesk.engine.chance.shares import Answering, share_tails
from cadesk.results.parts.shares import Shares
from cadesk.tables.categories import Categories

MAX_CELLS = 10_000
_MENTIONS = ("ticks", "answers")
_GROUPS = ("nested", "stacked")
_NAMES = ("names", *NAME_PARTS)


def shares_of(
    spec: CaSpec, waves: Sequence[Wave], shared: tuple[Mask, Mask], sides: tuple[Categories, Categories]
) -> Shares | None:
    """None unless mentions are set against questions, or against groups of people."""
    cross = spec.cross
    shape = len(sides[0]), len(sides[1])
    if cross is None or shape[0] * shape[1] > MAX_CELLS:
        return None
    others = [side for side, coding in enumerate(cross.codings) if coding not in _MENTIONS]
    if len(others) != 1 or cross.codings[others[0]] not in (*_GROUPS, *_NAMES):
        return None
    (side,) = others
    are_paired = waves[0].tabulated is waves[-1].tabulated
    shares = []
    tails = []
    sizes = np.zeros(len(waves), int)
    for samples in zip(*(_samples(spec, wave, shared, side) for wave in waves), strict=True):
        shares.append([sample.shares for sample, _ in samples])
        tails.append(share_tails(samples[0][0], samples[-1][0], are_paired))
        sizes = np.array([size for _, size in samples])
    p_value = np.array(tails).T if side else np.array(tails)
    return Shares(
        groups=tuple(wave.name for wave in waves),
        sizes=tuple(sizes.tolist()),
        sides=sides,
        shares=np.transpose(shares, (1, 2, 0) if side else (1, 0, 2)),
        p_value=p_value,
        adjusted=holm(p_value.ravel()).reshape(shape),
        base=_base_in_words(cross, side, waves[0]),
    )


def _base_in_words(cross: Cross, side: int, wave: Wave) -> str:
    assert wave.tabulated is not None
    is_grouped = cross.codings[side] in _GROUPS
    people = f"the respondents of each {('row', 'column')[side]}" if is_grouped else "all respondents"
    weight = wave.tabulated.weight_name
    return f"{people}, weighted by “{weight}”" if weight else people


def _samples(
    spec: CaSpec, wave: Wave, shared: tuple[Mask, Mask], side: int
) -> Iterator[tuple[Answering, int]]:
    """For each point of the side that says who was asked; with the wave's number of respondents."""
    tabulated = wave.tabulated
    respondents = wave.respondents(spec, *shared)
    assert tabulated is not None and respondents is not None
    cross = tabulated.cross
    used = kept_lines(cross, wave.table)[0] & ~wave.table.blank_rows & (tabulated.weights > 0)
    if wave.among is not None:
        used &= wave.among
    copies = respondents.copies

    def asked(lines: np.ndarray) -> Floats:
        return np.bincount(tabulated.owners[lines], tabulated.weights[lines], len(copies)) / copies

    everyone = asked(np.flatnonzero(used))
    size = round(copies[everyone > 0].sum())
    members = None
    if cross.codings[side] in _GROUPS:
        keys = cross.columns if side else cross.rows
        members = EntryReader(cross, wave.table, used).memberships(keys, cross.codings[side])
    amounts = respondents.amounts.tocsc()
    cells = np.arange(amounts.shape[1]).reshape(respondents.shape)
    for own, place in zip(cells.T if side else cells, wave.places[side][shared[side]], strict=True):
        base = everyone if members is None else asked(members.lines[members.codes == place])
        yield Answering(gave=amounts[:, own], asked=base, copies=copies), size
