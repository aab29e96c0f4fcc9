"""Percentages of respondents, wave by wave."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2, chi2_contingency

from cadesk.engine.chance.shares import share_tails
from cadesk.tables.recognition.grids import without_stem
from tests.benchmarks.share_calibration import false_alarms, sample
from tests.support import ca
from tests.trackers import ATTRIBUTES, BRANDS, grid_cross, grid_form, long_cross, long_form, two_waves

WAVES = [answers for answers, _ in two_waves()]


def cells(data, cross):
    return ca(data, cross=cross, change={"by": "Wave"})["changes"]["cells"]


def test_the_test_is_pearsons_for_two_samples_and_mcnemars_for_a_panel():
    before, after = (answers[:, 0, 0] for answers in WAVES)
    samples = [sample(one, np.ones(300)) for one in (before, after)]
    table = [np.bincount(before), np.bincount(after)]
    assert share_tails(*samples, False)[0] == pytest.approx(chi2_contingency(table, correction=False).pvalue)
    mcnemar = (after - before).sum() ** 2 / (after != before).sum()
    assert share_tails(*samples, True)[0] == pytest.approx(chi2.sf(mcnemar, 1))


def test_weights_do_not_raise_false_alarms():
    assert 0.03 < false_alarms((200, 300), 0.7, False, runs=100)[0] < 0.065


def test_a_small_wave_beside_a_large_one_raises_no_false_alarms():
    assert false_alarms((100, 1000), 0.7, False, runs=150)[1] < 0.09


def test_both_layouts_give_the_weighted_percentages_with_those_who_tick_nothing_in_the_base():
    weights = np.random.default_rng(0).uniform(0.3, 2, 300)
    waves = [answers * (np.arange(300) >= 30)[:, None, None] for answers in WAVES]
    wanted = [100 * np.average(answers, axis=0, weights=weights) for answers in waves]
    wide = pd.concat([grid_form(one, BRANDS, ATTRIBUTES, Wave=at, w=weights) for at, one in enumerate(waves)])
    long = pd.concat(
        [long_form(one, BRANDS, ATTRIBUTES, 1 + 300 * at, Wave=at, w=weights) for at, one in enumerate(waves)]
    )
    found = [
        cells(data.reset_index(drop=True), cross(data, weight="w"))
        for data, cross in ((wide, grid_cross), (long, long_cross))
    ]
    for one in found:
        np.testing.assert_allclose(one["percent"], wanted)
        assert one["respondents"] == [300, 300]
    np.testing.assert_allclose(*(np.array(one["p_value"], float) for one in found))


def test_against_groups_of_people_each_group_is_its_own_base():
    data = pd.DataFrame(np.vstack(WAVES)[:, 0, :4], columns=list("abcd"))
    data = data.assign(Wave=np.repeat([1, 2], 300), Age=["mid", "old", "old", "young"] * 150)
    found = cells(data, {"rows": list("abcd"), "rows_as": "ticks", "columns": ["Age"]})
    wanted = [100 * wave.groupby("Age")[list("abcd")].mean().T for _, wave in data.groupby("Wave")]
    np.testing.assert_allclose(found["percent"], wanted)


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["Q5_1 Which is: Cheap", "Q5_2 Which is: Green"], ["Cheap", "Green"]),
        (["Q7a. Which shops? Near", "Q7b. Which shops? Open late"], ["Near", "Open late"]),
        (["B1 Thiamine", "B2 Riboflavin"], ["B1 Thiamine", "B2 Riboflavin"]),
    ],
)
def test_a_shared_question_is_dropped_behind_its_codes(names, short):
    assert without_stem(names) == short
