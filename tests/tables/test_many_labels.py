"""Long lists of labels are held and sorted another way, which must not show."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk.formats.reading.reader import read_text
from cadesk.project.file import load_project, save_project
from cadesk.project.project import Project
from cadesk.tables import category
from cadesk.tables.category import MAX_UNPACKED, Packed
from cadesk.tables.editing import edits, variables
from cadesk.tables.natural_order import natural_key, natural_order
from tests.support import contents

COUNT = MAX_UNPACKED + 200


@pytest.fixture
def table(monkeypatch):
    monkeypatch.setattr(category, "_STEP", 300)
    numbers = np.random.default_rng(0).permutation(COUNT)
    return read_text("id,n\n" + "".join(f"é {n},{n}\n" for n in numbers), "many").table


def test_the_natural_order():
    wanted = ["-3", "2", "10", "1 low", "1.5 mid", "10 high", "a", "a2", "A10", "a10b", "a b", "b 007", "b 8"]
    assert all(natural_key(one) < natural_key(later) for one, later in pairwise(wanted))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.text("aB é019.-", max_size=6)))
def test_sorting_in_bulk_is_sorting_by_the_key(labels):
    assert [labels[at] for at in natural_order(labels)] == sorted(labels, key=natural_key)


def test_many_labels_are_read_in_order(table):
    assert isinstance(table.columns[0].categories, Packed)
    assert [one.label for one in table.columns[0].categories] == [f"é {n}" for n in range(COUNT)]
    assert table.columns[0].texts() == [f"é {n:.0f}" for n in table.columns[1].values]


@pytest.mark.parametrize("position", [0, 1])
@pytest.mark.parametrize("descending", [False, True])
def test_sorting_puts_empty_cells_last(table, position, descending):
    row = np.flatnonzero(table.columns[1].values == 0)
    table = edits.sort_rows(edits.set_cells(table, {position: (row, [""])}), position, descending)
    assert table.columns[1].texts()[:-1] == [str(n) for n in sorted(range(1, COUNT), reverse=descending)]
    assert table.columns[position].text(COUNT - 1) == ""


def test_typing_reuses_a_label_or_adds_one(table):
    column = edits.set_cells(table, {0: (np.arange(2), ["é 1100", "new"])}).columns[0]
    assert (column.texts()[:2], column.codes[0], len(column.categories)) == (
        ["é 1100", "new"],
        1100,
        COUNT + 1,
    )
    assert len({one.id for one in column.categories}) == COUNT + 1


def test_many_labels_are_saved_with_their_ids_and_missing_codes(table, tmp_path):
    table = variables.set_missing(table, table.columns[0].key, ["é 700"], is_missing=True)
    save_project(project := Project().add_table(table), tmp_path / "a.cadesk")
    reopened = load_project(tmp_path / "a.cadesk")
    assert contents(reopened) == contents(project)
    column = reopened.tables[0].columns[0]
    assert [column.text(row) for row in np.flatnonzero(column.is_empty)] == ["é 700"]
