import numpy as np
import pytest

from cadesk import InputError
from cadesk.analyses.proposals import proposals
from cadesk.tables import texts
from cadesk.tables.editing import reshape, variables
from cadesk.tables.editing.edits import set_column_kind
from tests.support import EXAMPLES, cells, project_of, solved, survey, table, tie

CODES = "a,b,c\n1,1,x\n2,1,y\n2,2,x\n3,2,y\n9,3,y\n1,3,x\n"


def test_constraints_follow_categories_through_every_edit():
    project = project_of(CODES, method="mca", constraints=[tie("a=1", "a=2")], filter={"b": ["1", "2", "3"]})
    key, wanted = project.table.columns[0].key, solved(project).eigenvalues
    for edit in (
        lambda t: variables.rename_category(t, key, "1", "one"),
        lambda t: variables.order_categories(t, key, ["9", "2"]),
        lambda t: variables.rename_category(t, key, "one", "1"),
        lambda t: set_column_kind(t, [0], numeric=True),
        lambda t: set_column_kind(t, [0, 1], numeric=False),
    ):
        project = project.with_table(edit(project.table))
        assert solved(project).eigenvalues == pytest.approx(wanted)


def test_merging_missing_codes_and_bins():
    data = table(CODES)
    key = data.columns[0].key
    assert variables.merge_categories(data, key, ["2", "3"]).columns[0].texts() == [
        "1",
        "2 + 3",
        "2 + 3",
        "2 + 3",
        "9",
        "1",
    ]
    flagged = variables.set_missing(data, key, ["9"], True)
    assert (flagged.columns[0].is_numeric, flagged.columns[0].is_empty.sum(), cells(flagged)) == (
        True,
        1,
        cells(data),
    )
    assert variables.set_missing(flagged, key, ["9"], False).columns[0].numbers.tolist() == [1, 2, 2, 3, 9, 1]
    assert variables.add_binned(flagged, key, [1, 2]).columns[1].texts() == [
        "up to 1",
        "over 1 to 2",
        "over 1 to 2",
        "over 2",
        "",
        "up to 1",
    ]
    assert variables.cut_points(np.arange(1.0, 13), 3, equal_counts=True).tolist() == [4, 8]
    with pytest.raises(InputError, match="already a category"):
        variables.rename_category(data, key, "1", "2")


def test_spellings_are_merged_into_the_commonest():
    data = table("a,b\nyes,x\nYes,y\nYes,x\nno,y\n")
    (note,) = variables.spelling_notes(data, data.columns)
    assert note.fixes[0].mend(data).columns[0].texts() == ["Yes", "Yes", "Yes", "no"]


def test_rankings_from_either_side():
    by_judge = table("judge,x,y,z\nA,1,2,3\nB,3,1,2\n")
    made = reshape.rankings(by_judge, by_judge.data_columns, judges_in_rows=True).table
    assert cells(made) == [["Object", "A", "B"], ["x", "1", "3"], ["y", "2", "1"], ["z", "3", "2"]]
    assert cells(reshape.rankings(made, made.data_columns, judges_in_rows=False).table) == cells(made)
    with pytest.raises(InputError, match=r"Row “A”, column “z”.*not a rank"):
        reshape.rankings(by_judge, by_judge.data_columns, judges_in_rows=False)


def test_event_times_become_states():
    ages = table("who,a,b,c\np,2,3,4\nq,,3,4\nr,2,,4\ns,2,3,\n")
    made = reshape.states(ages, ages.data_columns, "-", "t", range(1, 5), drop_unfinished=True).table
    assert cells(made)[1:] == [list("p-abc"), ["q", "", "", "b", "c"], list("r-aac")]
    assert "“s”" in made.notes[0]
    with pytest.raises(InputError, match="earlier than the event before"):
        reshape.states(ages, ages.data_columns[::-1], "-", "t", range(1, 5), True)


def test_lags_copies_and_ratings():
    data = table("x,y\n1,lo\n2.5,lo/hi\n1,hi\n2,n/a\n")
    assert cells(reshape.lagged(data, data.columns[1:], 2).table)[1:] == [
        ["hi", "lo/hi", "lo", "1"],
        ["n/a", "hi", "lo/hi", "2"],
    ]
    copied = reshape.copies(data, data.columns, 2).table
    assert (cells(copied)[2], cells(copied)[4], copied.notes) == (
        ["2", "3", "lo", "hi"],
        ["2", "2", "n/a", "n/a"],
        (),
    )
    assert "“x=2.5”" in reshape.copies(data, data.columns, 3).table.notes[0]
    rated = table("r1,r2\na,b\nb,b\na,\n")
    assert cells(reshape.probabilities(rated, {"M": list(rated.columns)}).table) == [
        ["M=a", "M=b"],
        ["0.5", "0.5"],
        ["0", "1"],
        ["1", "0"],
    ]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *(
            ((EXAMPLES / f"{name}.csv").read_text(encoding="utf-8"), "Counts")
            for name in ("crime", "odours", "marriage")
        ),
        ((EXAMPLES / "work_values.csv").read_text(encoding="utf-8"), "Matrix of correlations"),
        (survey().to_csv(index=False), "Cases"),
        (survey().replace({"a": "1", "b": "2", "c": "3"}).to_csv(), "Cases"),
        ("a,b,n\nx,u,3\nx,v,1\ny,u,2\n", "Long form"),
        (",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n", "Matrix of distances"),
        (",a,b,c\na,0,3,4\nb,9,0,5\nc,1,2,0\n", "Counts"),
        ("who,a,b\np,-1.5,2\nq,0.5,-3\nr,2,1\n", "Measurements"),
    ],
)
def test_the_kind_of_table_is_proposed(text, kind):
    assert proposals(table(text))[0].kind == kind


def test_the_labels_of_very_many_rows_behave_like_a_list():
    keys = texts.spelled(np.arange(3 * texts.MAX_LISTED) + 5, str)
    assert (keys[0], keys[1:3], list(keys)[-1]) == ("5", ["6", "7"], str(3 * texts.MAX_LISTED + 4))
    assert texts.taken(keys, texts.among(keys, {"7", "7=1", "9"})) == ["7", "9"]
