import contextlib
import json
import os
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cadesk import InputError
from cadesk.analyses.pipeline import is_up_to_date, resample, solve_fully
from cadesk.figures.catalogue import FIGURES
from cadesk.project import file
from cadesk.project.file import FORMAT_VERSION, load_project, save_project
from tests.support import contents, example, project_of, solved, survey

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def saved(tmp_path):
    save_project(project_of(), tmp_path / "a.cadesk")
    return tmp_path / "a.cadesk"


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_sample_of_every_format_version_opens_whole(version):
    project = load_project(SAMPLES / f"version-{version}.cadesk")
    recorded = json.loads((SAMPLES / f"version-{version}.json").read_text(encoding="utf-8"))
    found = {a.name: solved(project, a).eigenvalues.tolist() for a in project.analyses}
    # Where an iterative fit stops depends a little on the linear algebra library.
    assert found == {name: pytest.approx(values, rel=1e-4) for name, values in recorded.items()}
    first = project.analyses[0]
    assert (first.notes, first.view.flips, first.view.label_offsets) == (
        "Kept <as> typed",
        (0,),
        {"map": {"0": (12.5, -8.0)}},
    )
    assert project.tables[1].columns[-1].texts() == ["1", "2O", "", "4"]


def test_the_fourth_sample_keeps_every_edit_of_its_map():
    project = load_project(SAMPLES / "version-4.cadesk")
    analysis = next(analysis for analysis in project.analyses if analysis.name == "Edited map")
    result = solve_fully(analysis.spec, project.context(analysis))
    figure = FIGURES[0].figure(result, analysis.view)
    layer, at = figure.point(result.points["rows"].categories.key("r1", ""))
    assert (layer.labels[at], layer.ink, layer.shape, layer.typeface.bold) == (
        "First",
        "#c01020",
        "plus",
        True,
    )
    assert figure.point(result.points["rows"].categories.key("r2", "")) is None
    assert figure.x.title == f"Wet ({result.percent[0]:.1f}%)"
    assert (figure.y.ends, figure.legend_place) == (("cheap", "dear"), (0.1, 0.2))
    assert [(one.text, one.tip) for one in figure.annotations] == [("Here", None), ("", (0.2, 0.1))]
    assert [line.name for line in figure.listed] == ["Plots", "a", "b", "Columns", "Paths"]
    assert (analysis.view.width_mm, analysis.view.dpi) == (85, 600)


def test_the_second_sample_keeps_its_bootstrap_orders_and_source():
    project = load_project(SAMPLES / "version-2.cadesk")
    scale = next(analysis for analysis in project.analyses if analysis.name == "Scale")
    assert is_up_to_date(scale.resampled, scale.spec, solved(project, scale))
    assert project.tables[3].columns[0].is_ordered
    assert project.tables[2].columns[-1].is_derived
    assert project.tables[2].source.options == {"separator": ","}


def test_the_third_sample_keeps_its_many_labels():
    labels = load_project(SAMPLES / "version-3.cadesk").tables[4].columns[0]
    assert labels.texts() == [f"case {n}" for n in range(1001)]
    assert np.flatnonzero(labels.is_empty).tolist() == [9]


def test_the_fourth_sample_keeps_its_weights_regions_scores_and_answers():
    project = load_project(SAMPLES / "version-4.cadesk")
    weighted = next(analysis for analysis in project.analyses if analysis.name == "Weighted")
    assert is_up_to_date(weighted.resampled, weighted.spec, solved(project, weighted))
    assert (weighted.spec.weight_kind, len(weighted.resampled.too_rare)) == ("sampling", 1)
    assert list(weighted.score_columns.values()) == ["Axis 1"]
    table = project.tables_by_id[weighted.table]
    assert ([column.name for column in table.marked_columns("weight")], len(table.answered)) == (["w"], 1)


@pytest.mark.parametrize(("stated", "is_kept"), [([], True), ([{"kind": "trend", "degree": 1}], False)])
def test_an_older_monte_carlo_test_of_constraints_shows_as_out_of_date(tmp_path, stated, is_kept):
    def as_version_3(manifest):
        manifest["version"] = 3
        for test in manifest["analyses"][0]["resampled"]["tests"]:
            test["df"] = None
            del test["draws"]

    project = project_of(row_constraints=stated, permutations=19)
    found = resample(project.analysis.spec, project.context(project.analysis), solved(project))
    save_project(project.with_analysis(replace(project.analysis, resampled=found)), tmp_path / "a.cadesk")
    rewrite(tmp_path / "a.cadesk", as_version_3)
    opened = load_project(tmp_path / "a.cadesk").analysis
    assert len(opened.resampled.tests) == len(found.tests)
    assert is_up_to_date(opened.resampled, opened.spec, solved(project)) == is_kept


def rewrite(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["project.json"])
    change(manifest)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (members | {"project.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)


def reopened_as_version_3(project, folder):
    def as_version_3(manifest):
        manifest["version"] = 3
        for entry in (*manifest["tables"], *manifest["analyses"]):
            entry.pop("is_named", None)
            entry.pop("labels_note", None)

    save_project(project, folder / "old.cadesk")
    rewrite(folder / "old.cadesk", as_version_3)
    return load_project(folder / "old.cadesk")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m: m.update(version=99, tables="another shape"), "newer cadesk"),
        (lambda m: m["analyses"][0]["spec"].update(method="future"), "newer cadesk"),
        (lambda m: m["analyses"][0].update(table="t9"), "damaged"),
        (lambda m: m["tables"][0]["columns"][0].update(categories=[]), "damaged"),
    ],
)
def test_too_new_differs_from_damaged(saved, change, message):
    rewrite(saved, change)
    with pytest.raises(InputError, match=message):
        load_project(saved)


def test_an_absurd_size_is_refused_unread(saved, monkeypatch):
    monkeypatch.setattr(file, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more"):
        load_project(saved)


def test_a_damaged_byte_gives_a_message_or_the_same_project(saved):
    data, wanted, random = saved.read_bytes(), contents(load_project(saved)), np.random.default_rng(1)
    for _ in range(300):
        damaged = bytearray(data)
        damaged[random.integers(len(data))] ^= 1 << random.integers(8)
        saved.write_bytes(damaged)
        with contextlib.suppress(InputError):
            assert contents(load_project(saved)) == wanted


def test_a_failed_save_leaves_the_old_file_and_no_litter(saved, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        save_project(example("Odours"), saved)
    assert (saved.read_bytes(), list(saved.parent.iterdir())) == (before, [saved])


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX matters")
def test_saving_follows_a_link_and_keeps_permissions(saved):
    saved.chmod(0o640)
    (link := saved.with_name("link.cadesk")).symlink_to(saved)
    save_project(example("Odours"), link)
    assert (link.is_symlink(), saved.stat().st_mode & 0o777, load_project(saved).tables[0].name) == (
        True,
        0o640,
        "Odours",
    )


@pytest.mark.parametrize("system, is_kept", [("average", False), ("end_point", True)])
def test_weights_that_an_older_version_did_not_use_stay_unused(tmp_path, system, is_kept):
    spec = {"system": system, "dimensions": 2, "component_weights": [{"q1": 3}]}
    project = project_of(survey().to_csv(index=False), method="scaling", **spec)
    assert bool(reopened_as_version_3(project, tmp_path).analysis.spec.component_weights) is is_kept
