"""What a correspondence analysis adds where its rows are sites."""

from functools import partial

from cadesk.analyses.inputs.abundances import look_like_abundances
from cadesk.analyses.methods.ca.detrended import DO_NOT_DETREND
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.words import IN_BLOCKS
from cadesk.analyses.sites.effects import Explained, explained
from cadesk.analyses.sites.shapes import Dominant, arch_notes, dominance_notes
from cadesk.base.destinations import ShowPlot
from cadesk.base.messages import Fix, Note
from cadesk.base.progress import Progress
from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.points import SIDE_NAMES
from cadesk.results.result import Result

_NO_SELECTION = Note(
    "Nothing was selected. That needs covariates that explain a whole, complete table under independence.",
    (Fix("Do not select", {"select_covariates": False}),),
)
_NOT_DETRENDED = Note("The map is not detrended while constraints hold.", (DO_NOT_DETREND,))


def has_sites(fitted: Fitted) -> bool:
    if fitted.sample.kind == "units":
        return True
    return fitted.spec.sampling != "counts" and look_like_abundances(fitted.observed.values)


def about_sites(fitted: Fitted, progress: Progress) -> Explained:
    selected = fitted.selected
    found = Explained(statistics=[], parts=[], notes=[])
    if fitted.sites:
        found = explained(fitted.sites, progress, selected)
    elif fitted.spec.select_covariates and fitted.solution.fit.is_constrained:
        found.notes.append(_NO_SELECTION)
    if fitted.spec.detrend:
        found.notes.append(_NOT_DETRENDED)
    if has_sites(fitted):
        found.parts.append(RowsAreSites())
    return found


def shape_notes(fitted: Fitted, result: Result) -> list[Note]:
    """About a free map of sites. An axis that parts blocks has a note of its own."""
    if result.fit.is_constrained or not (fitted.is_ordinary and has_sites(fitted)):
        return []
    if IN_BLOCKS in result.notes:
        return []
    fixes = (Fix("Detrend", {"detrend": True}), Fix("Show the ordered table", opens=ShowPlot("ordered")))
    return [*dominance_notes(result, partial(_remedies, fitted.spec)), *arch_notes(result, *fixes)]


def _remedies(spec: CaSpec, dominant: Dominant) -> list[Fix]:
    side = dominant.points.side
    supplementary = {f"supplementary_{SIDE_NAMES[side]}": (*spec.supplementary(side), dominant.key)}
    fixes = [Fix("Make it supplementary", supplementary)]
    if side and not spec.downweight_rare:
        fixes.append(Fix("Downweight rare columns", {"downweight_rare": True}))
    return fixes
