from dataclasses import replace

import numpy as np
import pytest

from cadesk.formats.reading.reload import describe_reload, reloaded
from cadesk.project.delta import TableDelta
from cadesk.tables.category import Category
from cadesk.tables.editing import edits
from tests.support import cells, table

COUNTS = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"
CASES = "mood,age,town\nlow,30,1\nhigh,99,2\nmid,41,1\nlow,30,2\nrefused,52,1\n"


def row_ids(one):
    return dict(zip(one.row_labels, one.row_ids.tolist(), strict=True))


def all_ids(one):
    return [*one.row_ids, *(c.id for c in one.columns), *(k.id for c in one.columns for k in c.categories)]


def test_ids_follow_labels_and_what_is_gone_is_retired():
    old, fresh = table(COUNTS), table("who,z,w,x\nC,1,2,3\nD,4,5,6\nA,7,8,10\n")
    new = reloaded(old, fresh)
    assert cells(new) == cells(fresh)
    assert [row_ids(new)[label] for label in "AC"] == [row_ids(old)[label] for label in "AC"]
    assert [new.columns[at].id for at in (0, 1, 3)] == [old.columns[at].id for at in (0, 3, 1)]
    assert new.retired == {str(row_ids(old)["B"]): "B", old.columns[2].key: "y"}
    assert min(row_ids(new)["D"], new.columns[2].id) >= old.next_id
    assert len(set(all_ids(new))) == len(all_ids(new))
    assert max(all_ids(new)) < new.next_id
    assert describe_reload(old, new) == "1 row added, 1 row gone, 1 column added and 1 column gone"
    assert cells(TableDelta(old, new).restore(new)) == cells(old)


def test_a_line_that_comes_back_gets_its_id_back():
    old = table(COUNTS)
    back = reloaded(reloaded(old, table(",x,y\nA,1,2\nC,3,5")), table(COUNTS))
    assert (row_ids(back), back.columns[3].id, back.retired) == (row_ids(old), old.columns[3].id, {})


def test_an_unchanged_file_shares_every_column():
    old = table(CASES)
    new = reloaded(old, table(CASES))
    assert (new.columns == old.columns, new.row_ids is old.row_ids) == (True, True)


def test_rows_with_one_label_keep_their_turn():
    old = table(COUNTS.replace("C,", "A,"))
    new = reloaded(old, table(",x,y,z\nB,1,2,3\nA,4,5,6\nA,4,8,9"))
    assert new.row_ids.tolist() == [1, 0, 2]


def test_what_the_user_set_is_kept():
    old = edits.set_column_kind(table(CASES), [2], numeric=False)
    mood, age, _ = old.columns
    high, low, mid, refused = mood.categories
    ordered = (low, mid, high, replace(refused, is_missing=True))
    old = old.with_column(replace(mood, codes=np.array([0, 2, 1, 0, 3]), categories=ordered, is_ordered=True))
    values, ids = np.where(age.values == 99, np.nan, age.values), old.new_ids()
    missing = (Category(next(ids), "99", True),)
    old = old.with_column(
        replace(age, values=values, codes=np.array([-1, 0, -1, -1, -1]), categories=missing), ids
    )
    fresh = table("town,mood,age\n2,refused,99\n3,awful,18\n2,high,99\n1,low,44\n")
    new = reloaded(old, fresh)
    town, mood, age = new.columns
    assert cells(new) == cells(fresh)
    assert (mood.categories[:3], mood.categories[3].label, mood.is_ordered) == (
        (low, high, ordered[3]),
        "awful",
        True,
    )
    assert (mood.is_empty.tolist(), age.is_empty.tolist()) == (
        [True, False, False, False],
        [True, False, True, False],
    )
    assert (town.is_numeric, town.categories[:2]) == (False, old.columns[2].categories)
    assert new.retired[str(mid.id)] == "mid"


@pytest.mark.parametrize("labels", [[], [1], [0, 1]])
def test_the_chosen_label_columns_are_kept(labels):
    new = reloaded(edits.with_label_columns(table(COUNTS), labels), table(COUNTS + "D,9,9,1"))
    assert [at for at, column in enumerate(new.columns) if column.is_label] == labels
    assert new.row_ids[:3].tolist() == [0, 1, 2]


@pytest.mark.parametrize("turns", [1, 2])
@pytest.mark.parametrize("text", [COUNTS, COUNTS.replace("x,y,z", "A,B,C")])
def test_a_transposed_table_stays_so(text, turns):
    old = table(text)
    for _ in range(turns):
        old = edits.transpose(old)
    new = reloaded(reloaded(old, table(text.replace("20", "21"))), table(text))
    assert (cells(new), row_ids(new)) == (cells(old), row_ids(old))
