"""Arithmetic typed into a cell, such as =30+25. The cell keeps the answer, not the formula."""

import decimal
import math
import re
from collections import deque
from decimal import Decimal

from cadesk.base.messages import InputError, quoted
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number, parse_number, why_not_a_number

# What a spreadsheet keeps, so that =1/3*3 is 1.
_SIGNIFICANT_DIGITS = 15
_MAX_NESTING = 50
_TOKEN = re.compile(r"[\d.,]+(?:[eE][+-]?\d+)?|[\w$]+|\S")
_PLAIN_SIGNS = str.maketrans("−×÷", "-*/")
_END = ""


def is_formula(text: str, column: Column | None, reads_counts: bool) -> bool:
    """Among labels and categories, = is a character like any other. `column` is None for a new one."""
    if column is not None and (column.is_label or not (reads_counts or column.holds_numbers)):
        return False
    text = text.strip()
    # Spreadsheets also take +30+25, which needs only the number pad.
    starts_with_plus = re.match(r"\+[\d.,(]", text) is not None and math.isnan(parse_number(text))
    return text.startswith("=") or starts_with_plus


def worked_out(formula: str) -> str:
    """The answer, as it would be typed. Raises InputError with the reason if there is none."""
    try:
        return format_number(_value(formula))
    except _Fault as fault:
        raise InputError(f"{quoted(formula.strip())} could not be worked out: {fault}.") from None


class _Fault(Exception):
    pass


def _value(formula: str) -> float:
    parser = _Parser(formula.strip().removeprefix("=").translate(_PLAIN_SIGNS))
    try:
        with decimal.localcontext(decimal.Context(prec=2 * _SIGNIFICANT_DIGITS)):
            exact = parser.whole()
    except decimal.Overflow:
        raise _Fault("the answer is too large") from None
    except decimal.InvalidOperation:
        raise _Fault("that power has no value") from None
    value = float(f"{exact:.{_SIGNIFICANT_DIGITS}g}")
    if not math.isfinite(value):
        raise _Fault("the answer is too large")
    return value


class _Parser:
    """Recursive descent, loosest operator first. As in Excel and LibreOffice, -2^2 is 4 and 2^3^2 is 64.

    It counts in decimals, so that 0.1+0.2-0.3 is 0.
    """

    def __init__(self, text: str) -> None:
        self._tokens = deque([*_TOKEN.findall(text), _END])
        self._nesting = 0

    def whole(self) -> Decimal:
        value = self._sum()
        if self._tokens[0] != _END:
            raise self._unexpected()
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.popleft() if self._tokens[0] in wanted else None

    def _sum(self) -> Decimal:
        value = self._product()
        while sign := self._take("+", "-"):
            term = self._product()
            value = value + term if sign == "+" else value - term
        return value

    def _product(self) -> Decimal:
        value = self._power()
        while sign := self._take("*", "/"):
            factor = self._power()
            if sign == "/" and not factor:
                raise _Fault("it divides by zero")
            value = value * factor if sign == "*" else value / factor
        return value

    def _power(self) -> Decimal:
        value = self._signed()
        while self._take("^"):
            exponent = self._signed()
            if exponent < 0 and not value:
                raise _Fault("it divides by zero")
            value **= exponent
        return value

    def _signed(self) -> Decimal:
        factor = Decimal(1)
        while sign := self._take("+", "-"):
            if sign == "-":
                factor = -factor
        value = self._bracketed() if self._take("(") else self._number()
        while self._take("%"):
            factor /= 100
        return factor * value

    def _bracketed(self) -> Decimal:
        self._nesting += 1
        if self._nesting > _MAX_NESTING:
            raise _Fault("it has too many brackets")
        value = self._sum()
        if self._tokens[0] == _END:
            raise _Fault("a bracket is not closed")
        if not self._take(")"):
            raise self._unexpected()
        self._nesting -= 1
        return value

    def _number(self) -> Decimal:
        token = self._tokens[0]
        if not re.match(r"[\d.,]", token):
            raise self._unexpected()
        number = parse_number(token)
        if math.isnan(number):
            raise _Fault(why_not_a_number(token))
        self._tokens.popleft()
        return Decimal(repr(number))

    def _unexpected(self) -> _Fault:
        token = self._tokens[0]
        if token == _END:
            return _Fault("a number is missing at the end")
        if token[0].isalpha() or token[0] == "$":
            return _Fault(
                f"{quoted(token)} is not a number. Use numbers, + − * / ^ % and brackets, "
                "without functions or references to cells"
            )
        return _Fault(f"{quoted(token)} is out of place")
