"""What was computed, as a methods section would say it."""

from collections import Counter

from cadesk.analyses.base import sources
from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.kinds import Explain, Partial
from cadesk.analyses.inputs.abundances import describe_preparation
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.sites.fitted import describe_fitted
from cadesk.analyses.sites.selection import describe_selection
from cadesk.base.messages import counted, joined
from cadesk.results.parts.covariates import ForwardSelection
from cadesk.results.parts.item_scale import ItemScale
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.parts.quantifications import Level, Quantifications
from cadesk.results.parts.rotation import Rotation
from cadesk.results.parts.variable_sets import VariableSets
from cadesk.results.result import Result

ESCOFIER_PAGES = (
    "Escofier, B. & Pagès, J. (1994). Multiple factor analysis (AFMULT package). "
    "Computational Statistics & Data Analysis, 18, 121–140."
)
FELDT = (
    "Feldt, L. S. (1965). The approximate sampling distribution of Kuder–Richardson reliability coefficient "
    "twenty. Psychometrika, 30, 357–370."
)
HENDRICKSON_WHITE = (
    "Hendrickson, A. E. & White, P. O. (1964). Promax: a quick method for rotation to oblique simple "
    "structure. British Journal of Statistical Psychology, 17, 65–70."
)
HORN = (
    "Horn, J. L. (1965). A rationale and test for the number of factors in factor analysis. "
    "Psychometrika, 30, 179–185."
)
RAO = (
    "Rao, C. R. (1964). The use and interpretation of principal component analysis in applied research. "
    "Sankhyā A, 26, 329–358."
)
VAN_DER_BURG = (
    "Van der Burg, E., De Leeuw, J. & Verdegaal, R. (1988). Homogeneity analysis with k sets of variables. "
    "Psychometrika, 53, 177–197."
)
_LEVEL_WORDS: dict[Level, str] = {
    "numeric": "numeric",
    "ordinal": "ordinal",
    "nominal": "single nominal",
    "multiple": "multiple nominal",
}


def describe(spec: PcaSpec, result: Result) -> Description:
    said = Description()
    describe_preparation(spec, said)
    scores = result.part(Quantifications)
    if scores and len(scores.categories):
        _describe_levels(spec, result, scores, said)
    else:
        matrix = "correlation" if spec.standardise or spec.input == "correlations" else "covariance"
        sentence = f"Principal component analysis of the {matrix} matrix; variances divide by n."
        said.add(sentence, sources.BORG_GROENEN)
    if result.part(ItemScale):
        gaps = "cases with no missing item" if spec.missing == "drop" else "missing items set to their mean"
        said.add(f"Reliability was measured by Cronbach’s alpha, using {gaps}, with a 95% interval.", FELDT)
        said.add("Items that loaded against the majority on the first component were reversed.")
    _describe_sets(result, said)
    _describe_constraints(spec, said)
    describe_selection(result.part(ForwardSelection), said)
    if parallel := result.part(ParallelAnalysis):
        said.add(f"Parallel analysis used the 95th percentile of {parallel.draws} {parallel.tables}.", HORN)
    if result.part(Rotation):
        said.add(f"{result.dimensions} axes were rotated by varimax with Kaiser normalisation.")
        if spec.rotation == "promax":
            said.add("They were then made oblique by promax, with power 4.", HENDRICKSON_WHITE)
    starts = result.statistic("starts")
    if starts > 1:
        said.add(f"The best of {starts:,} starts was kept (seed {spec.seed}).")
    describe_fitted(result, said)
    return said


def _describe_levels(spec: PcaSpec, result: Result, scores: Quantifications, said: Description) -> None:
    counts = Counter(scores.levels)
    levels = joined(f"{counts[level]:,} {word}" for level, word in _LEVEL_WORDS.items() if counts[level])
    if scores.is_transformed.any():
        axes = counted(result.dimensions, "axis", "axes")
        name = f"Nonlinear principal component analysis, by alternating least squares on {axes}"
    else:
        name = "Factor analysis of mixed data"
    said.add(f"{name}. The variables’ levels were {levels}.", sources.GIFI)
    if spec.missing == "category":
        said.add("Missing answers formed a category of their own, outside any order.")


def _describe_sets(result: Result, said: Description) -> None:
    sets = result.part(VariableSets)
    if sets is None:
        return
    count = len(sets.names)
    if sets.weights is None:
        sentence = (
            f"The axes are those that {count} sets of variables each reproduce best (canonical analysis)."
        )
        said.add(sentence, VAN_DER_BURG)
    else:
        sentence = f"Each of {count} sets was divided by its own first eigenvalue (multiple factor analysis)."
        said.add(sentence, ESCOFIER_PAGES)


def _describe_constraints(spec: PcaSpec, said: Description) -> None:
    kinds = {type(one) for one in spec.row_constraints if one.enabled}
    if Explain in kinds:
        said.add(
            "The cases’ scores were restricted to combinations of covariates (redundancy analysis).", RAO
        )
    if Partial in kinds:
        said.add("The effect of covariates was taken out first (partial analysis).")
    if kinds - {Explain, Partial} or spec.states("column_constraints"):
        said.add("The scores or the loadings were constrained.", sources.BOCKENHOLT_TAKANE)
    if spec.states("constraints"):
        said.add("The category scores were constrained.", sources.VAN_BUUREN_DE_LEEUW)
