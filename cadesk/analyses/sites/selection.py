"""Forward selection of covariates, with the two stopping rules of Blanchet, Legendre & Borcard (2008)."""

from collections.abc import Sequence

import numpy as np

from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.covariates import Term
from cadesk.analyses.constraints.kinds import Constraint, Explain
from cadesk.analyses.sites.shuffling import few_orders_notes, permutations_in_words
from cadesk.analyses.sites.testing import Sites
from cadesk.base.changes import changed
from cadesk.base.destinations import ShowSheet
from cadesk.base.messages import Fix, Note, listed, quoted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Random
from cadesk.engine.chance.explained import Remainder, adjusted_r2
from cadesk.engine.decompose import inertia
from cadesk.results.parts.covariates import SELECTION, ForwardSelection, Step
from cadesk.results.parts.verdict import LEVEL

PERMUTATIONS = 999
_BLANCHET = (
    "Blanchet, F. G., Legendre, P. & Borcard, D. (2008). Forward selection of explanatory variables. "
    "Ecology, 89, 2623–2632."
)


@record(kw_only=True)
class Selected:
    """`constraints` take the place of the side's own. If nothing could be chosen, they are the same."""

    constraints: tuple[Constraint, ...]
    part: ForwardSelection | None
    notes: list[Note]


def select_covariates(sites: Sites, constraints: Sequence[Constraint], progress: Progress) -> Selected:
    """`constraints` are those of the sites' side, as the spec has them."""
    random = np.random.default_rng(sites.seed)
    whole = sites.overall()
    if np.isnan(whole.statistic):
        return _none_chosen(
            sites, constraints, "all together, the covariates cannot be tested on so few sites"
        )
    p_value = whole.p_value(PERMUTATIONS, random, progress)
    if p_value > LEVEL:
        reason = f"all together, the covariates explain no more than chance (p = {p_value:.3f})"
        return _none_chosen(sites, constraints, reason)
    search = _Search(sites, random, progress)
    stop = search.run()
    if not search.chosen:
        return _none_chosen(sites, constraints, "no covariate passes its test by itself")
    permutations = permutations_in_words(sites.shuffles, PERMUTATIONS, len(sites.residuals))
    caption = f"{stop} Each step is tested beside the earlier ones, by {permutations}, seed {sites.seed}."
    part = ForwardSelection(steps=tuple(search.steps), candidates=len(sites.terms), caption=caption)
    narrowed = _narrowed(sites, constraints, search.chosen)
    return Selected(constraints=narrowed, part=part, notes=[_outcome(sites, search.chosen, narrowed)])


class _Search:
    def __init__(self, sites: Sites, random: Random, progress: Progress) -> None:
        self._sites = sites
        self._random = random
        self._progress = progress
        self.chosen: list[Term] = []
        self.steps: list[Step] = []

    def run(self) -> str:
        """Returns why it stopped."""
        sites = self._sites
        taken_out = self._adjusted([])
        ceiling = self._adjusted(sites.terms) - taken_out
        while best := self._best():
            term, share = best
            test = sites.test([term], sites.design(self.chosen))
            p_value = test.p_value(PERMUTATIONS, self._random, self._progress)
            adjusted = self._adjusted([*self.chosen, term]) - taken_out
            step = Step(
                name=term.name,
                share=share,
                adjusted_r2=adjusted,
                pseudo_f=test.statistic,
                p_value=p_value,
                is_kept=p_value <= LEVEL,
            )
            self.steps.append(step)
            if not step.is_kept:
                return f"{quoted(term.name)} was next, and fails its test at {LEVEL}."
            self.chosen.append(term)
            # The step that gets there stands: the true covariates top the whole model about half of the time.
            if adjusted >= ceiling - 1e-9:
                return f"These reach the adjusted R² of all covariates, {ceiling:.3f}."
        return "No covariate is left that adds anything."

    def _adjusted(self, terms: list[Term]) -> float:
        sites = self._sites
        return adjusted_r2(
            sites.z, sites.side.mass, np.hstack([sites.given, sites.design(terms)]), self._progress
        )

    def _best(self) -> tuple[Term, float] | None:
        """The term that leaves the least residual mean square, and the share of the inertia that it adds."""
        sites = self._sites
        remainder = Remainder(sites.z, sites.side.mass, np.hstack([sites.given, sites.design(self.chosen)]))
        waiting = [term for term in sites.terms if not any(term is one for one in self.chosen)]
        best = None
        least = np.inf
        for term in waiting:
            if any(other.variables < term.variables for other in waiting):  # an interaction follows its parts
                continue
            added, df = remainder.explained_by(term.columns)
            mean_square = (remainder.inertia - added) / (remainder.df - df)
            if df and mean_square < least:
                best = term, added / inertia(sites.z)
                least = mean_square
        return best


def _narrowed(sites: Sites, constraints: Sequence[Constraint], chosen: list[Term]) -> tuple[Constraint, ...]:
    groups = iter(sites.groups)
    narrowed: list[Constraint] = []
    for constraint in constraints:
        if not (isinstance(constraint, Explain) and constraint.enabled):
            narrowed.append(constraint)
            continue
        # A constraint's terms are its variables, then its interactions.
        is_kept = iter([any(term is one for one in chosen) for term in next(groups)])
        variables = tuple(key for key in constraint.variables if next(is_kept))
        interactions = tuple(keys for keys in constraint.interactions if next(is_kept))
        if variables or interactions:
            narrowed.append(changed(constraint, variables=variables, interactions=interactions))
    return tuple(narrowed)


def _outcome(sites: Sites, chosen: list[Term], narrowed: tuple[Constraint, ...]) -> Note:
    steps = Fix("Show the steps", opens=ShowSheet(SELECTION))
    if len(chosen) == len(sites.terms):
        return Note("Forward selection keeps every covariate.", (steps,))
    names = listed([term.name for term in chosen])
    text = (
        f"Of {len(sites.terms):,} covariates, forward selection keeps {names}. "
        "They were chosen from these data, so their tests are optimistic."
    )
    final = tuple(
        changed(one, from_data=True) if isinstance(one, Explain) and one.enabled else one for one in narrowed
    )
    drop = Fix("Drop the others", {sites.side.side.field: final, "select_covariates": False})
    return Note(text, (steps, drop))


def _none_chosen(sites: Sites, constraints: Sequence[Constraint], reason: str) -> Selected:
    note = Note(
        f"Forward selection chose nothing: {reason}. The map uses them all.",
        (Fix("Do not select", {"select_covariates": False}), sites.side.edit),
    )
    notes = [note, *few_orders_notes(sites.shuffles, len(sites.residuals))]
    return Selected(constraints=tuple(constraints), part=None, notes=notes)


def describe_selection(part: ForwardSelection | None, said: Description) -> None:
    if part:
        said.add(
            f"Of {part.candidates:,} covariates, forward selection (Blanchet et al., 2008) kept "
            f"{', '.join(part.kept)}. It stopped at p > {LEVEL} or at the adjusted R² of all covariates.",
            _BLANCHET,
        )
