"""What a correspondence analysis adds where its rows are sites."""

from cadesk.analyses.inputs.abundances import look_like_abundances
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.sites.effects import Explained, explained
from cadesk.base.messages import Fix, Note
from cadesk.base.progress import Progress
from cadesk.results.parts.sites import RowsAreSites

_NO_SELECTION = Note(
    "Nothing was selected. That needs covariates that explain a whole, complete table under independence.",
    (Fix("Do not select", {"select_covariates": False}),),
)


def has_sites(fitted: Fitted) -> bool:
    if fitted.sample.kind == "units":
        return True
    return fitted.spec.sampling != "counts" and look_like_abundances(fitted.observed.values)


def about_sites(fitted: Fitted, progress: Progress) -> Explained:
    selected = fitted.selected
    found = Explained(statistics=[], parts=[], notes=[])
    if fitted.sites:
        found = explained(fitted.sites, progress, selected)
    elif fitted.spec.select_covariates:
        found.notes.append(_NO_SELECTION)
    if has_sites(fitted):
        found.parts.append(RowsAreSites())
    return found
