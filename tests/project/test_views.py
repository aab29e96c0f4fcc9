"""What the user did to a map stays with its points, whatever becomes of their keys and names."""

from dataclasses import replace

import pytest

from cadesk.base.changes import changed
from cadesk.figures.catalogue import FIGURES, figure_kinds
from cadesk.figures.description import Markers, Segments
from cadesk.figures.styling.edits import with_entry_name
from cadesk.project.document import Document
from cadesk.project.examples import examples
from cadesk.project.file import load_project, save_project
from cadesk.tables.editing import edits
from cadesk.tables.editing.variables import order_categories, rename_category
from tests.project.test_file import reopened_as_version_3
from tests.support import project_of, solved

CASES = "who,age,town,pet\n" + "\n".join(
    f"p{n},{n % 3 + 1},{'ABC'[n * n // 5 % 3]},{('cat', 'dog')[n // 4 % 2]}" for n in range(30)
)
MOVED = (12.0, -8.0)


def with_view(project, **changes):
    return project.with_analysis(replace(project.analysis, view=changed(project.analysis.view, **changes)))


def figure_of(project, key="map"):
    return next(kind for kind in FIGURES if kind.key == key).figure(solved(project), project.analysis.view)


def key_of(project, label):
    return solved(project).points["columns"].categories.key(label, "The test")


def age_key(project):
    return project.table.columns[1].key


def ordered(project):
    return project.with_table(order_categories(project.table, age_key(project), ["3", "1", "2"]))


def with_legend(project, names, key="map"):
    view = project.analysis.view
    for line in figure_of(project, key).listed:
        if line.name in names:
            view = with_entry_name(view, line.entry, names[line.name])
    return project.with_analysis(replace(project.analysis, view=view))


def legend_of(project, key="map"):
    figure = figure_of(project, key)
    return {figure.legend.get(one.name, one.name) for one in figure.layers if isinstance(one, Markers)}


@pytest.fixture
def project():
    return project_of(CASES, method="mca")


@pytest.fixture
def dragged(project):
    key = key_of(project, "age=2")
    return with_view(project, label_offsets={"map": {key: MOVED}, "stars": {key: (1.0, 1.0)}}, project_on=key)


def assert_is_dragged(project, label="age=2"):
    key = key_of(project, label)
    assert figure_of(project).offsets == {key: MOVED}
    assert figure_of(project, "stars").offsets == {key: (1.0, 1.0)}
    shown = figure_of(with_view(project, show="both"))
    assert any(isinstance(layer, Segments) and layer.dashed for layer in shown.layers)


def test_labels_and_projections_follow_numbers_into_categories_and_back(dragged):
    project = ordered(dragged)
    assert key_of(project, "age=2") != key_of(dragged, "age=2")
    assert_is_dragged(project)
    project = project.with_table(edits.set_column_kind(project.table, [1], numeric=True))
    assert project.analysis.view == dragged.analysis.view


def test_a_label_follows_a_number_that_is_given_a_name(dragged):
    table = rename_category(dragged.table, age_key(dragged), "2", "middle")
    assert_is_dragged(dragged.with_table(table), "age=middle")


def test_labels_follow_through_undo_redo_and_reopening(dragged, tmp_path):
    document = Document(dragged)
    document.change("Order", ordered(dragged))
    document.undo()
    assert_is_dragged(document.project)
    document.redo()
    save_project(document.project, tmp_path / "a.cadesk")
    assert_is_dragged(load_project(tmp_path / "a.cadesk"))


def test_a_label_follows_categories_that_are_coded_together():
    project = project_of(CASES, cross={"rows": ["age", "pet"], "columns": ["town"]})
    before = solved(project).points["rows"].categories
    project = ordered(with_view(project, label_offsets={"map": {before.keys[0]: MOVED}}))
    after = solved(project).points["rows"].categories
    assert figure_of(project).offsets == {after.key(before.labels[0], "The test"): MOVED}


def test_a_text_that_reads_like_a_key_is_left_alone(project):
    key = key_of(project, "age=2")
    project = with_view(
        project, title=key, titles={"scree": key}, legend={key: key}, entry_names={"free": key}
    )
    assert ordered(project).analysis.view == project.analysis.view


def test_a_group_keeps_its_colouring_and_its_name_in_the_legend(project):
    project = with_legend(with_view(project, group_by=age_key(project)), {"2": "Adults"})
    assert {"1", "Adults", "3"} <= legend_of(ordered(project))
    table = rename_category(project.table, age_key(project), "2", "middle")
    assert {"1", "Adults", "3"} <= legend_of(project.with_table(table))


def test_a_renamed_variable_keeps_its_name_in_every_legend(project):
    project = with_legend(project, {"town": "Home"})
    project = project.with_table(edits.rename_columns(project.table, {2: "city", 3: "town"}))
    assert {"age", "Home", "town"} <= legend_of(project)
    assert legend_of(project, "curves") == {"age", "Home", "town"}


def test_an_older_legend_is_kept_and_outlives_renaming(project, tmp_path):
    project = with_view(project, show="both", legend={"town": "Home", "Cases": "People"})
    project = reopened_as_version_3(project, tmp_path)
    project = project.with_table(edits.rename_columns(project.table, {2: "city"}))
    assert {"Home", "People"} <= legend_of(project)
    assert "Village" in legend_of(with_legend(project, {"People": "Village"}))


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_every_entry_of_a_legend_has_a_key_of_its_own(example):
    project = example.project()
    for analysis in project.analyses:
        result = solved(project, analysis)
        for kind in figure_kinds(result):
            layers = kind.figure(result, analysis.view).layers
            named = {(layer.entry, layer.name) for layer in layers if getattr(layer, "name", "")}
            assert len({entry for entry, _ in named if entry}) == len(named)
