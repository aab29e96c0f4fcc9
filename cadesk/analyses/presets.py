"""Analyses that are settings of a method, under the names that people know them by."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from cadesk.analyses.arrival import file_weight, weighting, without_codes
from cadesk.analyses.base.method import LEFT_OUT, Spec
from cadesk.analyses.constraints.sets import sets_by_name
from cadesk.analyses.inputs.abundances import look_like_abundances
from cadesk.analyses.methods.pca.levels.choosing import analysed_columns, with_level, with_suggested_levels
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.registry import METHODS
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.destinations import ChooseCovariates, Destination, EditKey
from cadesk.base.records import record
from cadesk.tables.categories import column_categories
from cadesk.tables.column import Column
from cadesk.tables.table import Table


@record(kw_only=True)
class Preset:
    """`name` is what the new analysis is called. `opens` is where the user has to go on."""

    title: str
    name: str
    purpose: str
    start: Callable[[Table], Spec]
    opens: Destination | None = None


def _components(table: Table) -> PcaSpec:
    """Of the cases, without identifiers and earlier results, and with the file's weight."""
    method = METHODS["pca"]
    derived = [column.key for column in table.data_columns if column.is_derived]
    spec = method.with_role(without_codes(method, method.new_spec(), table), table, derived, LEFT_OUT)
    weight = file_weight(table)
    return changed_by_name(spec, weighting(spec, weight.key)) if weight else spec


def scale_of(table: Table, items: Sequence[Column]) -> PcaSpec:
    """With one axis, which is the scale."""
    spec = changed(_components(table), variables=tuple(item.key for item in items), add_up=True, dimensions=1)
    return with_level(spec, items, "numeric")


def _mixed(table: Table) -> PcaSpec:
    return with_suggested_levels(_components(table), table)


def _categorical(table: Table) -> PcaSpec:
    return with_suggested_levels(_components(table), table, ratings_are_ordinal=True)


def _in_sets(table: Table, between_sets: Literal["balance", "agree"]) -> PcaSpec:
    """With the sets that the variables' names show, if they show any."""
    spec = _mixed(table)
    by_name = sets_by_name(column_categories(table, analysed_columns(spec, table))).values()
    sets = tuple(keys for keys in by_name if len(keys) > 1)
    return changed(spec, sets=sets if len(sets) > 1 else (), between_sets=between_sets)


def _redundancy(table: Table) -> PcaSpec:
    """Abundances get the transformation under which their distances make sense."""
    spec = _components(table)
    numbers = [column.numbers for column in analysed_columns(spec, table) if column.holds_numbers]
    if numbers and look_like_abundances(np.column_stack(numbers)):
        return changed(spec, transform="hellinger", standardise=False)
    return spec


def _of_sites(method: str, settings: dict[str, object], table: Table) -> Spec:
    spec = changed_by_name(METHODS[method].new_spec(), settings)
    derived = [column.key for column in table.data_columns if column.is_derived]
    return METHODS[method].with_role(without_codes(METHODS[method], spec, table), table, derived, LEFT_OUT)


PRESETS = (
    Preset(
        title="Factor analysis of mixed data (FAMD)",
        name="Mixed data",
        purpose="Numbers and categories in one map",
        start=_mixed,
    ),
    Preset(
        title="Categorical PCA (CATPCA)",
        name="Categorical PCA",
        purpose="Ratings whose steps need not be even: nonlinear principal components",
        start=_categorical,
    ),
    Preset(
        title="Multiple factor analysis (MFA)",
        name="Multiple factor analysis",
        purpose="Sets of variables that each count equally",
        start=lambda table: _in_sets(table, "balance"),
        opens=EditKey("variables"),
    ),
    Preset(
        title="Canonical correlation (OVERALS)",
        name="Canonical correlation",
        purpose="What two or more sets of variables have in common",
        start=lambda table: _in_sets(table, "agree"),
        opens=EditKey("variables"),
    ),
    Preset(
        title="Redundancy analysis (RDA)",
        name="Redundancy analysis",
        purpose="What covariates explain of measurements or abundances",
        start=_redundancy,
        opens=ChooseCovariates(),
    ),
    Preset(
        title="Canonical correspondence analysis (CCA)",
        name="Canonical CA",
        purpose="What covariates explain of species that come and go",
        start=partial(_of_sites, "ca", {"sampling": "units"}),
        opens=ChooseCovariates(),
    ),
    Preset(
        title="Detrended correspondence analysis (DCA)",
        name="Detrended CA",
        purpose="Sites along gradients, without the arch",
        start=partial(_of_sites, "ca", {"sampling": "units", "detrend": True}),
    ),
    Preset(
        title="Non-metric scaling of sites (NMDS)",
        name="NMDS",
        purpose="A map that keeps the order of Bray–Curtis distances",
        start=partial(_of_sites, "mds", {"distance": "bray_curtis", "fit": "stress", "level": "ordinal"}),
    ),
)
