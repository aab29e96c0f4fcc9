"""Own centroids, the partitions of the loss, and free against constrained axes (Van Buuren & De Leeuw)."""

import numpy as np
import pytest

from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Bars, Markers
from cadesk.figures.view import View
from cadesk.results.parts.free_axes import FreeCorrelations
from tests.support import EVEN, frame, indicator, project_of, run, scores, solved, survey, tie

GAPPY = survey(2, cases=150, variables=5, levels=4, gaps=0.1)
THREES = tie(*(f"v{n}=3" for n in range(1, 6)))


def one_scale(*variables):
    return {"kind": "same_scale", "variables": list(variables)}


def loss_of(result):
    partition = result["loss_partition"]
    return dict(zip(partition["labels"], np.array(partition["values"]), strict=True))


@pytest.mark.parametrize(
    "spec",
    [
        {"constraints": [one_scale("q1", "q2"), one_scale("q3", "q4", "q5"), EVEN]},
        {"constraints": [tie("q1=a", "q2=d"), {"kind": "order", "categories": ["q3=b", "q3=a"]}]},
        {"constraints": [one_scale("q1", "q2")], "excluded_categories": ["q4=b"]},
    ],
)
def test_centroids_and_the_loss_are_those_of_the_definition(spec):
    result = run(GAPPY, "mca", **spec)
    cases = scores(result, "rows")
    members = indicator(GAPPY)
    shown = members[result["columns"]["labels"]].to_numpy()
    np.testing.assert_allclose(
        result["columns"]["own_centroid"], shown.T @ cases / shown.sum(axis=0)[:, None]
    )
    quantified = dict(zip(result["columns"]["labels"], scores(result, "columns", "principal"), strict=True))
    squares = sum(members[name].to_numpy() @ (cases - quantified.get(name, 0)) ** 2 for name in members)
    np.testing.assert_allclose(loss_of(result)["Total"], squares / members.to_numpy().sum())


def test_equation_eight_has_a_line_for_each_set_and_one_for_what_else_is_asked():
    data = survey(2, cases=150, levels=4)
    result = run(data, "mca", constraints=[one_scale("q1", "q2"), one_scale("q3", "q4"), EVEN])
    loss = loss_of(result)
    sizes = indicator(data).sum().to_numpy().reshape(4, 4, 1)[:2]
    own = scores(result, "columns", "own_centroid").reshape(4, 4, -1)[:2]
    pooled = (sizes * own).sum(axis=0) / sizes.sum(axis=0)
    np.testing.assert_allclose(
        loss["One scale for q1, q2"], (sizes * (own - pooled) ** 2).sum(axis=(0, 1)) / 600
    )
    np.testing.assert_allclose(loss["Total"], 1 - np.array(result["eigenvalues"][:2]))
    of_constraints = loss["One scale for q1, q2"] + loss["One scale for q3, q4"] + loss["Other constraints"]
    np.testing.assert_allclose(np.mean(result["departures"]["values"], axis=0), of_constraints)


def test_the_correlations_are_the_papers():
    result = run(frame("ten_objects"), "mca", dimensions=3, constraints=[THREES])
    correlations = np.abs(result["free_correlations"])
    assert correlations[0, 0] == pytest.approx(0.89, abs=0.006)
    assert "axis 2 is most like free axis 3 (r = 0.92)" in " ".join(result["summary"])  # printed as 0.90
    free = scores(run(frame("ten_objects"), "mca", dimensions=5), "rows")
    np.testing.assert_allclose(correlations, np.abs(free.T @ scores(result, "rows") / 10), atol=1e-9)


def test_a_flip_turns_both_axes_of_that_number():
    project = project_of(frame("ten_objects").to_csv(), method="mca", constraints=[THREES])
    result = solved(project)
    before = result.required(FreeCorrelations).values
    after = result.flipped([1]).required(FreeCorrelations).values
    assert [after[1, 1], after[2, 1], after[1, 0]] == [before[1, 1], -before[2, 1], -before[1, 0]]


def test_a_contrary_judge_is_named_in_the_summary_and_in_both_plots():
    data = survey(4, cases=200, variables=6)
    data["q5"] = data["q5"].map({"a": "c", "b": "b", "c": "a"})
    spec = {"constraints": [one_scale(*data.columns)], "dimensions": 1}
    assert "“q5” departs most" in " ".join(run(data, "mca", **spec)["summary"])
    result = solved(project_of(data.to_csv(index=False), method="mca", **spec))
    figures = {kind.key: kind.figure(result, View()) for kind in figure_kinds(result)}
    assert isinstance(figures["departures"].layers[0], Bars)
    assert figures["departures"].y.ticks[0][1] == "q5"
    contrary, *_, common = (layer for layer in figures["own_centroids"].layers if isinstance(layer, Markers))
    assert (contrary.name, common.name, len(common.xy)) == ("q5", "Constrained scores", 3)
    assert np.corrcoef(contrary.xy[:, 1], common.xy[:, 1])[0, 1] < -0.9


def test_a_free_analysis_has_none_of_these():
    assert not {"departures", "loss_partition", "free_correlations"} & run(GAPPY, "mca").keys()
