"""The synthetic meadow survey, and shorthands for analysing it."""

import cadesk
from tests.support import frame

PLANTS = frame("meadow_plants")
PLOTS = frame("meadow_plots")
COVARIATES = ["Moisture", "Water depth", "pH", "Slope", "Stones", "Management"]


def by(*variables, kind="explain", **more):
    return {"kind": kind, "table": "plots", "variables": list(variables), **more}


def linked(*variables):
    return {"table": "plots", "variables": list(variables)}


def analysed(method="ca", plants=PLANTS, plots=PLOTS, **spec):
    return cadesk.analyse(plants, method, tables={"plots": plots}, **spec)


def meadow(method="ca", plants=PLANTS, plots=PLOTS, **spec):
    return analysed(method, plants, plots, **spec).to_dict()


def by_label(fields, name):
    return dict(zip(fields["labels"], fields[name], strict=True))
