"""Until someone names an analysis, its name follows its method and constraints."""

import pytest

from cadesk.base.changes import changed
from cadesk.project.document import Document
from cadesk.project.file import load_project, save_project
from cadesk.tables.editing import edits
from cadesk.tables.recognition.row_names import with_chosen_labels
from tests.project.test_file import reopened_as_version_3
from tests.support import example, project_of, table, tie

TIED = project_of(row_constraints=[tie("Mild", "Moderate")]).analysis.spec


def constrained(project):
    return project.with_settings(project.analysis, TIED)


def freed(project):
    return project.with_settings(project.analysis, changed(project.analysis.spec, row_constraints=()))


def named(project, name):
    return project.renamed(project.selected, name)


def reopened(project, folder):
    save_project(project, folder / "a.cadesk")
    return load_project(folder / "a.cadesk")


def test_a_name_follows_the_constraints_and_nothing_else():
    project = project_of()
    smaller = project.with_settings(project.analysis, changed(project.analysis.spec, dimensions=1))
    assert smaller.analysis.name == "Correspondence analysis"
    assert constrained(project).analysis.name == "Mild = Moderate"
    assert freed(constrained(project)).analysis.name == "Correspondence"


@pytest.mark.parametrize("name", ["Mine", "Correspondence"])
def test_a_chosen_name_stays(name):
    assert constrained(named(project_of(), name)).analysis.name == name


def test_neither_confirming_a_name_nor_undoing_a_new_one_fixes_it():
    document = Document(named(project_of(), "Correspondence analysis"))
    document.change("Rename", named(document.project, "Mine"))
    document.undo()
    assert constrained(document.project).analysis.name == "Mild = Moderate"


def test_a_name_still_follows_after_its_categories_were_renamed():
    project = constrained(project_of())
    project = project.with_table(edits.set_cells(project.table, {0: ([1], ["Slight"])}))
    assert freed(project).analysis.name == "Correspondence"


def test_a_duplicate_is_named_as_its_original_is():
    assert constrained(project_of().duplicated()).analysis.name == "Mild = Moderate"
    assert constrained(named(project_of(), "Mine").duplicated()).analysis.name == "Mine (2)"


def test_an_example_is_named_unless_it_goes_by_its_method():
    analyses = example("Eight persons").analyses
    assert [(one.name, one.is_named) for one in analyses[:2]] == [
        ("Principal components", False),
        ("Principal coordinates", True),
    ]


@pytest.mark.parametrize("reopen", [reopened, reopened_as_version_3])
def test_a_file_tells_chosen_names_from_automatic_ones(reopen, tmp_path):
    project = constrained(project_of()).duplicated()
    project = named(project.duplicated(), "Mine").analysed(project.table, "ca")
    assert [(one.name, one.is_named) for one in reopen(project, tmp_path).analyses] == [
        ("Mild = Moderate", False),
        ("Mild = Moderate (2)", False),
        ("Mine", True),
        ("Correspondence", False),
    ]


@pytest.mark.parametrize("reopen", [reopened, reopened_as_version_3])
@pytest.mark.parametrize(
    "text", ["year,a,b\n2001,5%,7\n2002,6,2", "s,t,a,b\nx,u,5%,2\nx,v,3,4\ny,u,5,7\ny,v,1,1"]
)
def test_the_note_on_labels_goes_when_they_turn_into_data(reopen, text, tmp_path):
    read = reopen(project_of().add_table(table(text)), tmp_path).table
    assert read.labels_note in read.notes
    assert with_chosen_labels(read, []).notes == ("Percent signs were dropped: 12% is read as 12.",)
