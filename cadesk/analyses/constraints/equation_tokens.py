"""Cutting an equation into tokens. A label with signs in it and no quotes can be cut in several ways."""

import re
from collections.abc import Iterator, Sequence

from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record

NAME = r"[^\W\d][\w.]*(?: +[^\W\d][\w.]*)*"
NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
MAX_CUTS = 20_000

_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>{NUMBER})
      | (?P<name>{NAME.replace(" ", "[ ]")})
      | "(?P<quoted>(?:[^"]|"")*)"
      | “(?P<curly>[^”]*)”
      | (?P<sign>[-−+*×/()=])
      | (?P<end>\Z)
    )""",
    re.VERBOSE,
)
_AFTER_LABEL = re.compile(r"\s*(?:[-−+*×/)=]|\Z)")


class EquationError(InputError):
    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.start = start
        self.end = end


@record(kw_only=True)
class Token:
    """A token of the kind “fault” ends a reading, and its `text` says why."""

    kind: str
    text: str
    start: int
    end: int
    is_bare: bool = False  # a label that could also be read as something else

    def error(self, message: str) -> EquationError:
        return EquationError(message, self.start, self.end)


def readings(text: str, labels: Sequence[str]) -> Iterator[list[Token]]:
    """Every way to cut the text, those with the longest labels first. One ends at a name that is no label."""
    known = set(labels)
    bare = [label for label in known if label and label in text and _can_be_bare(label)]
    bare.sort(key=len, reverse=True)
    unfinished: list[list[Token]] = [[]]
    for _ in range(MAX_CUTS):
        if not unfinished:
            return
        tokens = unfinished.pop()
        last = tokens[-1] if tokens else None
        if last and last.kind in ("end", "fault"):
            yield tokens
        elif last and last.kind == "name" and last.text not in known:
            yield [*tokens, Token(kind="end", text="", start=len(text), end=len(text))]
        else:
            choices = _next_tokens(text, last.end if last else 0, bare)
            unfinished += [[*tokens, token] for token in reversed(choices)]
    raise EquationError("This equation is too long to read without quotes around its labels.", 0, len(text))


def _can_be_bare(label: str) -> bool:
    return not re.fullmatch(NAME, label) and label[0] not in '"“'


def _next_tokens(text: str, at: int, bare: Sequence[str]) -> list[Token]:
    start = len(text) - len(text[at:].lstrip())
    labels = [
        Token(kind="name", text=label, start=start, end=start + len(label), is_bare=True)
        for label in bare
        if text.startswith(label, start) and _AFTER_LABEL.match(text, start + len(label))
    ]
    return [*labels, _plain_token(text, start)]


def _plain_token(text: str, start: int) -> Token:
    match = _TOKEN.match(text, start)
    if match is None or match.lastgroup is None:
        if text[start] in '"“':
            return Token(
                kind="fault", text="This quotation mark is never closed.", start=start, end=len(text)
            )
        advice = "Write decimals with a point." if text[start] == "," else "Put such a label in quotes."
        message = f"{quoted(text[start])} has no meaning here. {advice}"
        return Token(kind="fault", text=message, start=start, end=start + 1)
    kind = match.lastgroup
    word = match[match.lastgroup]
    if kind == "sign":
        kind = {"−": "-", "×": "*"}.get(word, word)
    elif kind in ("quoted", "curly"):
        kind = "name"
        word = word.replace('""', '"')
    return Token(kind=kind, text=word, start=start, end=match.end())
