import pytest
from hypothesis import given
from hypothesis import strategies as st

from cadesk.base.messages import InputError
from cadesk.tables.numbers import parse_number
from cadesk.ui.editor.arithmetic import worked_out
from tests.support import project_of

SMALL = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("=30+25", "55"),
        (" = 30 + 25 ", "55"),
        ("+30+25", "55"),
        ("=2+3*4", "14"),
        ("=(2+3)*4", "20"),
        ("=10-4-3", "3"),
        ("=24/4/2", "3"),
        ("=3*-2", "-6"),
        ("=--3", "3"),
        ("=2^3^2", "64"),
        ("=-2^2", "4"),
        ("=2^-1", "0.5"),
        ("=9^0.5", "3"),
        ("=200*15%", "30"),
        ("=0,5+1.25", "1.75"),
        ("=1e3+1E-1", "1000.1"),
        ("=0.1+0.2-0.3", "0"),
        ("=1/3", "0.333333333333333"),
        ("=1/3*3", "1"),
        ("=0*-1", "0"),
        ("=6×7−4÷2", "40"),
        ("=007", "7"),
    ],
)
def test_the_answers_are_a_spreadsheets(formula, answer):
    assert worked_out(formula) == answer


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("=", "a number is missing"),
        ("=30+", "a number is missing"),
        ("=(30+25", "a bracket is not closed"),
        ("=30+25)", r"“\)” is out of place"),
        ("=30 25", "“25” is out of place"),
        ("=2**3", r"“\*” is out of place"),
        ("=1/(2-2)", "divides by zero"),
        ("=0^-1", "divides by zero"),
        ("=(-8)^0.5", "that power has no value"),
        ("=10^400", "too large"),
        ("=9^9^9^9^9^9^9^9^9", "too large"),
        ("=1,234+1", "may mean 1234 or 1.234"),
        ("=1.2.3", "“1.2.3” is not a number"),
        ("=B2+1", "“B2” is not a number.*references to cells"),
        ("=SUM(1;2)", "“SUM” is not a number.*without functions"),
        ("=" + "(" * 2000 + "1", "too many brackets"),
    ],
    ids=lambda text: text[:20],
)
def test_a_formula_with_no_answer_says_why(formula, reason):
    with pytest.raises(InputError, match=reason):
        worked_out(formula)


@given(st.text("0123456789+-*/^%().,e ", max_size=12))
def test_any_formula_gives_a_number_or_a_message(text):
    try:
        answer = worked_out(f"={text}")
    except InputError as error:
        assert "could not be worked out" in error.message
    else:
        assert parse_number(answer) == float(answer)


@pytest.mark.parametrize("typed", ["=30+25", "+30+25"])
def test_a_typed_sum_is_entered_as_its_answer_in_one_step(start, typed):
    user = start(project_of(SMALL))
    user.cell(1, 1)
    user.type(f"{typed}\n")
    assert (user.cells[1][1], user.session.is_current) == ("55", True)
    user.press("Ctrl+Z")
    assert user.cells[1][1] == "20"


def test_a_faulty_formula_stays_to_be_mended(start):
    user = start(project_of(SMALL))
    user.cell(1, 1)
    user.type("=(30+25\n")
    assert user.cells[1][1] == "=(30+25"
    assert user.message == "“=(30+25” could not be worked out: a bracket is not closed."
    user.press("Up", "F2")
    user.type(")\n")
    assert (user.cells[1][1], user.message) == ("55", "")


def test_names_labels_and_categories_are_never_worked_out(start):
    user = start(project_of("id,age,pet\nA,old,cat\nB,young,dog\nC,old,dog\nD,young,cat\n", method="mca"))
    for row, column in ((0, 1), (1, 0), (1, 1), (1, 3)):
        user.cell(row, column)
        user.type("=60+5\n")
    assert user.cells[:2] == [["id", "=60+5", "pet", ""], ["=60+5", "=60+5", "cat", "65"]]
