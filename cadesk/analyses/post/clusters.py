"""Ward clustering of the points of any solution."""

import numpy as np

from cadesk.analyses.base.method import Spec
from cadesk.base.messages import Fix, Note, counted
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Ints
from cadesk.engine.clustering import centroids, k_means, ward
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.groups import CLUSTERS, Groupings, groupings
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

MAX_LEAVES = 3000
K_MEANS_GROUPS = 500


def with_clusters(spec: Spec, result: Result, progress: Progress) -> Result:
    points = result.side(int(spec.cluster == "columns"))
    if points is None or points.weights is None or len(points.weights) < 2:
        stop = Fix("Do not cluster", {"cluster": None})
        return result.with_notes(Note(f"This analysis has no {spec.cluster} to cluster.", (stop,)))
    axes = result.dimensions if spec.cluster_axes == "kept" else result.axis_count
    coordinates = points.principal[:, :axes]
    mass = points.weights
    leaves = points.categories
    leaf_of: Ints = np.arange(len(mass))
    notes = []
    if spec.cluster_axes == "all" and (axes < len(result.eigenvalues) or not result.geometry.has_every_axis):
        notes.append(Note(f"The clusters rest on the first {counted(axes, 'axis', 'axes')}."))
    if spec.cluster_axes == "kept":
        notes.append(Note(f"The clusters rest on the {counted(axes, 'axis', 'axes')} kept."))
    if len(mass) > MAX_LEAVES:
        leaf_of = k_means(coordinates, mass, K_MEANS_GROUPS, progress)
        coordinates, mass = centroids(coordinates, mass, leaf_of, leaf_of.max() + 1)
        leaves = Categories((), [""] * len(mass))
        notes.append(
            Note(f"Before clustering, k-means gathered the points into {counted(len(mass), 'small group')}.")
        )
    tree = ward(coordinates, mass, progress)
    # Points on one spot, as tied ones are, must not be cut apart.
    count = min(spec.clusters, 1 + int((tree.heights > 1e-12 * tree.heights.sum()).sum()))
    if count < spec.clusters:
        notes.append(Note(f"The points form no more than {counted(count, 'cluster')}."))
    if count < 2:
        return result.with_notes(*notes)
    clusters = Clusters(
        tree=tree, count=count, leaves=leaves, side=points.side, codes=tree.cut(count)[leaf_of]
    )
    colourings = Groupings({**groupings(result), CLUSTERS: clusters.grouping})
    return result.with_parts(clusters, colourings).with_notes(*notes)
