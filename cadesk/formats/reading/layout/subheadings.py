"""The rows between the column names and the data: units, the questions' wording, the columns' numbers."""

import re
from collections import Counter

import numpy as np

from cadesk.formats.reading.layout.samples import are_years, is_number, is_one_of, numbers_in, numeric_columns
from cadesk.tables.numbers import is_missing_mark
from cadesk.tables.table import LABEL_JOINER

_MOST_ROWS = 3
# A first case is only dropped if chance would make it so unlike the others less often than this.
_CHANCE = 0.002
_IMPORT_ID = re.compile(r"""\{["']ImportId["']""")
_RESPONSE = re.compile(r"(open-ended )?response|antwort|réponse|respuesta|risposta|resposta|reactie", re.I)
_COLUMN_NUMBER = re.compile(r"[-(\[]?(\d{1,3})[)\].]?")


def count_subheadings(names: list[str], body: np.ndarray) -> int:
    """How many of these first rows under the names are no data."""
    for at, row in enumerate(body[:_MOST_ROWS]):
        if any(map(_IMPORT_ID.match, row)):  # Qualtrics' last row of headings
            return at + 1
    count = 0
    while count < _MOST_ROWS and len(body) - count > 2 and _is_subheading(names, body[count:]):
        count += 1
    return count


def wording(row: np.ndarray) -> list[str]:
    """What a skipped row says about each column."""
    if _numbering(row) or any(map(_IMPORT_ID.match, row)):
        return []
    return ["" if _RESPONSE.fullmatch(text) else text for text in row]


def survey_names(sample: np.ndarray) -> list[str] | None:
    """SurveyMonkey writes a question once over all its items, and names the items in a second row."""
    if len(sample) < 4 or sample[0, 1:].all() or not _starts_without_id(sample[1:]):
        return None
    questions = sample[0]
    items = sample[1]
    is_used = (sample != "").any(axis=0)
    if not (questions[0] and ((questions != "") | (items != ""))[is_used].all()):
        return None
    is_survey = np.count_nonzero(questions != "") > 2 and not numeric_columns(sample[2:, 1:]).any()
    if not (any(map(_RESPONSE.fullmatch, items)) or (is_survey and _has_no_answers(sample[1:]))):
        return None
    names = []
    question = ""
    for text, item in zip(questions, items, strict=True):
        question = text or question
        parts = [question, item] if item and not _RESPONSE.fullmatch(item) else [text]
        names.append(LABEL_JOINER.join(parts))
    return names


def _is_subheading(names: list[str], body: np.ndarray) -> bool:
    body = body[:, (body != "").any(axis=0)]
    if _numbers_the_columns(body) or _holds_units(body):
        return True
    if numbers_in(body[0]).any() or not _has_no_answers(body):
        return False
    says_response = any(_RESPONSE.fullmatch(column[0]) and column[0] not in column[1:] for column in body.T)
    return says_response or _holds_wording(names, body)


def _holds_units(body: np.ndarray) -> bool:
    """Units or the questions' wording, over columns of numbers."""
    if (body[0, 0] and is_one_of(body[0, 0], body[1:, 0])) or any(map(is_missing_mark, body[0])):
        return False
    numeric = numeric_columns(body[1:])
    is_word = np.array([[_is_word(text) for text in row] for row in body[:, numeric]], bool)
    is_set_apart = not (is_word[1:].any() or numbers_in(body[0]).any())
    is_labelled_row = body[0, 0] and not numeric[0] and len(set(body[0, numeric])) == 1
    return bool(is_set_apart and not is_labelled_row and 2 * is_word[0].sum() > max(numeric.sum(), 2))


def _is_word(text: str) -> bool:
    return bool(text) and not (is_number(text) or is_missing_mark(text))


def _numbering(row: np.ndarray) -> int:
    """How many cells at the end of the row count up from 1, or on from the cells before them."""
    found = [_COLUMN_NUMBER.fullmatch(text) for text in row]
    for start in range(len(row) - 2):
        numbers = [int(one[1]) if one else None for one in found[start:]]
        if numbers[0] in (0, 1, start + 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
            return len(numbers)
        if len(row[start]) > 3 or found[start]:  # over the labels there may be letters: A, B, 1, 2, 3
            break
    return 0


def _numbers_the_columns(body: np.ndarray) -> bool:
    """A first case can answer 1, 2, 3, so the cell in the column of labels must be unlike the labels too."""
    row = body[0]
    count = _numbering(row)
    if not count:
        return False
    if row[-1].startswith(("(", "[")) or (row[-1].startswith("-") and "-" not in "".join(body[1:, -1])):
        return True
    if count == len(row) and any(all(map(_is_word, column)) for column in body[1:].T):
        return True
    labels = [text for text in body[1:, 0] if text]
    if 2 * len(labels) < len(body) or (is_one_of(row[0], labels) and not are_years(labels)):
        return False
    is_letter = len(row[0]) == 1 and min(map(len, labels)) > 2
    return not row[0] or is_letter or count == len(row)


def _starts_without_id(body: np.ndarray) -> bool:
    ids = body[1:, 0]
    return not body[0, 0] and all(ids) and len(set(ids)) == len(ids)


def _has_no_answers(body: np.ndarray) -> bool:
    """Whether no text of the first row comes again below. A ticked box, though, repeats its own name."""
    for text, below in zip(body[0], body[1:].T, strict=True):
        answers = set(below) - {""}
        if text in answers and len(answers) > 1:
            return False
    return True


def _holds_wording(names: list[str], body: np.ndarray) -> bool:
    first = body[0]
    chance = 1.0
    wordings = []
    for text, below in zip(first, body[1:].T, strict=True):
        times = Counter(filter(None, below))
        if _is_word(text) and text not in times and 0 < 2 * len(times) <= times.total():
            # How often an answer is the only one of its kind.
            chance *= (1 + sum(count == 1 for count in times.values())) / (1 + times.total())
            wordings.append(text)
    if chance > _CHANCE:
        return False
    if _starts_without_id(body):
        return True
    sentences = sum(len(text.split()) > 2 or text.endswith(("?", "？")) for text in wordings)
    is_over_numbers = any(map(_is_word, first[numeric_columns(body[1:])]))
    repeats_name = not {name.lower() for name in names}.isdisjoint(
        text.lower().replace(" ", "") for text in wordings
    )
    are_distinct = len(set(wordings)) == len(wordings)
    return are_distinct and (2 * sentences >= len(wordings) or is_over_numbers or repeats_name)
