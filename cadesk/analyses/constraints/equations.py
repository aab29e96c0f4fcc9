"""Reading and writing equations such as  A - 2*C + "Don't know" = 0.  They are parsed, never evaluated."""

import math
import re
from collections.abc import Callable
from contextlib import suppress

from cadesk.analyses.constraints.equation_tokens import NAME, NUMBER, EquationError, Token, readings
from cadesk.analyses.constraints.kinds import Equation
from cadesk.base.messages import InputError, quoted
from cadesk.tables.categories import Categories
from cadesk.tables.numbers import format_number

__all__ = ["EquationError", "editable_equation", "parse_equation", "write_equation", "write_label"]

MAX_NESTING = 30

# A linear expression: coefficients by category key, with the constant under None.
_Linear = dict[str | None, float]


def _in_quotes(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'


def write_label(label: str) -> str:
    return label if re.fullmatch(NAME, label) else _in_quotes(label)


def write_equation(
    equation: Equation, label_of: Callable[[str], str], spelled: Callable[[str], str] = write_label
) -> str:
    text = ""
    for key, coefficient in equation.terms.items():
        factor = "" if abs(coefficient) == 1 else f"{format_number(abs(coefficient))}*"
        text += f" {'-' if coefficient < 0 else '+'} {factor}{spelled(label_of(key))}"
    return f"{text.removeprefix(' + ').strip()} = {format_number(equation.value)}"


def editable_equation(equation: Equation, categories: Categories) -> str:
    """A text that reads back as this equation, even where “A - B” is a label too."""
    text = write_equation(equation, categories.label)
    with suppress(EquationError):
        parse_equation(text, categories)
        return text
    return write_equation(equation, categories.label, _in_quotes)


def parse_equation(text: str, categories: Categories) -> Equation:
    """A label needs no quotes where only one reading of the whole equation makes sense."""
    found: list[tuple[Equation, list[Token]]] = []
    errors = []
    for tokens in readings(text, categories.labels):
        try:
            found.append((_equation(tokens, text, categories), tokens))
        except EquationError as error:
            errors.append(error)
    if not found:
        raise max(errors, key=lambda error: error.start)  # of the reading that got furthest
    least = min(_strain(*reading) for reading in found)
    (equation, tokens), *others = (reading for reading in found if _strain(*reading) == least)
    for other, other_tokens in others:
        if other != equation:
            raise _ambiguity(tokens, other_tokens)
    return equation


def _strain(equation: Equation, tokens: list[Token]) -> tuple[bool, bool]:
    """Scores seldom equal a constant, so 21-25 is rather a label than −4. But a 2 is rather a number."""
    takes_number = any(token.is_bare and re.fullmatch(NUMBER, token.text) for token in tokens)
    return bool(equation.value), takes_number


def _ambiguity(first: list[Token], second: list[Token]) -> EquationError:
    doubtful = (token for token in set(first) ^ set(second) if token.is_bare)
    label = min(doubtful, key=lambda token: (token.start, -token.end))
    return label.error(
        f"{quoted(label.text)} can be read in two ways. Put it in quotes if it is one category, "
        "or else put the other labels in quotes."
    )


def _equation(tokens: list[Token], text: str, categories: Categories) -> Equation:
    if tokens[-1].kind == "fault":
        raise tokens[-1].error(tokens[-1].text)
    parser = _Parser(tokens, categories)
    left = parser.sum(0)
    parser.expect("=", "An equation needs “=” here, or + or - between two terms.")
    balance = _combine(left, parser.sum(0), -1)
    parser.expect("end", "The equation should end here, or go on with + or -.")
    if not all(map(math.isfinite, balance.values())):
        raise EquationError("A number is too large.", 0, len(text))
    terms = {key: value for key, value in balance.items() if key is not None and value}
    if not terms:
        raise EquationError(
            "No category is left in this equation. Put labels that are numbers in quotes.", 0, len(text)
        )
    return Equation(terms, -balance.get(None, 0.0) + 0.0)  # adding zero turns −0 into 0


def _combine(first: _Linear, second: _Linear, factor: float) -> _Linear:
    return {key: first.get(key, 0.0) + factor * second.get(key, 0.0) for key in first | second}


class _Parser:
    def __init__(self, tokens: list[Token], categories: Categories) -> None:
        self._tokens = tokens[::-1]
        self._categories = categories

    def _take(self, *kinds: str) -> Token | None:
        return self._tokens.pop() if self._tokens[-1].kind in kinds else None

    def expect(self, kind: str, message: str) -> None:
        if not self._take(kind):
            raise self._tokens[-1].error(message)

    def sum(self, depth: int) -> _Linear:
        total: _Linear = {}
        sign = self._take("+", "-")
        while True:
            total = _combine(total, self._product(depth), -1 if sign and sign.kind == "-" else 1)
            sign = self._take("+", "-")
            if not sign:
                return total

    def _product(self, depth: int) -> _Linear:
        product = self._factor(depth)
        while True:
            operator = self._take("*", "/")
            # "2 C" and "2(A + B)" multiply, as on paper.
            if not operator and not (set(product) == {None} and self._tokens[-1].kind in ("name", "(")):
                return product
            at = self._tokens[-1]
            factor = self._factor(depth)
            if operator and operator.kind == "/":
                if set(factor) != {None} or not factor[None]:
                    raise at.error("Divide only by a number other than zero.")
                factor = {None: 1 / factor[None]}
            if set(factor) != {None}:
                product, factor = factor, product
            if set(factor) != {None}:
                raise at.error("Two categories cannot be multiplied.")
            product = _combine({}, product, factor[None])

    def _factor(self, depth: int) -> _Linear:
        if token := self._take("number"):
            return {None: float(token.text)}
        if token := self._take("name"):
            if not self._categories.has_label(token.text):
                raise token.error(f"There is no category {quoted(token.text)}.")
            try:
                return {self._categories.key(token.text, "The equation"): 1.0}
            except InputError as error:
                raise token.error(error.message) from None
        if token := self._take("("):
            if depth >= MAX_NESTING:
                raise token.error("There are too many brackets within brackets.")
            inside = self.sum(depth + 1)
            self.expect(")", "A closing bracket is missing here.")
            return inside
        raise self._tokens[-1].error("A category or a number is missing here.")
