"""Ward clustering of the points of any solution."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.details import CLUSTERS, Clusters, Grouping
from cadesk.analyses.method import Spec
from cadesk.analyses.result import Result
from cadesk.engine.arrays import Progress
from cadesk.engine.clustering import centroids, gathered, ward
from cadesk.tables.categories import Categories
from cadesk.tables.messages import Fix, Note, counted

MAX_LEAVES = 3000
GATHERINGS = 500


def with_clusters(spec: Spec, result: Result, progress: Progress) -> Result:
    points = result.side(int(spec.cluster == "columns"))
    if points is None or points.mass is None or len(points.mass) < 2:
        stop = Fix("Do not cluster", {"cluster": None})
        return result.with_notes(Note(f"This analysis has no {spec.cluster} to cluster.", (stop,)))
    axes = result.dimensions if spec.cluster_axes == "kept" else result.axis_count
    place, mass, leaves = points.principal[:, :axes], points.mass, points.categories
    leaf_of, notes = np.arange(len(mass)), []
    if spec.cluster_axes == "all" and (axes < len(result.eigenvalues) or result.fit.is_partial):
        notes.append(Note(f"The clusters rest on the first {counted(axes, 'axis', 'axes')}."))
    if spec.cluster_axes == "kept":
        notes.append(Note(f"The clusters rest on the {counted(axes, 'axis', 'axes')} kept."))
    if len(mass) > MAX_LEAVES:
        leaf_of = gathered(place, mass, GATHERINGS, progress)
        place, mass = centroids(place, mass, leaf_of, leaf_of.max() + 1)
        leaves = Categories((), [""] * len(mass))
        notes.append(
            Note(f"Before clustering, k-means gathered the points into {counted(len(mass), 'small group')}.")
        )
    tree = ward(place, mass, progress)
    # Points on one spot, as tied ones are, must not be cut apart.
    count = min(spec.clusters, 1 + int((tree.heights > 1e-12 * tree.heights.sum()).sum()))
    if count < spec.clusters:
        notes.append(Note(f"The points form no more than {counted(count, 'cluster')}."))
    if count < 2:
        return result.with_notes(*notes)
    codes = tree.cut(count)[leaf_of]
    grouping = Grouping("Clusters", points.side, [f"Cluster {at + 1}" for at in range(count)], lambda: codes)
    clustered = replace(
        result, clusters=Clusters(tree, count, leaves), groups={**result.groups, CLUSTERS: grouping}
    )
    return clustered.with_notes(*notes)
