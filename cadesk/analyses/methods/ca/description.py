"""What a correspondence analysis computed, for the methods section of a report."""

from cadesk.analyses.base import sources
from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.kinds import Covariates, Explain, Partial
from cadesk.analyses.inputs.abundances import describe_preparation
from cadesk.analyses.methods.ca.options import constraints_in_force
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.survey_description import describe_survey
from cadesk.analyses.sites.fitted import describe_fitted
from cadesk.analyses.sites.selection import describe_selection
from cadesk.engine.counts.detrending import RESCALINGS, SEGMENTS
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.covariates import ForwardSelection
from cadesk.results.result import Result

HILL_GAUCH = (
    "Hill, M. O. & Gauch, H. G. (1980). Detrended correspondence analysis: an improved ordination technique. "
    "Vegetatio, 42, 47–58."
)
HILL = (
    "Hill, M. O. (1979). DECORANA: A FORTRAN Program for Detrended Correspondence Analysis and Reciprocal "
    "Averaging. Cornell University."
)


def describe(spec: CaSpec, result: Result) -> Description:
    constraints = constraints_in_force(spec)
    is_explained = any(isinstance(one, Explain) for one in constraints)
    is_partial = any(isinstance(one, Partial) for one in constraints)
    said = Description()
    describe_preparation(spec, said)
    if spec.downweight_rare:
        said.add("Rare columns were downweighted as by Hill (1979).", HILL)
    if spec.predict:
        said.add(
            f"Non-symmetric correspondence analysis (Lauro & D’Ambra, 1984), "
            f"with the {spec.predict} predicted.",
            sources.LAURO_DAMBRA,
        )
    if spec.is_detrended:
        said.add(
            f"Detrended correspondence analysis (Hill & Gauch, 1980), with {SEGMENTS} segments and "
            f"{RESCALINGS} rescalings.",
            HILL_GAUCH,
        )
    elif is_explained and is_partial:
        said.add(
            "Partial canonical correspondence analysis (ter Braak, 1986, 1988): the scores combine the "
            "explaining covariates, after the others were taken out.",
            sources.TER_BRAAK,
            sources.TER_BRAAK_PARTIAL,
        )
    elif is_explained:
        said.add(
            "Canonical correspondence analysis (ter Braak, 1986): the scores are linear in the covariates.",
            sources.TER_BRAAK,
        )
    elif is_partial:
        said.add(
            "Partial correspondence analysis (ter Braak, 1988): the covariates were taken out.",
            sources.TER_BRAAK_PARTIAL,
        )
    elif not spec.predict:
        said.add(
            "Correspondence analysis: a singular value decomposition of the standardised residuals.",
            sources.BORG_GROENEN,
        )
    if not all(isinstance(one, Covariates) for one in constraints):
        said.add(
            "The scores were restricted by the constraints listed (Böckenholt & Takane).",
            sources.BOCKENHOLT_TAKANE,
        )
    if spec.residual:
        said.add("What the constraints leave out was mapped, not what fits them.")
    if spec.model != "independence":
        said.add(
            f"The residuals are those from {result.required(Cells).model}.", sources.DE_LEEUW_VAN_DER_HEIJDEN
        )
    cells = result.part(Cells)
    if cells and not cells.included.all():
        said.add(
            "Excluded cells did not enter the fit (De Leeuw & Van der Heijden).",
            sources.DE_LEEUW_VAN_DER_HEIJDEN,
        )
        if spec.model == "independence" and spec.margins == "observed":
            said.add("The residuals were weighted by the margins of the included cells.")
    if spec.subset_rows is not None or spec.subset_columns is not None:
        said.add("A subset was mapped, with the margins of the whole table.", sources.GREENACRE)
    describe_survey(said, spec, result)
    describe_selection(result.part(ForwardSelection), said)
    describe_fitted(result, said)
    return said
