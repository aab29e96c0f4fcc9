"""Whatever a reader is given, it answers with something usable or with an InputError."""

import io
import json
import math
import os
import sys
import tracemalloc
import zipfile
from contextlib import suppress
from functools import cache

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk import InputError
from cadesk.analyses.constraints.equations import EquationError, parse_equation, write_equation
from cadesk.formats.reading.reader import DETECT, read_table
from cadesk.formats.reading.source import ReadOptions
from cadesk.project.file import load_project, save_project
from cadesk.project.project import Project
from cadesk.tables.categories import Categories
from tests.support import COLUMN_FIVE, HEALTH_CSV, cells, contents, project_of, solved

# Three times the profile's number, so that a longer profile searches longer here too.
thorough = settings(max_examples=3 * settings().max_examples)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


ANY_BYTES = st.binary(max_size=4)


@st.composite
def spliced(draw, data, pieces=ANY_BYTES):
    """The bytes with a few stretches overwritten, cut out or added."""
    random, data = draw(st.randoms(use_true_random=True)), bytearray(data)
    for piece in draw(st.lists(pieces, min_size=1, max_size=3)):
        at = random.randint(0, len(data))
        data[at : at + random.choice([len(piece), len(piece), 0, 1, 9])] = piece
    return bytes(data)


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def assert_survives_saving(project, folder):
    save_project(project, folder / "again.cadesk")
    assert contents(load_project(folder / "again.cadesk")) == contents(project)


@cache
def sample_project(folder):
    save_project(project_of(**COLUMN_FIVE), folder / "sample.cadesk")
    return (folder / "sample.cadesk").read_bytes()


def check_project(data, folder):
    (folder / "fuzzed.cadesk").write_bytes(data)
    try:
        project = load_project(folder / "fuzzed.cadesk")
    except InputError as error:
        assert "fuzzed.cadesk" in error.message
        return None
    assert_survives_saving(project, folder)
    grown = project.duplicated().duplicated()
    ids = [item.id for item in (*grown.tables, *grown.analyses)]
    assert len(set(ids)) == len(ids)
    for analysis in project.analyses:
        with suppress(InputError):
            solved(project, analysis)
    return project


@thorough
@given(st.data())
def test_a_project_with_damaged_bytes_is_refused_or_unchanged(folder, data):
    project = check_project(data.draw(spliced(sample_project(folder))), folder)
    assert project is None or contents(project) == contents(load_project(folder / "sample.cadesk"))


ARRAY_PIECES = st.sampled_from([*(bytes([c]) for c in b"(){}'\",\n\0\xff\x7f9-"), b"|O", b">i8", b"<f2"])


@thorough
@given(st.data())
def test_a_project_with_a_sound_zip_and_a_damaged_array(folder, data):
    members = unzipped(sample_project(folder))
    name = data.draw(st.sampled_from([name for name in members if name.endswith(".npy")]))
    check_project(zipped(members | {name: data.draw(spliced(members[name], ARRAY_PIECES))}), folder)


ODD_VALUES = st.sampled_from(
    [None, True, False, 0, 1, 2, -1, 5, 2**63, 1e308, "", "0", "t1", "a2", "../x", "\0", [], {}, [[]], ["0"]]
)


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


@thorough
@given(st.randoms(use_true_random=True), ODD_VALUES)
def test_a_project_with_any_value_changed(folder, random, value):
    members = unzipped(sample_project(folder))
    manifest = json.loads(members["project.json"])
    holder, key = random.choice(list(places(manifest)))
    alike = [node[at] for node, at in places(manifest) if type(node[at]) is type(holder[key])]
    holder[key] = random.choice([value, json.loads(json.dumps(random.choice(alike)))])
    if random.random() < 0.1:
        del holder[key]
    check_project(zipped(members | {"project.json": json.dumps(manifest)}), folder)


def test_a_counter_that_would_repeat_an_id_is_damage(folder):
    members = unzipped(sample_project(folder))
    manifest = json.loads(members["project.json"]) | {"next_id": 2}
    assert check_project(zipped(members | {"project.json": json.dumps(manifest)}), folder) is None


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_a_member_that_understates_its_size_is_not_unpacked(folder, method):
    size = 10_000_000
    with zipfile.ZipFile(folder / "false.cadesk", "w", method) as archive:
        archive.writestr("project.json", bytes(size))
        archive.getinfo("project.json").file_size = 100
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="damaged"):
            load_project(folder / "false.cadesk")
        assert tracemalloc.get_traced_memory()[1] < size / 10
    finally:
        tracemalloc.stop()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, a file's name is always Unicode")
def test_a_table_from_a_file_named_in_a_legacy_encoding_can_be_saved(folder):
    (path := folder / os.fsdecode(b"caf\xe9.csv")).write_text(HEALTH_CSV, encoding="utf-8")
    assert_survives_saving(Project().add_table(read_table(path).table), folder)


def check_table(data, folder, options=DETECT):
    (folder / "fuzzed").write_bytes(data)
    try:
        table = read_table(folder / "fuzzed", options).table
    except InputError as error:
        assert "fuzzed" in error.message
        return
    assert len(cells(table)) == 1 + table.height
    assert_survives_saving(Project().add_table(table), folder)


TEXT_PIECES = st.sampled_from(
    [
        *",;\t| \"'\n\r\0\ufeff%-.é中a01",
        "\n",
        "\r\n",
        "1,5",
        "1.200",
        "1e999",
        "nan",
        "NA",
        "sep=",
        "²",
        "Total",
    ]
)
READ_OPTIONS = st.just(ReadOptions()) | st.builds(
    ReadOptions,
    cell_range=st.sampled_from([None, None, "A1:B2", "B2:A1", "C9:ZZ99", "x"]),
    encoding=st.sampled_from([None, None, "utf-8", "utf-16", "cp1252", "no such"]),
    separator=st.sampled_from([None, ",", " ", "\t", '"', "\n", "ab"]),
    decimal=st.sampled_from([None, ".", ","]),
    header_row=st.none() | st.integers(0, 9),
    label_columns=st.none() | st.integers(0, 9),
)


@thorough
@given(
    st.binary(max_size=40)
    | spliced(HEALTH_CSV.encode(), TEXT_PIECES.map(str.encode))
    | st.builds(
        str.encode, st.lists(TEXT_PIECES, max_size=30).map("".join), st.sampled_from(["utf-8", "utf-16"])
    ),
    READ_OPTIONS,
)
def test_any_text_as_a_table(folder, data, options):
    check_table(data, folder, options)


@cache
def sample_workbook():
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("B1:C1", "Both")
        for at, line in enumerate([["", "x", "y"], ["a", 1, 2], ["b", 3, "=1+3"]], 1):
            sheet.write_row(at, 0, line)
    return stream.getvalue()


@given(st.data())
def test_a_damaged_workbook(folder, data):
    members = unzipped(sample_workbook())
    name = data.draw(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml"]))
    pieces = st.sampled_from([b"9", b"0", b"Z", b"<", b'"', b"-", b"\xff", b""])
    check_table(zipped(members | {name: data.draw(spliced(members[name], pieces))}), folder)
    check_table(data.draw(spliced(sample_workbook())), folder)


LABELS = ["A", "B", "Very good", "1990", 'say "no"', "e1"]
WORDS = st.sampled_from([*'AB+-−*×/()="“”., 012', "Very good", '"1990"', "e1", "1e308", "1e-320", "(" * 40])
SUMS = st.recursive(
    st.sampled_from(
        ["A", "B", "Very good", '"1990"', '"say ""no"""', "e1", "0", "2", ".5", "1e308", "1e-320"]
    ),
    lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from([*"++--*/", ""]), inner),
    max_leaves=6,
)


@thorough
@given(
    st.text(max_size=20) | st.lists(WORDS, max_size=12).map("".join) | st.builds("{} = {}".format, SUMS, SUMS)
)
def test_any_equation_is_read_and_written_back_or_its_fault_is_marked(text):
    side = Categories(LABELS, LABELS)
    try:
        equation = parse_equation(text, side)
    except EquationError as error:
        assert 0 <= error.start <= error.end <= len(text)
        return
    assert all(map(math.isfinite, [equation.value, *equation.terms.values()]))
    assert parse_equation(write_equation(equation, str), side) == equation
