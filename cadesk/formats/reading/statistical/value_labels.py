"""A column from a variable of an SPSS or Stata file, by what the file says of its codes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.tables.category import Category
from cadesk.tables.column import NO_TEXT, Column, small_codes
from cadesk.tables.natural_order import natural_key
from cadesk.tables.ordinal_order import is_no_answer, usual_order
from cadesk.tables.spelling import cell_text

# Up to this many codes can be the steps of a rating scale.
_MOST_STEPS = 20


@record(kw_only=True)
class Variable:
    """`level` is “nominal”, “ordinal”, “scale” or “unknown”. `letters` are Stata's missing codes .a to .z."""

    name: str
    description: str
    storage: str
    level: str
    labels: Mapping[Any, str]
    missing_ranges: Sequence[Mapping[str, Any]]
    letters: Sequence[str]
    is_level_chosen: bool

    def is_missing(self, value: Any) -> bool:
        comparable = (one for one in self.missing_ranges if isinstance(value, type(one["lo"]) | int))
        return value in self.letters or any(one["lo"] <= value <= one["hi"] for one in comparable)


def variables_of(meta: Any, names: Iterable[str]) -> list[Variable]:
    """From pyreadstat's metadata."""
    # Left to itself, SPSS calls a rating scale nominal. Once one is ordinal, somebody has set the levels.
    is_level_chosen = "ordinal" in meta.variable_measure.values()
    return [_variable(meta, name, is_level_chosen) for name in names]


def _variable(meta: Any, name: str, is_level_chosen: bool) -> Variable:
    return Variable(
        name=name,
        description=cell_text(meta.column_names_to_labels.get(name)),
        storage=meta.readstat_variable_types.get(name, ""),
        level=meta.variable_measure.get(name, "unknown"),
        labels=meta.variable_value_labels.get(name, {}),
        missing_ranges=meta.missing_ranges.get(name, []),
        letters=meta.missing_user_values.get(name, []),
        is_level_chosen=is_level_chosen,
    )


def coded_column(variable: Variable, cells: list[Any], ids: Iterator[int]) -> Column:
    present = {value for value in set(cells) if cell_text(value)}
    valid = {value for value in present if not variable.is_missing(value)}
    is_labelled = _is_labelled(variable, valid)
    is_numeric = not is_labelled and all(isinstance(value, int | float) for value in valid)
    if is_numeric:  # an age of 999 that is labelled “No answer” is none, even if it is not declared missing
        valid -= {code for code, text in variable.labels.items() if is_no_answer(text.strip())}
    coded = present - valid if is_numeric else present
    if is_labelled:
        coded = coded | _unchosen(variable, valid)
    code_of, categories = _categories(variable, coded, present - valid, ids)
    codes = small_codes(np.array([code_of.get(value, NO_TEXT) for value in cells], np.int64), len(categories))
    values = None
    if is_numeric:
        values = np.array([value if value in valid else np.nan for value in cells], float)
        if variable.storage == "float":  # 5.1 in four bytes is not 5.0999999046
            values = values.astype(np.float32).astype(str).astype(float)
    return Column(
        id=next(ids),
        name=cell_text(variable.name),
        values=values,
        codes=None if is_numeric and not categories else codes,
        categories=categories,
        declared=True,
        is_ordered=is_labelled and not _is_unordered(variable, categories),
        description=variable.description,
    )


def _is_labelled(variable: Variable, valid: set[Any]) -> bool:
    """Whether the codes stand for categories. A measurement often has labels too, on its ends only."""
    labels = variable.labels
    if not any(value in labels for value in valid):
        return False
    if valid <= labels.keys():
        return variable.level != "scale" or not _has_end_labels_only(variable)
    if variable.level in ("nominal", "ordinal"):
        return True
    return len(valid) <= _MOST_STEPS and not (variable.level == "scale" and _has_end_labels_only(variable))


def _has_end_labels_only(variable: Variable) -> bool:
    """As on a scale from “Not at all” to “Very much”, perhaps with a label in its middle."""
    labels = {code: text for code, text in variable.labels.items() if not variable.is_missing(code)}
    if not all(isinstance(code, int | float) for code in labels) or any(map(is_no_answer, labels.values())):
        return False
    codes = sorted(labels)
    if len(codes) not in (2, 3) or (np.diff(codes) <= 1).any():
        return False
    is_centred = len(codes) == 2 or abs(codes[0] + codes[2] - 2 * codes[1]) <= 1
    return is_centred and (codes[-1] - codes[0] <= _MOST_STEPS or codes[-1] == 100)


def _unchosen(variable: Variable, valid: set[Any]) -> set[Any]:
    """Steps of the scale that nobody chose. They keep the others at their distances."""
    codes = valid | {code for code in variable.labels if not variable.is_missing(code)}
    if _has_end_labels_only(variable):
        ends = [code for code in variable.labels if not variable.is_missing(code)]
        if max(ends) - min(ends) < _MOST_STEPS:
            codes |= set(map(float, range(int(min(ends)), int(max(ends)))))
    return codes - valid if len(codes) <= _MOST_STEPS else set()


def _is_unordered(variable: Variable, categories: Sequence[Category]) -> bool:
    names = [category.label for category in categories if not category.is_missing]
    is_nominal = variable.level == "nominal" and variable.is_level_chosen
    return is_nominal and len(names) > 2 and not usual_order(names)


def _categories(
    variable: Variable, coded: set[Any], missing: set[Any], ids: Iterator[int]
) -> tuple[dict[Any, int], tuple[Category, ...]]:
    """Each code's position among the categories, which follow the codes."""
    values = sorted(coded, key=lambda value: natural_key(cell_text(value)))
    texts = [_text(variable, value) for value in values]
    positions: dict[str, int] = {}
    categories: list[Category] = []
    code_of = {}
    for value, text in zip(values, texts, strict=True):
        if value in variable.labels and texts.count(text) > 1:  # two codes with one label stay two categories
            text = f"{text} ({cell_text(value)})"
        if text not in positions:
            positions[text] = len(categories)
            categories.append(Category(next(ids), text, value in missing))
        code_of[value] = positions[text]
    return code_of, tuple(categories)


def _text(variable: Variable, value: Any) -> str:
    own = f".{value}" if value in variable.letters else cell_text(value)
    return cell_text(variable.labels.get(value)) or own
