"""The options that several methods have."""

from cadesk.analyses.base.method import MAX_CLUSTERS, MAX_DIMENSIONS, MAX_REPLICATES
from cadesk.analyses.base.options import Choice, Count, Option, OtherAnalysis, Toggle
from cadesk.base.destinations import ShowPlot

AXES_KEPT = Count(
    key="dimensions", label="Axes kept", tip="Dimensions in the result tables.", least=1, most=MAX_DIMENSIONS
)
BOOTSTRAP = Count(
    key="bootstrap",
    usual=1000,
    label="Bootstrap samples",
    tip="For confidence regions; 0 for none.",
    least=0,
    most=MAX_REPLICATES,
)
SEED = Count(key="seed", label="Seed", tip="The same seed gives the same figures.", least=0, most=2**31 - 1)


def exploring_options(rows: str, columns: str = "") -> tuple[Option, ...]:
    """Clustering and Procrustes fitting, for sides with these names."""
    sides = tuple((key, name) for key, name in (("rows", rows), ("columns", columns)) if name)
    return (
        Choice(
            key="cluster",
            label="Cluster",
            tip="Ward’s method, on the principal coordinates.",
            choices=((None, "Nothing"), *sides),
        ),
        Choice(
            key="clusters",
            label="Clusters",
            choices=((None, "As suggested"), *((count, str(count)) for count in range(2, MAX_CLUSTERS + 1))),
            shown=lambda spec, _: bool(spec.cluster),
        ),
        Choice(
            key="cluster_axes",
            label="Cluster on",
            choices=(("all", "All axes"), ("kept", "The axes kept")),
            shown=lambda spec, _: bool(spec.cluster),
        ),
        Toggle(
            key="consolidate",
            label="Move each to its nearest cluster",
            tip="Consolidate Ward’s clusters by k-means.",
            shown=lambda spec, _: bool(spec.cluster),
        ),
        OtherAnalysis(
            key="compare_with",
            reveals=ShowPlot("overlay"),
            label="Overlay",
            tip="Fit another analysis onto this one by their shared labels (Procrustes).",
        ),
        Choice(
            key="compare_points",
            is_minor=True,
            label="Fit by",
            choices=((None, "Shared labels"), *sides),
            shown=lambda spec, _: bool(spec.compare_with and columns),
        ),
        Choice(
            key="procrustes",
            is_minor=True,
            label="The fit may",
            tip="Loadings may only be turned. Other points may also be shifted and stretched.",
            choices=(
                (None, "Be chosen for me"),
                ("rotation", "Only turn"),
                ("similarity", "Turn, shift, stretch"),
            ),
            shown=lambda spec, _: bool(spec.compare_with),
        ),
    )
