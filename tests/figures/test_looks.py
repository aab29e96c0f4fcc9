"""What the maps call their points, and what the user's changes do to a figure."""

import numpy as np
import pytest

from cadesk.analyses.pipeline import solve_fully
from cadesk.base.changes import changed
from cadesk.figures.catalogue import FIGURES, figure_kinds
from cadesk.figures.description import GRADED_INKS, Markers, Need, Outlines, Segments
from cadesk.figures.grouping import grouping_titles
from cadesk.figures.looks import Annotation, LayerLook, PointLook
from cadesk.figures.moving import on_the_way
from cadesk.figures.styling.edits import with_axis_flipped, with_group
from cadesk.figures.styling.styles import with_preset, with_style
from cadesk.figures.view import View
from cadesk.project.examples import examples
from tests.support import EVEN, labelled, project_of, survey, table, tie

COUNTS = labelled(np.random.default_rng(0).integers(1, 40, (20, 6)))
# In another order than the counts, and without r19.
PLACES = "Site,Soil,Depth\n" + "\n".join(f"r{n},{('clay', 'sand')[n % 2]},{n * n}" for n in range(18, -1, -1))
TRAITS = "Species,Form\n" + "\n".join(f"c{n},{'herb' if n < 4 else 'tree'}" for n in range(6))


def solution(project):
    analysis = project.analyses[0]
    return solve_fully(analysis.spec, project.context(analysis))


def figure(result, view=None, key=None):
    kind = next(kind for kind in figure_kinds(result) if key in (None, kind.key))
    return kind.figure(result, view or View())


def layers(drawn, kind=Markers):
    return [layer for layer in drawn.layers if isinstance(layer, kind)]


def members(drawn):
    return {layer.name: set(layer.labels) for layer in layers(drawn) if layer.name}


def key_of(result, label):
    return next(one.categories.key(label, "") for one in result.active if one.categories.has_label(label))


def variable(result, title):
    return next(key for key, own in grouping_titles(result).items() if own.startswith(title))


@pytest.fixture(scope="module")
def linked():
    return solution(project_of(COUNTS.to_csv()).add_table(table(PLACES)).add_table(table(TRAITS)))


def test_a_category_goes_without_its_variable_only_where_it_speaks_for_itself():
    lines = ["pub,tea,home,sex,age", "pub,green,yes,F,15-24", "no,black,no,M,25-34"]
    random = np.random.default_rng(0)
    answers = [line.split(",") for line in lines[1:]]
    rows = [",".join(answers[random.integers(2)][at] for at in range(5)) for _ in range(40)]
    drawn = figure(solution(project_of("\n".join([lines[0], *rows]), method="mca")), View(show="columns"))
    assert members(drawn) == {
        "pub": {"pub", "pub=no"},
        "tea": {"green", "black"},
        "home": {"home=yes", "home=no"},
        "sex": {"sex=F", "sex=M"},
        "age": {"age=15-24", "age=25-34"},
    }
    assert len({layer.ink for layer in layers(drawn)}) == 5


def test_many_variables_are_coloured_by_their_sets_or_by_their_answers():
    data = survey(cases=300, variables=18)
    in_sets = data.set_axis([f"{stem} {n}" for stem in ("Trust", "Media", "Work") for n in range(6)], axis=1)
    result = solution(project_of(in_sets.to_csv(index=False), method="mca"))
    assert [len(labels) for labels in members(figure(result)).values()] == [18, 18, 18]
    assert list(members(figure(result))) == ["Trust", "Media", "Work"]
    by_answer = members(figure(result, View(colour_categories="answer")))
    assert by_answer == {answer: set(in_sets.columns) for answer in "abc"}


@pytest.mark.parametrize(
    "corner, names",
    [
        ("", ["Rows", "Columns"]),
        ("label", ["Rows", "Columns"]),
        ("brand", ["Brand", "Columns"]),
        ("Brand \\ Image", ["Brand", "Image"]),
    ],
)
def test_the_legend_has_the_tables_own_words(corner, names):
    assert list(members(figure(solution(project_of(corner + COUNTS.to_csv()))))) == names


@pytest.mark.parametrize(
    "corner, names",
    [("", ["Sites", "Species"]), ("Plot", ["Plot", "Species"]), ("Grave", ["Grave", "Columns"])],
)
def test_sites_have_species_unless_the_table_says_otherwise(corner, names):
    assert list(members(figure(solution(project_of(corner + COUNTS.to_csv(), sampling="units"))))) == names


def test_the_caption_follows_the_names_in_the_legend(linked):
    caption = figure(linked, View(entry_names={"set|rows": "Plots", "set|columns": "R&D"})).caption
    assert "among rows (Plots) or among columns (R&D)" in caption


def test_a_linked_table_colours_either_side_by_label(linked):
    groups = members(figure(linked, View(group_by=variable(linked, "Soil"))))
    assert groups["clay"] == {f"r{n}" for n in range(0, 19, 2)}
    assert groups["(missing)"] == {"r19"}
    drawn = figure(linked, View(group_by=variable(linked, "Form")))
    assert members(drawn)["tree"] == {"c4", "c5"}
    assert "Colour: Form." in drawn.caption


def test_a_number_colours_in_rising_classes_and_sizes_by_area(linked):
    depth = variable(linked, "Depth")
    drawn = figure(linked, View(group_by=depth, size_by=depth))
    classes = [layer for layer in layers(drawn) if layer.is_group]
    assert [layer.ink for layer in classes] == list(GRADED_INKS)
    for layer in classes:
        depths = [int(label[1:]) ** 2 for label in layer.labels]
        assert layer.name == f"{min(depths)} to {max(depths)}"
    depths = [int(label[1:]) ** 2 for layer in classes for label in layer.labels]
    areas = np.concatenate([layer.sizes**2 for layer in classes])
    assert np.corrcoef(depths, areas)[0, 1] == pytest.approx(1)
    assert "Size: Depth, from 0 to 324; it is unknown for the smallest dots." in drawn.caption


def test_shape_tells_one_variable_while_colour_tells_another(linked):
    drawn = figure(linked, View(group_by=variable(linked, "Depth"), shape_by=variable(linked, "Soil")))
    shape_of = {label: layer.shape for layer in layers(drawn) for label in layer.labels}
    legend = {layer.name: layer.shape for layer in layers(drawn) if layer.name}
    assert legend["clay"] != legend["sand"]
    assert all(shape_of[f"r{n}"] == legend[("clay", "sand")[n % 2]] for n in range(19))


def test_hulls_enclose_their_groups_and_spiders_meet_at_the_weighted_centre(linked):
    drawn = figure(linked, View(group_by=variable(linked, "Soil"), hulls=True, spiders=True))
    heading, clay = layers(drawn)[:2]
    assert heading.name == "Soil:"
    (corners,) = layers(drawn, Outlines)[0].corners
    edges = np.roll(corners, -1, axis=0) - corners
    offsets = clay.xy[:, None] - corners
    assert (edges[:, 0] * offsets[..., 1] - edges[:, 1] * offsets[..., 0] > -1e-12).all()
    assert {tuple(corner) for corner in corners} <= {tuple(place) for place in clay.xy}
    centre = np.average(clay.xy, axis=0, weights=COUNTS.loc[list(clay.labels)].sum(axis=1))
    np.testing.assert_allclose(layers(drawn, Segments)[0].start[0], centre)


def test_groups_of_ones_own_may_span_both_sides_and_go_with_their_last_member(linked):
    keys = [key_of(linked, label) for label in ("r1", "r2", "c3")]
    view = with_group(View(), keys, "Ours")
    assert {label for one in layers(figure(linked, view)) if one.name == "Ours" for label in one.labels} == {
        "r1",
        "r2",
        "c3",
    }
    assert with_group(view, keys, None) == View()


def test_the_caption_counts_what_a_filter_and_the_user_hide(linked):
    drawn = figure(linked, View(min_contribution=5))
    left = sum(len(layer.xy) for layer in layers(drawn))
    assert 0 < left < 26
    assert f"Filtered out, for a contribution under 5%: {26 - left} of 26 points." in drawn.caption
    hidden = {key_of(linked, "c1"): PointLook(hidden=True), "gone": PointLook(hidden=True)}
    drawn = figure(linked, View(layers={"set|rows": LayerLook(shown=False)}, points=hidden, arrows="columns"))
    assert members(drawn) == {"Columns": {"c0", "c2", "c3", "c4", "c5"}}
    assert len(layers(drawn, Segments)[0].end) == 5
    assert drawn.caption.endswith("Not shown: Rows and 1 chosen point.")


def test_the_most_important_are_counted_over_a_whole_set_that_is_split_into_groups(linked):
    look = LayerLook(labels="important", label_count=3, colour="#123456", italic=True)
    drawn = figure(linked, View(group_by=variable(linked, "Soil"), layers={"set|rows": look}))
    rows = [layer for layer in layers(drawn) if layer.within == ("set|rows",)]
    points = linked.points["rows"]
    contribution = points.mass * (points.principal[:, :2] ** 2).sum(axis=1)
    wanted = {
        label for one in rows for label, need in zip(one.labels, one.needs, strict=True) if need > Need.NONE
    }
    assert wanted == {points.categories.labels[at] for at in np.argsort(-contribution)[:3]}
    assert all(layer.typeface.italic for layer in rows)
    assert "#123456" not in {layer.ink for layer in rows if layer.is_group}
    assert "Labelled in Rows: the 3 most important." in drawn.caption


def test_a_path_runs_through_its_points_in_order_and_skips_those_that_are_gone(linked):
    path = (key_of(linked, "r5"), "gone", key_of(linked, "c2"), key_of(linked, "r0"))
    first, last = layers(figure(linked, View(paths=(path,))), Segments)
    rows, columns = (points.principal[:, :2] for points in linked.active)
    np.testing.assert_allclose([*first.start, *last.start, *last.end], [rows[5], columns[2], rows[0]])
    assert last.arrows


def test_a_rewritten_axis_title_keeps_its_percentage_true_and_stays_with_its_axis(linked):
    kind = FIGURES[0]
    view = kind.with_axis_title(linked, View(), False, f"Wet ({linked.percent[0]:.1f}%, top 5.0%)")
    other = solution(project_of())
    assert figure(other, view).x.title == f"Wet ({other.percent[0]:.1f}%, top 5.0%)"
    turned = figure(linked, changed(view, x_axis=2, y_axis=1))
    assert turned.y.title.startswith("Wet") and turned.x.title.startswith("Axis 2")
    assert kind.with_axis_title(linked, view, False, "") == View()


def test_flipping_an_axis_takes_its_ends_and_annotations_along(linked):
    arrow = Annotation(at=(1, 2), tip=(3, 4), axes=(0, 1))
    view = with_axis_flipped(View(axis_ends={1: ("cheap", "dear")}, annotations={"map": (arrow,)}), 1)
    drawn = figure(linked, view)
    assert drawn.y.ends == ("dear", "cheap")
    assert drawn.annotations == (Annotation(at=(1, -2), tip=(3, -4), axes=(0, 1)),)
    assert not figure(linked, changed(view, y_axis=3)).annotations


def lines_in(drawn):
    return sum(len(layer.start) for layer in layers(drawn, Segments))


def test_lines_join_only_categories_that_have_an_order():
    text = ",Low,Medium,High\nOak,9,5,1\nAsh,4,6,3\nElm,1,4,8\nYew,2,2,7"
    free = solution(project_of(text))
    assert (lines_in(figure(free, key="row_scores")), lines_in(figure(free, key="column_scores"))) == (0, 2)
    assert lines_in(figure(free, View(join_scores=True), "row_scores")) == 3
    assert lines_in(figure(solution(project_of(text, row_constraints=[EVEN])), key="row_scores")) == 3
    data = survey().assign(q1=lambda answers: answers.q1.map({"a": "red", "b": "green", "c": "blue"}))
    result = solution(project_of(data.to_csv(index=False), method="mca"))
    drawn = figure(result, View(join_categories=True))
    assert lines_in(drawn) == lines_in(figure(result, key="curves")) == 6
    assert "Not joined, for want of an order: 1 variable." in drawn.caption


def test_a_style_carries_page_type_and_sets_but_nothing_of_its_table():
    looks = {"set|columns": LayerLook(italic=True, shown=False), "variable|3": LayerLook(colour="#123456")}
    model = with_preset(View(title="Mine", layers=looks, y_axis=3), "One column")
    styled = with_style(View(layers={"variable|7": LayerLook(size=50)}), with_style(View(), model))
    wanted = {"set|columns": LayerLook(italic=True), "variable|7": LayerLook(size=50)}
    assert styled == with_preset(View(layers=wanted), "One column")


def test_points_glide_in_a_straight_line_from_one_solution_to_the_next():
    before = figure(solution(project_of()))
    after = figure(solution(project_of(row_constraints=[tie("Mild", "Moderate")])), View(ghost=False))
    for share in (0, 0.25, 1):
        wanted = (1 - share) * layers(before)[0].xy + share * layers(after)[0].xy
        np.testing.assert_allclose(layers(on_the_way(before, after, share))[0].xy, wanted, atol=1e-12)


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_no_figure_speaks_of_the_mouse_and_each_survives_hiding_everything(example):
    result = solution(example.project())
    for kind in figure_kinds(result):
        drawn = kind.figure(result, View())
        assert not {"mouse", "click", "drag", "hover"} & set(drawn.caption.lower().split())
        bare = kind.figure(result, View(layers={line.entry: LayerLook(shown=False) for line in drawn.listed}))
        assert {layer.entry for layer in layers(bare)} <= {""}, kind.key
        assert np.isfinite(bare.ranges).all()


def test_stars_on_one_axis_find_the_lane_of_cases_that_the_table_names():
    result = solution(
        project_of(survey(cases=20).rename_axis("Person").rename("p{}".format).to_csv(), method="mca")
    )
    drawn = figure(result, View(y_axis=1), "stars")
    assert [name for _, name in drawn.y.ticks] == ["Person", "Categories"]
    assert {float(y) for lines in layers(drawn, Segments) for y in lines.start[:, 1]} == {0}
