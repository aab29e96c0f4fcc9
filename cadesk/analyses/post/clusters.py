"""Ward clustering of the points of any solution."""

import numpy as np

from cadesk.analyses.base.method import Spec
from cadesk.base.messages import Fix, Note, counted
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.describing.clustering import centroids, consolidated, k_means, suggested_count, ward
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.groups import CLUSTERS, Groupings, groupings
from cadesk.results.profiles import has_profiles, profiles_of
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
    notes = []
    if spec.cluster_axes == "all" and (axes < len(result.eigenvalues) or not result.geometry.has_every_axis):
        notes.append(Note(f"The clusters rest on the first {counted(axes, 'axis', 'axes')}."))
    if spec.cluster_axes == "kept":
        notes.append(Note(f"The clusters rest on the {counted(axes, 'axis', 'axes')} kept."))
    if len(mass) > MAX_LEAVES:
        leaf_of = k_means(coordinates, mass, K_MEANS_GROUPS, progress)
        tree = ward(*centroids(coordinates, mass, leaf_of, leaf_of.max() + 1), progress)
        leaves = Categories((), [""] * tree.leaves)
        groups = counted(tree.leaves, "small group")
        notes.append(Note(f"Before clustering, k-means gathered the points into {groups}."))
    else:
        leaf_of = np.arange(len(mass))
        tree = ward(coordinates, mass, progress)
        leaves = points.categories
    # Points on one spot, as tied ones are, must not be cut apart.
    spots = 1 + int((tree.heights > 1e-12 * tree.heights.sum()).sum())
    suggested = min(suggested_count(tree), spots)
    count = min(spec.clusters or suggested, spots)
    if count < (spec.clusters or 2):
        notes.append(Note(f"The points form no more than {counted(count, 'cluster')}."))
    if count < 2:
        return result.with_notes(*notes)
    cut = tree.cut(count)[leaf_of]
    codes = consolidated(coordinates, mass, cut, progress) if spec.consolidate else cut
    squares = _squared_distances_to_centres(coordinates, mass, codes)
    total = mass @ _squared_distances_to_centres(coordinates, mass, np.zeros_like(codes))
    clusters = Clusters(
        tree=tree,
        count=count,
        suggested=suggested,
        leaves=leaves,
        side=points.side,
        codes=codes,
        distances=np.sqrt(squares),
        between=float(1 - mass @ squares / total),
        moved=int((codes != cut).sum()) if spec.consolidate else None,
        profiles=profiles_of(result, points.side, codes, count)
        if has_profiles(result, points.side)
        else None,
    )
    colourings = Groupings({**groupings(result), CLUSTERS: clusters.grouping})
    return result.with_parts(clusters, colourings).with_notes(*notes)


def _squared_distances_to_centres(coordinates: Floats, mass: Floats, codes: Ints) -> Floats:
    centres, _ = centroids(coordinates, mass, codes, int(codes.max()) + 1)
    return np.asarray(((coordinates - centres[codes]) ** 2).sum(axis=1))
