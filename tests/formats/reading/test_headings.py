import numpy as np
import pytest

from cadesk import InputError
from cadesk.formats.reading.reader import read_table, read_text
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.delimited import write_rows
from tests.formats.reading.ways_in import (
    answered,
    as_text,
    assert_inertias,
    assert_variances,
    by_proposal,
    by_spec,
    labels_of,
    questions_of,
    result_of,
)
from tests.support import cells, survey, table

ANSWERS = survey(cases=30, variables=3).to_numpy().tolist()
NAMES = ["Q1", "Q2", "Q3"]
WORDING = ["How was the food?", "How was the room?", "Would you come again?"]
IMPORT_IDS = [f'{{"ImportId":"QID{at}"}}' for at in range(3)]
COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11]])
TOWNS = ["Aberdeen", "Bath", "Cork", "Derby"]
BODY = [[town, *row] for town, row in zip(TOWNS, COUNTS, strict=True)]


@pytest.mark.parametrize("extra", [[WORDING], [WORDING, IMPORT_IDS], [["Food", "Room", "Again"], IMPORT_IDS]])
@pytest.mark.parametrize("codes", [{}, {"a": "1", "b": "2", "c": "3"}])
def test_the_wording_under_the_names_becomes_their_labels(extra, codes):
    answers = [[codes.get(text, text) for text in row] for row in ANSWERS]
    read = table(write_rows([NAMES, *extra, *answers], ","))
    assert cells(read) == [NAMES, *answers]
    assert [column.description for column in read.columns] == extra[0]


def test_surveymonkey_names_a_question_once_over_its_items():
    heading = [
        ["Respondent ID", "Age", "Rate the hotel", "", "Drinks", ""],
        ["", "Response", "Food", "Room", "Tea", "Milk"],
    ]
    rows = [
        [str(9100 + 7 * at), *row, "Tea" * (at % 2), "Milk" * (at % 3 > 0)] for at, row in enumerate(ANSWERS)
    ]
    names = [
        "Respondent ID",
        "Age",
        "Rate the hotel / Food",
        "Rate the hotel / Room",
        "Drinks / Tea",
        "Drinks / Milk",
    ]
    assert cells(table(write_rows([*heading, *rows], ","))) == [names, *rows]


@pytest.mark.parametrize("word", ["Response", "Vastaus"])
def test_surveymonkeys_second_row_is_no_case(word):
    rows = [[str(9100 + 7 * at), *row] for at, row in enumerate(ANSWERS)]
    assert cells(table(as_text([["ID", *NAMES], ["", word, word, word], *rows]))) == [["ID", *NAMES], *rows]


def test_an_odd_first_case_stays_and_is_asked_about():
    project = by_spec(table(as_text([NAMES, ["Food", "Room", "Again"], *ANSWERS])), "mca")
    assert (project.table.height, "second row of headings" in questions_of(project)[0].text) == (31, True)
    plain = result_of(by_spec(table(as_text([NAMES, *ANSWERS])), "mca"))
    np.testing.assert_allclose(result_of(answered(project, "Leave it out")).eigenvalues, plain.eigenvalues)


def test_the_rows_to_skip_can_be_stated():
    text = as_text([NAMES, WORDING, *ANSWERS])
    heights = [read_text(text, "t", ReadOptions(skip_rows=count)).table.height for count in (0, 2)]
    assert heights == [31, 29]
    with pytest.raises(InputError, match="From 0 to 31 rows"):
        read_text(text, "t", ReadOptions(skip_rows=-1))


@pytest.mark.parametrize(
    "numbers", ["1,2,3,4", ",1,2,3", "A,1,2,3", "0,1,2,3", "(1),(2),(3),(4)", ",(1),(2),(3)", "-1,-2,-3,-4"]
)
def test_the_row_that_numbers_the_columns_is_no_data(numbers):
    read = table(f"Town,x,y,z\n{numbers}\n{as_text(BODY)}")
    assert read.row_labels == TOWNS
    assert_inertias(by_spec(read), COUNTS)


@pytest.mark.parametrize(
    "text",
    [
        "t,x,y,z\nElm,1,2,3\nOak,4,1,1\nAsh,2,2,7\nFir,3,1,2",
        "t,x,y,z\nA,1,2,3\nB,4,1,1\nC,2,2,7\nD,3,1,2",
        "id,x,y,z\n1,2,3,4\n2,4,1,1\n3,2,2,7\n4,3,1,2",
        "w,x,y,z\n1,2,3,4\n2,4,1,3\n1,3,2,4\n4,3,1,2",
    ],
)
def test_a_first_row_that_happens_to_count_up_is_data(text):
    assert table(text).height == 4


@pytest.mark.parametrize(
    "names", [["31.3.2020", "30.6.2020", "30.9.2020"], ["2018", "2019", "2020"], list("xyz")]
)
@pytest.mark.parametrize("corners", [("", ""), ("Town", ""), ("", "Town")])
def test_the_names_under_one_repeated_heading_are_kept(names, corners):
    read = table(as_text([[corners[0], "Date", "Date", "Date"], [corners[1], *names], *BODY], ";"))
    assert [column.name for column in read.data_columns] == names
    assert_inertias(by_spec(read), COUNTS)


def crosstab(counts, names, labels, statistics):
    """The cells of SPSS's Crosstabs output."""
    whole = np.column_stack([counts, counts.sum(axis=1)])
    whole = np.vstack([whole, whole.sum(axis=0)])
    corner = [""] * (3 if statistics else 2)
    rows = [
        ["town * vote Crosstabulation"],
        [*corner, "vote", *[""] * (len(names) - 1), "Total"],
        [*corner, *names, ""],
    ]
    for at, line in enumerate(whole):
        stub = ["Total", ""] if at == len(labels) else ["" if at else "town", labels[at]]
        rows.append([*stub, *(["Count"] if statistics else []), *line])
        shares = [f"{100 * count / line[-1]:.1f}" for count in line]
        rows += [["", "", name, *(share + "%" * ("%" in name) for share in shares)] for name in statistics]
    return as_text(rows, "\t")


@pytest.mark.parametrize("names", [["Yes", "No"], ["Left", "Centre", "Right"], ["1", "2", "3"]])
@pytest.mark.parametrize("labels", [TOWNS, ["1", "2", "3", "4"]])
@pytest.mark.parametrize("statistics", [[], ["% within town"], ["Expected Count", "% of Total", "Residual"]])
def test_a_crosstab_of_spss_gives_its_counts(names, labels, statistics):
    counts = COUNTS[:, : len(names)]
    read = table(crosstab(counts, names, labels, statistics))
    for project in (by_spec(read), by_proposal(read)):
        assert_inertias(project, counts)
        assert (labels_of(project, "rows"), labels_of(project, "columns")) == (labels, names)
        assert questions_of(project) == []


def test_a_crosstab_is_found_amid_the_other_output():
    before = (
        "Case Processing Summary\n\tN\tPercent\tN\tPercent\tN\tPercent\ntown\t250\t100%\t0\t0%\t250\t100%\n\n"
    )
    after = "\nChi-Square Tests\n\tValue\tdf\tSig.\nPearson\t93.1\t6\t.000\n"
    assert_inertias(by_spec(table(before + crosstab(COUNTS, list("xyz"), TOWNS, []) + after)), COUNTS)


def test_columns_are_numbered_over_a_code_and_a_name():
    rows = [[11 + at, *row] for at, row in enumerate(BODY)]
    assert_inertias(by_spec(table(as_text([["Code", "Town", *"xyz"], range(1, 6), *rows]))), COUNTS)


@pytest.mark.parametrize("separator", ["\t", " ", "   "])
@pytest.mark.parametrize("is_square", [True, False])
def test_a_phylip_matrix_starts_with_its_size(separator, is_square):
    places = np.array([0, 3, 7, 12])
    distances = np.abs(places[:, None] - places)
    rows = [[town, *distances[at, : 4 if is_square else at]] for at, town in enumerate(TOWNS)]
    project = by_spec(table("   4\n" + as_text(rows, separator)), "mds")
    assert labels_of(project, "rows") == TOWNS
    np.testing.assert_allclose(result_of(project).eigenvalues, [places.var()])


@pytest.mark.parametrize("mark", ["NA", "NaN", "nan", "<NA>", "N/A", "."])
def test_marks_for_missing_measurements_count_as_empty(mark):
    values = np.round(np.random.default_rng(1).normal(size=(12, 3)), 2)
    rows = [[f"s{at}", mark if at < 7 else row[0], *row[1:]] for at, row in enumerate(values)]
    read = table(as_text([["", "x", "y", "z"], *rows]))
    assert read.columns[1].text(0) == mark
    assert_variances(by_spec(read, "pca"), values[7:])


def test_na_among_words_is_still_a_category():
    assert not table("region,q\nNA,a\nEU,b\nNA,a\nNA,b").columns[0].is_empty.any()


def test_a_column_that_differs_only_by_rounding_is_constant():
    rows = [[*row, 0.1 + 0.2 if at % 2 else 0.3] for at, row in enumerate(COUNTS + 0.5)]
    assert_variances(by_spec(table(as_text([list("wxyz"), *rows])), "pca"), COUNTS)


def test_section_codes_stay_apart_but_decimals_do_not():
    codes, amounts = table("k,code,size\na,1.1,1.5\nb,1.10,1.50\nc,1.2,2\nd,1.1,2.0").data_columns
    assert (codes.texts(), codes.level_count) == (["1.1", "1.10", "1.2", "1.1"], 3)
    assert (amounts.numbers.tolist(), amounts.level_count) == ([1.5, 1.5, 2, 2], 2)


def test_an_accent_stored_in_two_ways_is_one():
    read = table("drink,q\nCaf\u00e9,a\nCafe\u0301,b\nTea,a\nTea,b")
    assert read.columns[0].packed.labels == ("Caf\u00e9", "Tea")
    assert by_spec(read, "mca", excluded_categories=["drink=Cafe\u0301"]).analysis.spec.excluded_categories


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Meadows\r\n(I10,5(I5,F5.0))\r\n5\r\n  1  3  2.0\r\n", "Canoco"),
        (b"Meadows\n(I2,1X,12F3.0)                    12\n 1  3  2\n", "Canoco"),
        (b"\xc1\xe2\xc3\xc9" * 10 + b"ASCII SPSS PORT FILE" + b" " * 200, r"\.por"),
        (bytes(12) + b"\xc2\xea\x81\x60\xb3\x14", "SAS"),
        (b"\x1f\x8b\x08\x00", "compressed"),
        (b'{"id": null, "format": "Biological Observation Matrix"}', "BIOM"),
        (b"PK\x03\x04", "damaged"),
        (b"a,b\n1,2\n3," + b"x" * 200_000 + b"\n", "Line 3 has a field of over 131,072 characters"),
        (b'a,b\n1,"2\n' + b"3,4\n" * 50_000, "Line 2 opens a quotation mark"),
    ],
    ids=range(9),
)
def test_what_is_not_read_is_named(data, message, tmp_path):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "a.txt")
