"""The paragraph for a paper's methods section, with a citation for everything that was used."""

import re

import numpy as np

from cadesk.analyses.base.method import Spec
from cadesk.analyses.base.sources import Description
from cadesk.analyses.registry import method_of
from cadesk.base.messages import counted
from cadesk.results.headline import share
from cadesk.results.parts.case_data import CaseData
from cadesk.results.parts.clusters import Clusters
from cadesk.results.result import Result
from cadesk.version import __version__

HARTIGAN = "Hartigan, J. A. (1975). Clustering Algorithms. New York: Wiley."
HUSSON_LE_PAGES = (
    "Husson, F., Lê, S. & Pagès, J. (2017). Exploratory Multivariate Analysis by Example Using R, "
    "second edition. Boca Raton: CRC Press."
)
KISH = "Kish, L. (1965). Survey Sampling. New York: Wiley."
WARD = (
    "Ward, J. H. (1963). Hierarchical grouping to optimize an objective function. "
    "Journal of the American Statistical Association, 58, 236–244."
)

_AUTHORS_AND_YEAR = re.compile(r"(.*?) \((\d{4})\)")
_INITIALS = re.compile(r",(?: [^\W\d_]\.(?:-[^\W\d_]\.)?)+")


def methods_of(spec: Spec, result: Result) -> tuple[str, list[str]]:
    """The paragraph, and its references."""
    said = method_of(spec).describe(spec, result)
    _add_data(said, result)
    _add_axes(said, result)
    if clusters := result.part(Clusters):
        _add_clusters(said, spec, result, clusters)
    said.add(f"Computed with cadesk {__version__}.")
    sentences = [_cited(sentence, said.cited_by.get(sentence, ())) for sentence in said.sentences]
    return " ".join(sentences), sorted(said.references)


def _add_data(said: Description, result: Result) -> None:
    data = result.part(CaseData)
    sets = [f"{len(points.categories):,} {points.title.lower()}" for points in result.active]
    if data:
        sets[1:] = [counted(sum(variable.role == "active" for variable in data.variables), "active variable")]
    said.add(f"The analysis covered {' and '.join(sets)}.")
    size = result.statistic("effective_size")
    if not np.isnan(size):
        said.add(
            f"Cases had sampling weights, and tests used the effective sample size of {size:,.0f}.", KISH
        )
    elif data and (data.weights != 1).any():
        said.add(f"Weights counted the cases, of which there were {data.weights.sum():,.0f}.")


def _add_axes(said: Description, result: Result) -> None:
    geometry = result.geometry
    if (
        result.axis_count
        and geometry.scalings
        and geometry.axes_add_up
        and geometry.total
        and geometry.lengths is None
    ):
        held = share(geometry.eigenvalues[: result.dimensions].sum(), geometry.total)
        axes = counted(result.dimensions, "axis", "axes")
        said.add(f"The solution in {axes} holds {held} of the total {result.words.amount}.")


def _add_clusters(said: Description, spec: Spec, result: Result, clusters: Clusters) -> None:
    axes = counted(result.dimensions if spec.cluster_axes == "kept" else result.axis_count, "axis", "axes")
    points = clusters.points(result).title.lower()
    said.add(f"The {points} were clustered by Ward’s method on their principal coordinates on {axes}.", WARD)
    if not clusters.leaves.keys:
        said.add(f"K-means first gathered them into {clusters.tree.leaves} small groups.")
    if spec.clusters is None:
        text = (
            f"The tree was cut into {clusters.count} clusters, by the relative loss of inertia within them."
        )
        said.add(text, HUSSON_LE_PAGES)
    else:
        said.add(f"The tree was cut into {clusters.count} clusters.")
    if spec.consolidate:
        said.add("These were consolidated by k-means.", HARTIGAN)
    if clusters.profiles and clusters.profiles.is_tested:
        said.add("Clusters were described by test values.", HUSSON_LE_PAGES)


def _cited(sentence: str, references: tuple[str, ...]) -> str:
    """With the author and the year of each text that it does not cite already."""
    lacking = []
    for reference in references:
        match = _AUTHORS_AND_YEAR.match(reference)
        if match is None or match[2] in sentence:
            continue
        authors = _INITIALS.sub("", match[1])
        if f"({authors})" in sentence:
            sentence = sentence.replace(f"({authors})", f"({authors}, {match[2]})")
        else:
            lacking.append(f"{authors}, {match[2]}")
    if not lacking:
        return sentence
    citation = "; ".join(lacking)
    if sentence.endswith(")."):
        return f"{sentence.removesuffix(').')}; {citation})."
    return f"{sentence.removesuffix('.')} ({citation})."
