"""Each figure draws the numbers that it says it draws."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2, chi2_contingency

from cadesk.analyses.pipeline import resample, solve_fully, with_resampled
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Bars, Heat, Markers, Outlines, Segments
from cadesk.figures.view import View
from cadesk.results.as_json import as_json
from tests.support import COLUMN_FIVE, frame, labelled, project_of, scores, survey

CRIME, HEALTH = frame("crime"), frame("mental_health")
MEASURES = labelled(
    np.random.default_rng(0).normal(size=(40, 5)) @ np.random.default_rng(1).normal(size=(5, 5))
)
ANSWERS = survey(cases=120)
ONE_SCALE = [{"kind": "same_scale", "variables": ["q1", "q2"]}]


def analysed(data, method="ca", **spec):
    project = project_of(data.to_csv(index=not isinstance(data.index, pd.RangeIndex)), method=method, **spec)
    bound, context = project.analysis.spec, project.context(project.analysis)
    result = solve_fully(bound, context)
    return with_resampled(result, bound, resample(bound, context, result))


def drawn(result, key, **view):
    return next(kind for kind in figure_kinds(result) if kind.key == key).figure(result, View(**view))


def layers(figure, kind):
    return [layer for layer in figure.layers if isinstance(layer, kind)]


def test_the_scree_plot_falls_through_the_percentages():
    result = analysed(CRIME)
    (bars,) = layers(drawn(result, "scree"), Bars)
    left, _, right, top = bars.boxes.T
    np.testing.assert_allclose((left + right) / 2, np.arange(1, 7))
    np.testing.assert_allclose(top, as_json(result)["percent"])
    assert bars.texts[:2] == ["46.8", "25.1"]


@pytest.mark.parametrize("axis", [0, 1])
def test_the_contributions_plot_has_the_largest_from_the_top_down(axis):
    result = analysed(CRIME)
    figure, fields = drawn(result, "contributions", x_axis=axis + 1), as_json(result)
    label_at = dict(figure.y.ticks)
    for bars, side in zip(layers(figure, Bars), ("rows", "columns"), strict=True):
        wanted = pd.Series(
            100 * scores(fields, side, "contribution")[:, axis], fields[side]["labels"]
        ).nlargest(8)
        lanes = bars.boxes[:, [1, 3]].mean(axis=1)
        assert (np.diff(lanes) < 0).all()
        assert [label_at[min(label_at, key=lambda at: abs(at - lane))] for lane in lanes] == list(
            wanted.index
        )
        np.testing.assert_allclose(bars.boxes[:, 2], wanted)
        positions = pd.Series(scores(fields, side)[:, axis], fields[side]["labels"])[wanted.index]
        assert ["+" in text for text in bars.texts] == list(positions > 0)


@pytest.mark.parametrize("spec", [{}, {"standardise": False}, {"rotation": "varimax"}])
def test_the_correlation_circle_has_correlations_with_the_cases_scores(spec):
    result = analysed(MEASURES, "pca", **spec)
    figure = drawn(result, "circle")
    cases = scores(as_json(result), "rows", "rotated" if "rotation" in spec else "standard")
    np.testing.assert_allclose(layers(figure, Markers)[0].xy, np.corrcoef(MEASURES.T, cases.T)[:5, 5:])
    np.testing.assert_allclose(np.linalg.norm(layers(figure, Outlines)[0].corners, axis=2), 1)
    assert figure.x.title.startswith("Rotated axis 1" if "rotation" in spec else "Axis 1")


def squared_reach(outlines, centres, covariances):
    offsets = outlines.corners - centres[:, None]
    return np.einsum("pci,pij,pcj->pc", offsets, np.linalg.inv(covariances), offsets)


@pytest.mark.parametrize(("scaling", "field"), [("principal", "principal"), ("column_principal", "standard")])
def test_confidence_ellipses_reach_95_percent(scaling, field):
    result = analysed(HEALTH, bootstrap=50)
    fields = as_json(result)
    order = np.lexsort(scores(fields, "rows", field).T[::-1])
    unit = 1 if field == "principal" else np.sqrt(fields["eigenvalues"][:2])
    covariances = scores(fields, "rows", "bootstrap_covariance") / np.outer(unit, unit)
    ellipses = layers(drawn(result, "map", scaling=scaling), Outlines)[0]
    reach = squared_reach(ellipses, scores(fields, "rows", field)[order], covariances[order])
    np.testing.assert_allclose(reach, chi2.ppf(0.95, 2), rtol=1e-4)


def test_on_one_axis_a_region_reaches_1_96_sd():
    result = analysed(HEALTH, bootstrap=50)
    ellipses = layers(drawn(result, "map", y_axis=1), Outlines)[0]
    deviations = np.sqrt(scores(as_json(result), "rows", "bootstrap_covariance")[:, 0, 0])
    np.testing.assert_allclose(
        np.sort(np.ptp(ellipses.corners[:, :, 0], axis=1)), np.sort(2 * 1.96 * deviations), rtol=0.002
    )


def test_a_map_says_how_many_points_are_too_rare_for_a_region():
    counts = pd.concat([HEALTH, labelled([[1, 0, 2, 0, 1, 1]]).set_axis(HEALTH.columns, axis=1)])
    figure = drawn(analysed(counts, bootstrap=50), "map")
    assert len(layers(figure, Outlines)[0].corners) == 4
    assert "Too rare for a region: 1 point." in figure.caption


def test_group_ellipses_reach_two_sd_of_their_cases():
    result = analysed(MEASURES, "pca", cluster="rows", clusters=2)
    figure = drawn(result, "biplot", ellipses=True)
    for ellipse, group in zip(layers(figure, Outlines), layers(figure, Markers), strict=False):
        reach = squared_reach(ellipse, group.xy.mean(axis=0)[None], np.cov(group.xy.T, ddof=0)[None])
        np.testing.assert_allclose(reach, 4)


def test_the_map_has_principal_coordinates_and_its_axes_their_shares():
    result = analysed(CRIME, dimensions=3)
    figure, fields = drawn(result, "map", x_axis=3, y_axis=1), as_json(result)
    for layer, side in zip(layers(figure, Markers), ("rows", "columns"), strict=True):
        np.testing.assert_allclose(layer.xy, scores(fields, side, "principal")[:, [2, 0]])
        assert list(layer.labels) == fields[side]["labels"]
    assert figure.x.title == f"Axis 3: {fields['percent'][2]:.1f}% of total inertia"
    assert figure.y.title == "Axis 1: 46.8% of total inertia"


def test_the_split_and_the_residuals():
    result = analysed(HEALTH, **COLUMN_FIVE)
    lengths = np.concatenate([bars.boxes[:, 2] for bars in layers(drawn(result, "split"), Bars)])
    parts = np.array(list(as_json(result)["statistics"]["partition"].values()))
    np.testing.assert_allclose(lengths, 100 * parts / parts.sum())
    expected = chi2_contingency(HEALTH).expected_freq
    np.testing.assert_allclose(
        layers(drawn(result, "residuals"), Heat)[0].values, (HEALTH - expected) / np.sqrt(expected)
    )


def test_discrimination_is_called_a_share_between_categories_only_where_it_is_one():
    free, tied = analysed(ANSWERS, "mca"), analysed(ANSWERS, "mca", constraints=ONE_SCALE)
    assert "between" in drawn(free, "discrimination").caption
    assert "ratios" not in [kind.key for kind in figure_kinds(free)]
    measures, ratios = drawn(tied, "discrimination"), drawn(tied, "ratios")
    assert ("between" in measures.caption, "between" in ratios.caption) == (False, True)
    np.testing.assert_allclose(layers(measures, Markers)[0].xy, as_json(tied)["discrimination"]["values"])
    np.testing.assert_allclose(layers(ratios, Markers)[0].xy, as_json(tied)["axis_description"]["eta2"])


def test_the_quality_filter_goes_by_the_inertias_chosen():
    result = analysed(survey(2, cases=300, levels=4), "mca", inertia="greenacre")
    shown = sum(len(layer.xy) for layer in layers(drawn(result, "map", min_quality=50), Markers))
    fields = as_json(result)
    adjusted, plain = (
        (scores(fields, "columns", key).sum(axis=1) >= 0.5).sum() for key in ("adjusted_cos2", "cos2")
    )
    assert shown == adjusted > plain


def test_curves_follow_the_quantifications_and_the_scoring_table():
    mca, scale = analysed(ANSWERS, "mca"), analysed(ANSWERS, "scaling", dimensions=1, bootstrap=30)
    for result, key, field in ((mca, "curves", "principal"), (scale, "stages", "rescaled")):
        xy = np.vstack([layer.xy for layer in layers(drawn(result, key), Markers)])
        np.testing.assert_allclose(
            xy, np.column_stack([[0, 1, 2] * 4, scores(as_json(result), "columns", field)[:, 0]])
        )
    intervals = layers(drawn(scale, "stages"), Segments)[3]
    np.testing.assert_allclose(
        intervals.start[:, 1], scores(as_json(scale), "columns", "rescaled_low")[:3, 0]
    )
    np.testing.assert_allclose(intervals.end[:, 1], scores(as_json(scale), "columns", "rescaled_high")[:3, 0])


def test_the_shepard_diagram_and_the_shares_of_stress():
    from scipy.spatial.distance import pdist, squareform

    result = analysed(MEASURES[:12], "mds", standardise=False)
    given, fitted = pdist(MEASURES[:12]), pdist(scores(as_json(result), "rows", "principal"))
    np.testing.assert_allclose(
        layers(drawn(result, "shepard"), Markers)[0].xy, np.column_stack([given, fitted])
    )
    misfit = squareform((given - fitted) ** 2).sum(axis=1)
    np.testing.assert_allclose(
        layers(drawn(result, "stress"), Bars)[0].boxes[:, 2], np.sort(100 * misfit / misfit.sum())[::-1]
    )


def test_the_tree_is_cut_between_the_merges_that_leave_its_clusters():
    result = analysed(CRIME, cluster="columns", clusters=3)
    heights = np.array(as_json(result)["clusters"]["heights"])
    cut = layers(drawn(result, "tree"), Segments)[-1].start[0, 0]
    assert (100 * heights / heights.sum() > cut).sum() == 2
