import numpy as np
import pandas as pd
import pytest

from cadesk import InputError
from cadesk.project.fixes import with_fix
from cadesk.tables.editing import variables
from cadesk.tables.editing.reversing import reversal
from tests.support import cells, project_of, solved_fully, table

ITEMS = table(
    "Name,a,b,c,mood,town,length\nP,1,2,1,Low,Ely,0.1\nQ,5,5,5,High,Ayr,0.3\nR,3,9,4,Medium,Rye,0.7\nS,2,,2,Low,Ely,0.2"
)


def key(name, of=ITEMS):
    return next(column.key for column in of.columns if column.name == name)


def test_an_item_is_mirrored_on_the_scale_of_the_others_and_keeps_its_missing_codes():
    coded = variables.set_missing(ITEMS, key("b"), ["9"], True)
    made = reversal(coded, [key("b")])
    assert [row[2] for row in cells(made.table)] == ["b (reversed)", "4", "1", "9", ""]
    assert made.table.column(key("b")).is_empty.tolist() == [False, False, True, True]
    assert made.remark == "In “b”, 1 is now 5 and 5 is now 1."
    assert cells(reversal(made.table, [key("b")]).table) == cells(coded)


def test_a_measurement_is_mirrored_on_its_own_range():
    assert reversal(ITEMS, [key("length")]).table.column(key("length")).texts() == [
        "0.7",
        "0.5",
        "0.1",
        "0.6",
    ]


def test_categories_turn_their_order_if_they_have_one():
    mood = reversal(ITEMS, [key("mood")]).table.column(key("mood"))
    assert list(mood.levels()[2]) == ["High", "Medium", "Low"]
    assert mood.texts() == ITEMS.column(key("mood")).texts()
    with pytest.raises(InputError, match="“town” have no order to reverse"):
        reversal(ITEMS, [key("town")])


def test_an_item_that_runs_against_its_scale_is_reversed_from_the_note():
    random = np.random.default_rng(0)
    ratings = np.clip(np.rint(3 + random.normal(size=(100, 1)) + 0.7 * random.normal(size=(100, 5))), 1, 5)
    data = pd.DataFrame(ratings, columns=list("abcde")).assign(b=6 - ratings[:, 1])
    project = project_of(data.to_csv(index=False), method="pca")
    (note,) = (note for note in solved_fully(project).notes if note.fixes)
    assert note.text.startswith("“b” runs against the other items")
    project = with_fix(project, note.fixes[0])
    np.testing.assert_array_equal(project.table.matrix(project.table.data_columns), ratings)
    assert not [note for note in solved_fully(project).notes if note.fixes]
