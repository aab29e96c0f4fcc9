"""The list of methods."""

from typing import Any

from cadesk.analyses.base.method import Method, Spec
from cadesk.analyses.methods.ca.method import CorrespondenceAnalysis
from cadesk.analyses.methods.mca.method import MultipleCorrespondenceAnalysis
from cadesk.analyses.methods.mds.method import DistanceScaling
from cadesk.analyses.methods.optimal_scaling.method import OptimalScaling
from cadesk.analyses.methods.pca.method import PrincipalComponents

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for method in (
        CorrespondenceAnalysis(),
        MultipleCorrespondenceAnalysis(),
        OptimalScaling(),
        PrincipalComponents(),
        DistanceScaling(),
    )
}
DEFAULT_METHOD = next(iter(METHODS.values()))


def method_of(spec: Spec) -> Method[Any]:
    return METHODS[spec.method]
