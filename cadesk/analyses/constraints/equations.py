"""Reading and writing equations such as  A - 2*C + "Don't know" = 0.  They are parsed, never evaluated."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from cadesk.analyses.constraints.kinds import Equation
from cadesk.base.messages import InputError, quoted
from cadesk.tables.categories import Categories
from cadesk.tables.numbers import format_number

MAX_NESTING = 30

_NAME = r"[^\W\d][\w.]*(?: +[^\W\d][\w.]*)*"
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
      | (?P<name>{_NAME.replace(" ", "[ ]")})
      | "(?P<quoted>(?:[^"]|"")*)"
      | “(?P<curly>[^”]*)”
      | (?P<sign>[-−+*×/()=])
      | (?P<end>\Z)
    )""",
    re.VERBOSE,
)

# A linear expression: coefficients by category key, with the constant under None.
_Linear = dict[str | None, float]


class EquationError(InputError):
    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.start = start
        self.end = end


@dataclass(frozen=True, kw_only=True)
class _Token:
    kind: str
    text: str
    start: int
    end: int

    def error(self, message: str) -> EquationError:
        return EquationError(message, self.start, self.end)


def write_label(label: str) -> str:
    return label if re.fullmatch(_NAME, label) else '"' + label.replace('"', '""') + '"'


def write_equation(equation: Equation, label_of: Callable[[str], str]) -> str:
    text = ""
    for key, coefficient in equation.terms.items():
        factor = "" if abs(coefficient) == 1 else f"{format_number(abs(coefficient))}*"
        text += f" {'-' if coefficient < 0 else '+'} {factor}{write_label(label_of(key))}"
    return f"{text.removeprefix(' + ').strip()} = {format_number(equation.value)}"


def parse_equation(text: str, categories: Categories) -> Equation:
    parser = _Parser(_tokens(text), categories)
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


def _tokens(text: str) -> list[_Token]:
    tokens: list[_Token] = []
    at = 0
    while not tokens or tokens[-1].kind != "end":
        match = _TOKEN.match(text, at)
        if match is None or match.lastgroup is None:
            start = len(text) - len(text[at:].lstrip())
            if text[start] in '"“':
                raise EquationError("This quotation mark is never closed.", start, len(text))
            advice = "Write decimals with a point." if text[start] == "," else "Put such a label in quotes."
            raise EquationError(f"{quoted(text[start])} has no meaning here. {advice}", start, start + 1)
        kind = match.lastgroup
        word = match[match.lastgroup]
        start = match.end() - len(match[0].lstrip())
        at = match.end()
        if kind == "sign":
            kind = {"−": "-", "×": "*"}.get(word, word)
        elif kind in ("quoted", "curly"):
            kind = "name"
            word = word.replace('""', '"')
        tokens.append(_Token(kind=kind, text=word, start=start, end=at))
    return tokens


def _combine(first: _Linear, second: _Linear, factor: float) -> _Linear:
    return {key: first.get(key, 0.0) + factor * second.get(key, 0.0) for key in first | second}


class _Parser:
    def __init__(self, tokens: list[_Token], categories: Categories) -> None:
        self._tokens = tokens[::-1]
        self._categories = categories

    def _take(self, *kinds: str) -> _Token | None:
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
