"""The scores that the levels and the constraints allow."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, Random, orthonormal, ratio, unit_columns
from cadesk.engine.levels.columns import Blocks
from cadesk.engine.per_axis import Cone
from cadesk.engine.subspace import Span, subspace

_NO_VARIANCE = 1e-7
_TRIES_TO_VARY = 20


@record(kw_only=True)
class Scale:
    """The categories `members` (m,) of a variable, or of several that constraints link.

    Their scores combine the columns of `design` (m, d), if there is one, and rise along each of the `chains`,
    which are positions among the members.
    """

    members: Ints
    design: Floats | None = None
    chains: tuple[Ints, ...] = ()


@record(kw_only=True)
class Scoring:
    """A variable that `is_multiple` (Q,) has other scores on each axis; any other has one set for all.

    The `scales` share no variable. Categories in none of them are free.
    """

    blocks: Blocks
    is_multiple: Mask
    scales: Sequence[Scale]

    def of_variables(self, is_chosen: Mask) -> "Scoring":
        """For some variables (Q,) alone, which share no scale with the others."""
        blocks = self.blocks
        is_kept = is_chosen[blocks.owners]
        new_columns = np.cumsum(is_kept) - 1
        new_owners = (np.cumsum(is_chosen) - 1)[blocks.owners[is_kept]]
        scales = [scale for scale in self.scales if is_kept[scale.members[0]]]
        return Scoring(
            blocks=Blocks(
                owners=new_owners, mass=blocks.mass[is_kept], is_category=blocks.is_category[is_kept]
            ),
            is_multiple=self.is_multiple[is_chosen],
            scales=[replace(scale, members=new_columns[scale.members]) for scale in scales],
        )

    @cached_property
    def is_fitted(self) -> Mask:
        """The categories (K,) whose single scores are to be found."""
        return self.blocks.is_category & ~self.is_multiple[self.blocks.owners]

    @cached_property
    def groups(self) -> Ints:
        """For each variable (Q,), a number that it shares with those on its scale."""
        groups = np.arange(len(self.is_multiple))
        for scale in self.scales:
            variables = self.blocks.owners[scale.members]
            groups[variables] = variables.min()
        return groups

    @cached_property
    def multiple_basis(self) -> Floats:
        """An orthonormal basis (K, d) of the vectors that the multiple variables may have."""
        blocks = self.blocks
        is_free = self.is_multiple[blocks.owners]
        bases = []
        for scale in self.scales:
            if scale.design is not None and is_free[scale.members[0]]:
                design = np.zeros((len(is_free), scale.design.shape[1]))
                design[scale.members] = scale.design * blocks.root[scale.members, None]
                bases.append(orthonormal(unit_columns(design)))
                is_free[scale.members] = False
        return np.hstack([np.eye(len(is_free))[:, is_free], *bases])

    @cached_property
    def single_variables(self) -> Ints:
        return np.flatnonzero(~self.is_multiple)

    def basis(self, vector: Floats) -> Floats:
        """(K, m): a column for each single variable as `vector` (K,) scores it, then `multiple_basis`."""
        singles = self._is_in_single * self.blocks.standardised(vector)[:, None]
        return np.hstack([singles, self.multiple_basis])

    @cached_property
    def basis_owners(self) -> Ints:
        """The variable (m,) of each column of a `basis`; of several on one scale, any one."""
        of_multiple = self.blocks.owners[np.abs(self.multiple_basis).argmax(axis=0)]
        return np.concatenate([self.single_variables, of_multiple])

    def project(self, vector: Floats) -> Floats:
        """The allowed vector (K,) that is nearest to `vector` (K,)."""
        from scipy.optimize import isotonic_regression

        blocks = self.blocks
        scores = vector / blocks.root
        lower, upper, chain_of = self._steps
        for at in set(chain_of[scores[upper] < scores[lower]].tolist()):
            chain = self._plain_chains[at]
            scores[chain] = isotonic_regression(scores[chain], weights=blocks.mass[chain]).x
        nearest = scores * blocks.root
        for members, cone in self._cones:
            nearest[members] = cone.project(vector[members])
        return nearest

    def normalised(self, vector: Floats) -> Floats:
        """`vector` (K,), with mean 0 and variance 1 over the variables of each scale together."""
        blocks = self.blocks
        groups = self.groups[blocks.owners]
        means = ratio(np.bincount(groups, blocks.root * vector), np.bincount(groups, blocks.mass), 0)
        centred = vector - blocks.root * means[groups]
        variances = ratio(np.bincount(groups, centred**2), np.bincount(self.groups), 0)
        return np.where(self.is_fitted, ratio(centred, np.sqrt(variances)[groups], 0), 1)

    def without_variance(self, vector: Floats) -> Mask:
        """The single variables (Q,) to whose categories `vector` (K,) gives one score."""
        return (self.blocks.deviations(vector) < _NO_VARIANCE) & ~self.is_multiple

    @property
    def without_freedom(self) -> Mask:
        """The multiple variables (Q,) whose categories must all lie on one point."""
        freedom = self.blocks.sums((self.blocks.centred(self.multiple_basis) ** 2).sum(axis=1))
        return (freedom < _NO_VARIANCE**2) & self.is_multiple

    def allowed_start(self, vector: Floats, random: Random) -> Floats:
        """An allowed vector (K,) near `vector`, under which every variable varies if any allows that."""
        start = self.project(self.normalised(vector))
        for _ in range(_TRIES_TO_VARY):
            is_flat = self.without_variance(start)
            if not is_flat.any():
                break
            # The sum of two allowed vectors is allowed.
            is_moved = np.isin(self.groups, self.groups[is_flat])[self.blocks.owners]
            start += is_moved * self.project(random.standard_normal(len(start)))
        return start

    @cached_property
    def _is_in_single(self) -> Mask:
        return self.blocks.owners[:, None] == self.single_variables

    @cached_property
    def _plain_chains(self) -> list[Ints]:
        """Of the scales that isotonic regression serves."""
        return [scale.members[scale.chains[0]] for scale in self.scales if _is_plain(scale)]

    @cached_property
    def _steps(self) -> tuple[Ints, Ints, Ints]:
        """The lower and the upper category of each step along the plain chains, and its chain."""
        steps = [
            (chain[at], chain[at + 1], number)
            for number, chain in enumerate(self._plain_chains)
            for at in range(len(chain) - 1)
        ]
        lower, upper, chain_of = np.array(steps, int).reshape(-1, 3).T
        return lower, upper, chain_of

    @cached_property
    def _cones(self) -> list[tuple[Ints, Cone]]:
        cones = []
        for scale in self.scales:
            if self.is_fitted[scale.members[0]] and not _is_plain(scale):
                mass = self.blocks.mass[scale.members]
                spans = [] if scale.design is None else [Span(np.arange(len(mass)), scale.design)]
                cones.append((scale.members, Cone(subspace(mass, spans), mass, scale.chains)))
        return cones


def _is_plain(scale: Scale) -> bool:
    return scale.design is None and len(scale.chains) == 1
