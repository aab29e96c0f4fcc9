import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk import InputError
from cadesk.analyses.constraints.equations import EquationError, editable_equation, parse_equation
from cadesk.analyses.constraints.kinds import Equation
from cadesk.analyses.constraints.matrices import parse_matrix
from cadesk.tables.categories import Categories

LABELS = ["A", "C", "E", "Very good", "<=20", 'say "no"', "1990"]
SIDE = Categories(LABELS, LABELS)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("A - 2*C + E = 0", {"A": 1, "C": -2, "E": 1}),
        ("C = (A + E) / 2", {"C": 1, "A": -0.5, "E": -0.5}),
        ("2 Very good = −A", {"Very good": 2, "A": 1}),
        ('"<=20" = "say ""no""" * 3 - “1990”', {"<=20": 1, 'say "no"': -3, "1990": 1}),
    ],
)
def test_equations_are_read(text, terms):
    assert parse_equation(text, SIDE) == Equation(terms)


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("A - Bee = 0", "Bee"),
        ("A * C = 0", "C"),
        ("A / 0 = C", "0"),
        ('A = "C', '"C'),
        ("A = 0,5 C", ","),
        ("__import__(A) = 0", "__import__"),
    ],
)
def test_an_error_points_at_its_place(text, marked):
    with pytest.raises(EquationError) as caught:
        parse_equation(text, SIDE)
    assert text[caught.value.start : caught.value.end] == marked


@given(
    st.dictionaries(
        st.text(min_size=1).map(str.strip).filter(bool), st.floats(-1e9, 1e9).filter(bool), min_size=1
    )
)
def test_any_labels_survive_being_written_and_read(terms):
    side = Categories(list(terms), list(terms))
    assert parse_equation(editable_equation(Equation(terms), side), side) == Equation(terms)


@settings(max_examples=400)
@given(st.text('AC E"“()+-*/=.,019e<'))
def test_any_text_gives_an_equation_or_an_error_within_it(text):
    try:
        assert parse_equation(text, SIDE).terms
    except EquationError as error:
        assert 0 <= error.start <= error.end <= len(text)


def side_of(*labels):
    return Categories(labels, labels)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Semi-skilled - Skilled = 0", {"Semi-skilled": 1, "Skilled": -1}),
        ("Skilled-Semi-skilled=2Don't know", {"Skilled": 1, "Semi-skilled": -1, "Don't know": -2}),
        ("(Semi-skilled + Farm (own))/2 = Skilled", {"Semi-skilled": 0.5, "Farm (own)": 0.5, "Skilled": -1}),
        ("<=20 - 2*21-25 + 26-30 = 0", {"<=20": 1, "21-25": -2, "26-30": 1}),
        ("1990 = 1991", {"1990": 1, "1991": -1}),
        ("Skilled - 1990 * Semi-skilled = 0", {"Skilled": 1, "Semi-skilled": -1990}),
    ],
)
def test_a_label_needs_no_quotes_where_there_is_one_reading(text, terms):
    side = side_of(
        "Semi-skilled", "Skilled", "Don't know", "Farm (own)", "<=20", "21-25", "26-30", "1990", "1991"
    )
    assert parse_equation(text, side) == Equation(terms)


def test_a_stage_keeps_its_equals_sign_and_zero_stays_a_number():
    assert parse_equation("M1=D = 0.25", side_of("M1=D", "M1=E")) == Equation({"M1=D": 1}, 0.25)
    assert parse_equation("A - B = 0", side_of("A", "B", "0")) == Equation({"A": 1, "B": -1})


def test_two_readings_are_refused_and_quotes_settle_them():
    side = side_of("A", "B", "C", "A-B", "A - B")
    with pytest.raises(EquationError, match="“A-B” can be read in two ways") as caught:
        parse_equation("C = A-B", side)
    assert (caught.value.start, caught.value.end) == (4, 7)
    assert parse_equation('C = "A-B"', side) == Equation({"C": 1, "A-B": -1})
    difference = Equation({"A": 1, "B": -1})
    assert parse_equation(editable_equation(difference, side), side) == difference


def test_an_error_after_a_label_without_quotes_points_at_itself():
    with pytest.raises(EquationError, match="no category “Skiled”"):
        parse_equation("Semi-skilled = Skiled", side_of("Semi-skilled", "Skilled"))


def test_a_matrix_goes_by_label_by_position_or_transposed():
    side = SIDE.take([0, 1, 2])
    assert parse_matrix("E\t1\nA\t-1", side, side) == (("E", "A"), ((1,), (-1,)))
    assert (
        parse_matrix("1\n-2\n1", side, side)
        == parse_matrix("1 -2 1", side, side)
        == (("A", "C", "E"), ((1,), (-2,), (1,)))
    )
    with pytest.raises(InputError, match="Line 2: “x”"):
        parse_matrix("1 1\n1 x\n1 1", side, side)
