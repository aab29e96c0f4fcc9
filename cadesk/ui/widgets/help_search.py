"""Finds the sections of the manual that are about some words, in the user's terms or in ours."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from cadesk.base.records import record
from cadesk.bundled import DOCS
from cadesk.ui.widgets.synonyms import meanings

_HEADING = re.compile(r"^#+ (.*)\n", re.MULTILINE)
_MARKUP = re.compile(r"!\[[^\]]*\]\([^)]*\)|\]\([^)]*\)|[\[*`]")
_FILLERS = {"a", "an", "can", "do", "does", "how", "i", "in", "is", "my", "of", "the", "to", "what"}
_SHORTEST_STEM = 4  # a shorter word must stand whole, or “ca” would find “cadesk”
_HEADING_SCORE = 6
_MOST_MENTIONS = 3
_OPENING_SCORE = 2  # a page's first lines say what it is about
_OWN_WORD_WEIGHT = 3  # beside a word of the same meaning
_PHRASE_SCORE = 10
# These name nearly everything, and explain none of it.
_LISTS = ("index", "scripting")
_LIST_WEIGHT = 0.3


def anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


@record(kw_only=True)
class Section:
    page: str
    page_title: str
    heading: str
    text: str

    @property
    def address(self) -> str:
        return f"{self.page}#{anchor(self.heading)}"

    @property
    def title(self) -> str:
        return self.heading if self.heading == self.page_title else f"{self.page_title} ▸ {self.heading}"


@record(kw_only=True)
class Hit:
    """`words` are those to point at, as the section spells them."""

    section: Section
    words: str
    score: float


def _sections_of(file: Path) -> Iterator[Section]:
    parts = _HEADING.split(_MARKUP.sub("", file.read_text(encoding="utf-8")))
    headings = parts[1::2]
    for heading, text in zip(headings, parts[2::2], strict=True):
        yield Section(page=file.stem, page_title=headings[0], heading=heading, text=" ".join(text.split()))


@cache
def sections() -> tuple[Section, ...]:
    return tuple(section for file in sorted(DOCS.glob("*.md")) for section in _sections_of(file))


def _pattern(words: str) -> re.Pattern[str]:
    stem = words.removesuffix("s") if len(words) > _SHORTEST_STEM else words
    ending = r"\w*" if len(stem) >= _SHORTEST_STEM else r"s?(?!\w)"
    return re.compile(rf"(?<!\w){re.escape(stem)}{ending}", re.IGNORECASE)


def _score(section: Section, pattern: re.Pattern[str]) -> int:
    score = min(len(pattern.findall(section.text)), _MOST_MENTIONS)
    if pattern.search(section.heading):
        score += _HEADING_SCORE
    if score and section.heading == section.page_title:
        score += _OPENING_SCORE
    return score


def _hit(section: Section, phrase: re.Pattern[str], wanted: list[list[re.Pattern[str]]]) -> Hit | None:
    """`wanted` has, for each word, its own pattern and then those of its meanings."""
    score: float = 0
    for own, *others in wanted:
        nearest = max((_score(section, other) for other in others), default=0)
        found = _OWN_WORD_WEIGHT * _score(section, own) + nearest
        if not found:
            return None
        score += found
    whole = f"{section.heading}\n{section.text}"
    if len(wanted) > 1 and phrase.search(whole):
        score += _PHRASE_SCORE
    if section.page in _LISTS:
        score *= _LIST_WEIGHT
    words = next(match[0] for pattern in (phrase, *wanted[0]) if (match := pattern.search(whole)))
    return Hit(section=section, words=words, score=score)


def search(query: str) -> list[Hit]:
    """The sections that have every word, or one of the same meaning. The best come first."""
    words = [word.strip('?!,."“”') or word for word in query.casefold().split()]
    if not words:
        return []
    telling = [word for word in words if word not in _FILLERS] or words
    wanted = [[_pattern(meaning) for meaning in meanings(word)] for word in telling]
    phrase = _pattern(" ".join(words))
    hits = filter(None, (_hit(section, phrase, wanted) for section in sections()))
    return sorted(hits, key=lambda hit: -hit.score)
