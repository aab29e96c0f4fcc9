import numpy as np
import pytest

from cadesk.formats.reading.reader import read_text
from tests.support import cells, table

NAMES = ["Oslo", "Bern", "Rome", "Riga", "Graz"]
DISTANCES = np.array([[abs(i - j) * 7 + i + j if i != j else 0 for j in range(5)] for i in range(5)])


def triangle(size, is_lower, has_diagonal, filler, corner):
    """The lines of a file, and the cells that it should give. A filler of None makes short lines."""
    lines, wanted = [[*corner, *NAMES[:size]]], [["".join(corner), *NAMES[:size]]]
    for row in range(size):
        kept = [(at < row if is_lower else at > row) or (at == row and has_diagonal) for at in range(size)]
        texts = [str(value) if keep else "" for value, keep in zip(DISTANCES[row], kept, strict=False)]
        wanted.append([NAMES[row], *texts])
        lines.append([NAMES[row], *(text or filler for text in texts if text or filler is not None)])
    return lines, wanted


def joined(lines, separator=","):
    return "".join(separator.join(line) + "\n" for line in lines)


@pytest.mark.parametrize("size", [3, 5])
@pytest.mark.parametrize("is_lower", [True, False])
@pytest.mark.parametrize("has_diagonal", [True, False])
@pytest.mark.parametrize("filler", [None, "", "-", "NA"])
@pytest.mark.parametrize("corner", [[""], ["city"], []])
def test_one_triangle_lands_under_its_names(size, is_lower, has_diagonal, filler, corner):
    lines, wanted = triangle(size, is_lower, has_diagonal, filler, corner)
    for separator in ",\t;" + " " * (filler != "" and corner != [""]):
        read = table(joined(lines, separator))
        assert (cells(read), read.row_labels) == (wanted, NAMES[:size])
        assert all(column.is_numeric for column in read.data_columns)
    assert cells(table("Distances\n\n" + joined(lines) + "\nFrom an atlas\n")) == wanted


@pytest.mark.parametrize("is_lower", [True, False])
@pytest.mark.parametrize("has_diagonal", [True, False])
def test_a_triangle_without_a_header_is_named_by_its_rows(is_lower, has_diagonal):
    lines, wanted = triangle(5, is_lower, has_diagonal, "", [""])
    assert cells(table(joined(lines[1:]))) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (",a,b\nb,5,\nc,3,2", ",a,b,c\na,,,\nb,5,,\nc,3,2,"),
        ("  a b c\nb 5\nc 3 2\nd 4 6 7", ",a,b,c,d\na,,,,\nb,5,,,\nc,3,2,,\nd,4,6,7,"),
        (",b,c\na,5,3\nb,,2", ",a,b,c\na,,5,3\nb,,,2\nc,,,"),
        (",a,b\na\nb,5\nc,3,2", ",a,b,c\na,,,\nb,5,,\nc,3,2,"),
        ("a,b,c\n1\n.5,1\n.3,.2,1", "a,b,c\n1,,\n0.5,1,\n0.3,0.2,1"),
        ("1\n.5 1\n.3 .2 1", ",,\n1,,\n0.5,1,\n0.3,0.2,1"),
        (
            "v,1,2,3\n1. Age,—\n2. Pay,.5,—\n3. Joy,-.3,.2,—",
            "v,1,2,3\n1. Age,,,\n2. Pay,0.5,,\n3. Joy,-0.3,0.2,",
        ),
        (",1,2,3\n1,1,.5,.3\n2,,1,.2\n3,,,1", ",1,2,3\n1,1,0.5,0.3\n2,,1,0.2\n3,,,1"),
        (";a;b;c\na;1\nb;0,5;1\nc;0,3;0,2;1", ",a,b,c\na,1,,\nb,0.5,1,\nc,0.3,0.2,1"),
        ("n,2001,2002,2003\na,,5,6\nb,,,7\nc,,,8", "n,2001,2002,2003\na,,5,6\nb,,,7\nc,,,8"),
        ("n,2001,2002\n1,,1\n2,,", "n,2001,2002\n1,,1\n2,,"),
        # Claims by year of origin and years of delay: stairs, but not a matrix to be shifted.
        ("y,1,2,3\n1,50,30,10\n2,60,20,\n3,70,,", "y,1,2,3\n1,50,30,10\n2,60,20,\n3,70,,"),
    ],
)
def test_triangles_as_programs_and_papers_print_them(text, wanted):
    assert joined(cells(table(text))) == wanted + "\n"


def test_a_leading_zero_among_amounts_is_a_number():
    matrix = table(",a,b,c\na,97,04,06\nb,05,84,37\nc,09,38,87")
    assert (matrix.columns[1].is_numeric, matrix.columns[1].numbers.tolist()) == (True, [97, 5, 9])
    assert table(",x,y\nA,09,1\nB,12,2").columns[1].numbers.tolist() == [9, 12]
    assert table(";x;y\nA;09;1,5\nB;1.200;2").columns[1].numbers.tolist() == [9, 1200]


@pytest.mark.parametrize(
    "text",
    [
        "North,20,5,7\nSouth,5,15,10\nEast,2,8,30",
        "site 1,2,5,9\nsite 2,5,15,10\nsite 3,2,8,30",
        "P,hay,1,2\nQ,hay,3,4\nR,pasture,5,7",
        "r1,yes,north\nr2,no,south\nr3,yes,north",
    ],
)
@pytest.mark.parametrize("title", ["", "A title\n"])
def test_a_file_without_a_header_keeps_its_first_row(text, title):
    reading = read_text(title + text, "test")
    assert reading.table.row_labels == [line.split(",")[0] for line in text.split("\n")]
    assert "No row of column names" in reading.table.notes[-1]


@pytest.mark.parametrize("names", ["1,2,3", "2019,2021,2020", "0,5,10", "2020,2021,2024"])
def test_numbers_that_look_like_names_are_the_header(names):
    assert cells(table(f"dose,{names}\nlow,20,5,7\nhigh,5,15,10"))[0] == ["dose", *names.split(",")]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("s,Year,x,y\nM,2019,1,2\nM,2020,3,4\nF,2019,5,6", ["M / 2019", "M / 2020", "F / 2019"]),
        ("s,wave,x,y\nM,1,1,2\n,2,3,4\nF,1,5,6\n,2,7,8", ["M / 1", "M / 2", "F / 1", "F / 2"]),
        ("Year,s,x,y\n2019,M,1,2\n2019,F,3,4\n2020,M,5,6", ["2019 / M", "2019 / F", "2020 / M"]),
    ],
)
def test_numbers_that_cross_the_labels_are_labels_too(text, labels):
    assert table(text).row_labels == labels


@pytest.mark.parametrize("text", ["a,10,20,30\nb,3,2,5\nc,7,9,4", ",x,y,z\nN,5,1,2\nS,5,3,4\nN,7,5,6"])
def test_what_could_be_read_either_way_says_so(text):
    assert read_text(text, "test").is_doubtful


@pytest.mark.parametrize("answers", [["yes", "no", "NA", ""], ["1", "2", "3", ""], ["01", "02", "10"]])
@pytest.mark.parametrize("naming", [None, "{}", "r{}", "{:03}"])
@pytest.mark.parametrize("seed", range(8))
def test_a_survey_keeps_every_answer(answers, naming, seed):
    rows = np.random.default_rng(seed).choice(answers, (12, 4)).tolist()
    lines = [["q1", "q2", "q3", "q4"], *filter(any, rows)]
    if naming:
        lines = [[naming.format(at) if at else "id", *line] for at, line in enumerate([*lines, [""] * 4])]
    read = table(joined(lines))
    assert (cells(read), len(read.label_columns)) == (lines, bool(naming))


def test_a_survey_with_a_blank_name_or_a_second_header():
    assert cells(table("a,,c\nx,u,p\nx,v,q\ny,u,p"))[:2] == [["a", "", "c"], ["x", "u", "p"]]
    assert "Row 3 of the data repeats" in table("a,b\nx,u\nx,v\na,b\ny,u").notes[0]


def test_a_column_that_holds_its_own_name_is_still_named():
    assert cells(table("Tea,Milk\nTea,\n,Milk\nTea,Milk"))[0] == ["Tea", "Milk"]


def test_a_row_of_units_is_skipped_but_a_row_of_words_with_a_label_is_not():
    read = table("site,depth,mass\n,m,kg\nP,1,2\nQ,3,4")
    assert (read.row_labels, "“m kg”" in read.notes[0]) == (["P", "Q"], True)
    assert table("site,depth,mass\nOak,n/a,n/a\nElm,1,2\nAsh,3,4").row_labels == ["Oak", "Elm", "Ash"]


def test_a_no_break_space_makes_no_new_category():
    assert len(table("a,b\nnot sure,u\nnot\xa0sure,v").columns[0].categories) == 1


def test_a_last_case_with_one_answer_is_no_footnote():
    assert table("Q1,Q2,Q3\nDK,4,\n2,5,\n,1,B\n,3,\n,3,C\nDK,3,B\n2,,D\n,,A").height == 8


def test_a_double_spaced_file_has_no_empty_cases():
    assert table("a,b\nx,p\n,\nx,q\n,\ny,q\n,\ny,p").height == 4
