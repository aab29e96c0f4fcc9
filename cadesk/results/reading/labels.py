"""Labels in a sentence. A long one is cut in its question, so that the answer can still be read."""

from collections.abc import Iterable

from cadesk.base.messages import listed, quoted

LONGEST = 72


def shortened(label: str, longest: int = LONGEST) -> str:
    if len(label) <= longest:
        return label
    question, sign, answer = label.partition("=")
    if not sign:
        return _cut(label, longest)
    answer = _cut(answer, max(longest // 2, longest - len(question) - 1))
    return f"{_cut(question, longest - len(answer) - 1)}={answer}"


def _cut(text: str, longest: int) -> str:
    """After a whole word, unless that loses much."""
    if len(text) <= longest:
        return text
    space = text.rfind(" ", longest // 2, longest)
    return f"{text[: longest - 1 if space < 0 else space].rstrip(' ,;:')}…"


def in_quotes(label: str, longest: int = LONGEST) -> str:
    return quoted(shortened(label, longest))


def in_a_list(labels: Iterable[str]) -> str:
    return listed([shortened(label) for label in labels])
