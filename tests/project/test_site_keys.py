"""The keys for sites outlive saving, renaming and sorting."""

from dataclasses import replace

import numpy as np
import pytest

from cadesk.analyses.pipeline import is_up_to_date, resample
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.project.file import load_project, save_project
from cadesk.project.fixes import with_fix
from cadesk.results.parts.fitted_variables import FittedVariables
from cadesk.tables.editing import edits
from tests.support import contents, example, solved

MEADOW = example("Meadow survey (synthetic)")
DETRENDED, SELECTED = MEADOW.analyses[1:3]
PLANTS, PLOTS = MEADOW.tables


def test_every_key_is_saved(tmp_path):
    spec = changed(DETRENDED.spec, min_occurrences=3, downweight_rare=True, permute="transect")
    project = MEADOW.with_analysis(
        replace(DETRENDED, spec=spec, view=changed(DETRENDED.view, seriation="heat"))
    )
    save_project(project, tmp_path / "a.cadesk")
    assert contents(load_project(tmp_path / "a.cadesk")) == contents(project)


def test_overlaid_variables_and_blocks_follow_a_renaming():
    project = MEADOW.with_table(edits.rename_columns(PLOTS, {1: "Wetness", 7: "Field"})).renamed(
        PLOTS.id, "Soil"
    )
    assert solved(project, DETRENDED).required(FittedVariables).labels[0] == "Wetness"
    assert solved(project, SELECTED).eigenvalues == pytest.approx(solved(MEADOW, SELECTED).eigenvalues)


def test_a_deleted_overlaid_variable_is_named_and_can_be_given_up():
    project = replace(MEADOW.with_table(edits.delete_columns(PLOTS, [1])), selected=DETRENDED.id)
    with pytest.raises(InputError, match="“Moisture” has been deleted") as refusal:
        solved(project)
    assert solved(with_fix(project, refusal.value.fixes[-1])).axis_count == 4


@pytest.mark.parametrize(("permute", "outlives_sorting"), [("freely", True), ("series", False)])
def test_stored_tests_go_out_of_date_with_the_layout_of_the_sites(permute, outlives_sorting):
    spec = changed(SELECTED.spec, select_covariates=False, permutations=19, permute=permute)
    analysis = replace(SELECTED, spec=spec)
    found = resample(spec, MEADOW.context(analysis), solved(MEADOW, analysis))

    def holds_after(table):
        return is_up_to_date(found, spec, solved(MEADOW.with_table(table), analysis))

    assert holds_after(edits.sort_rows(PLOTS, 1))
    assert holds_after(edits.sort_rows(PLANTS, 3)) == outlives_sorting
    meadows = PLOTS.columns[-1]
    assert not holds_after(PLOTS.with_column(replace(meadows, codes=np.roll(meadows.codes, 1))))
