"""The options of principal component analysis."""

from dataclasses import replace

from cadesk.analyses.base.method import MAX_REPLICATES
from cadesk.analyses.base.options import Choice, Count, Editor, Option, Toggle
from cadesk.analyses.base.shared_options import AXES_KEPT, BOOTSTRAP, SEED, exploring_options
from cadesk.analyses.base.starts import start_options
from cadesk.analyses.inputs.cases.method import WEIGHT_KIND
from cadesk.analyses.inputs.cases.number_options import number_options
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.sites.options import (
    SELECT_COVARIATES,
    abundance_options,
    fitted_options,
    shuffle_options,
)


def _has_cases(spec: PcaSpec) -> bool:
    return spec.input == "data"


def _has_categories(spec: PcaSpec) -> bool:
    return any(level != "numeric" for level in spec.levels.values())


def _has_local_optima(spec: PcaSpec) -> bool:
    is_iterative = any(level in ("ordinal", "nominal") for level in spec.levels.values())
    return is_iterative or bool(spec.rotation and spec.dimensions > 2)


def _number_options() -> list[Option]:
    """With levels, a missing answer can also be a category."""
    options: list[Option] = []
    for option in number_options(lambda spec: not _has_cases(spec)):
        if option.key == "variables" and isinstance(option, Editor):
            option = replace(
                option, tip="Roles, measurement levels, sets and categories.", summary=_variables
            )
        if option.key == "missing" and isinstance(option, Choice):
            options.append(
                replace(option, shown=lambda spec, _: _asks_about_gaps(spec) and not _offers_category(spec))
            )
            choices = (*option.choices, ("category", "Are a category"))
            option = replace(option, choices=choices, shown=lambda spec, _: _offers_category(spec))
        options.append(option)
    return options


def _asks_about_gaps(spec: PcaSpec) -> bool:
    return _has_cases(spec) and not spec.empty_cells


def _offers_category(spec: PcaSpec) -> bool:
    return _has_cases(spec) and (_has_categories(spec) or spec.missing == "category")


def _variables(spec: PcaSpec) -> str:
    return "Roles, levels and sets…" if _has_cases(spec) else "Roles and categories…"


OPTIONS: tuple[Option, ...] = (
    Choice(
        key="input",
        label="The table holds",
        choices=(("data", "Measurements"), ("correlations", "Correlations"), ("covariances", "Covariances")),
        shown=lambda spec, _: not (_has_cases(spec) and (_has_categories(spec) or spec.has_sets)),
    ),
    SELECT_COVARIATES,
    *abundance_options(_has_cases, has_hellinger=True),
    *_number_options(),
    Choice(
        key="between_sets",
        label="The sets",
        tip="Multiple factor analysis, or canonical correlation (OVERALS).",
        choices=(("balance", "Count equally"), ("agree", "Are made to agree")),
        shown=lambda spec, _: spec.has_sets,
        in_effect=lambda spec, _: spec.between_sets or "balance",
    ),
    WEIGHT_KIND,
    AXES_KEPT,
    Choice(
        key="rotation",
        label="Rotate",
        tip="Turn the axes kept so that each variable loads on few. Promax lets them correlate.",
        choices=((None, "No"), ("varimax", "Varimax"), ("promax", "Promax")),
    ),
    *start_options(_has_local_optima),
    Toggle(
        key="standardise",
        label="Give every variable variance 1",
        tip="Standardise: analyse correlations, not covariances.",
        shown=lambda spec, _: spec.input != "correlations" or not spec.standardise,
    ),
    Toggle(
        key="add_up",
        label="Add the variables up as one scale",
        tip="Cronbach’s alpha, and each case’s mean of the items.",
        shown=lambda spec, _: spec.add_up,
    ),
    *fitted_options(lambda spec: _has_cases(spec) and not spec.constrains_lines),
    *exploring_options("Cases", "Variables"),
)
RESAMPLING_OPTIONS: tuple[Option, ...] = (
    Count(
        key="permutations",
        usual=999,
        label="Permutations",
        tip="Shuffled tables, for the tests; 0 for none.",
        least=0,
        most=MAX_REPLICATES,
    ),
    Toggle(
        key="test_parts",
        label="Also test each axis and covariate",
        shown=lambda spec, _: spec.states("row_constraints"),
    ),
    *shuffle_options(lambda spec: spec.states("row_constraints") or spec.fitted_variables),
    replace(BOOTSTRAP, shown=lambda spec, _: not spec.constrains_lines),
    SEED,
)
