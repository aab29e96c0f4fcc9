import datetime

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from cadesk import InputError
from cadesk.formats.reading.statistical import spss_and_stata as statistical
from cadesk.formats.reading.statistical.spss_and_stata import read_statistical

DAY = datetime.date(2020, 2, 29)
WRITERS = {
    "plain": pyreadstat.write_sav,
    "rows compressed": lambda *given, **more: pyreadstat.write_sav(*given, row_compress=True, **more),
    "zsav": lambda *given, **more: pyreadstat.write_sav(*given, compress=True, **more),
    "stata": pyreadstat.write_dta,
}


def written(kind, path):
    is_stata = kind == "stata"
    frame = pd.DataFrame(
        {
            "q": [3, 1, 2, 2, 1, "a" if is_stata else 9, 3],
            "size": [0.5, np.nan, -2, 0.5, 7, 1e6, 3],
            "word": ["x", "", "y" * 300, "x", "z", "z", "é"],
            "day": [DAY, DAY, None, None, None, DAY, None],
        }
    )
    missing = {"missing_user_values": {"q": ["a"]}} if is_stata else {"missing_ranges": {"q": [9]}}
    WRITERS[kind](frame, path, variable_value_labels={"q": {1: "low", 2: "mid", 3: "high"}}, **missing)
    return path.read_bytes()


@pytest.mark.parametrize("cells_at_once", [4, 8, 1000])
@pytest.mark.parametrize("kind", WRITERS)
def test_reading_in_runs_of_rows_changes_nothing(kind, cells_at_once, tmp_path, monkeypatch):
    monkeypatch.setattr(statistical, "_CELLS_AT_ONCE", cells_at_once)
    monkeypatch.setattr(statistical, "_ROWS_IN_CACHE", 2)
    q, size, word, day = read_statistical(written(kind, tmp_path / "a"), "a").columns
    assert q.texts() == ["high", "low", "mid", "mid", "low", ".a" if kind == "stata" else "9", "high"]
    assert np.flatnonzero(q.is_empty).tolist() == [5]
    np.testing.assert_array_equal(size.values, [0.5, np.nan, -2, 0.5, 7, 1e6, 3])
    assert word.texts() == ["x", "", "y" * 300, "x", "z", "z", "é"]
    assert day.texts() == ["2020-02-29"] * 2 + [""] * 3 + ["2020-02-29", ""]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_file_cut_short_is_never_read_in_part(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(statistical, "_CELLS_AT_ONCE", 8)
    data = written(kind, tmp_path / "a")
    for lost in range(20, len(data) - 200, 37):
        with pytest.raises(InputError, match="damaged"):
            read_statistical(data[:-lost], "a")
