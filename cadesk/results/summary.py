"""A result in plain words. Every statement is read off the numbers."""

from cadesk.base.messages import joined, quoted
from cadesk.results.core_tables import SUMMARY
from cadesk.results.headline import NO_AXIS
from cadesk.results.names import axis_name, axis_number, given_axis_name
from cadesk.results.parts.changes import Changes
from cadesk.results.parts.item_scale import ItemScale
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.parts.shares import Shares
from cadesk.results.parts.verdict import Verdict, is_within_chance
from cadesk.results.points import Loadings, Points
from cadesk.results.poles import chief_points, described_axes, ends_in_words, is_correction, poorly_shown
from cadesk.results.reading.axes_to_keep import axes_to_keep
from cadesk.results.reading.changes import OF_PROFILES, share_sentences
from cadesk.results.reading.clusters import cluster_passages
from cadesk.results.reading.constraints import about_the_loss
from cadesk.results.reading.gradients import gradient, main_gradient
from cadesk.results.reading.item_scale import scale_sentences, scale_verdict
from cadesk.results.reading.labels import in_quotes
from cadesk.results.reading.related import related_to, relations_of
from cadesk.results.reading.sentence import Passage, Sentence
from cadesk.results.result import Part, Result

# In letters: about what three lines of the panel hold, and the most for one label.
_ROOM = 105
_LONGEST_LABEL = 46
_MOST_SEARCHED = 5000


def meaning(result: Result) -> Sentence:
    """What the map shows, before any figure."""
    if not result.axis_count:
        return Sentence(NO_AXIS)
    if scale := result.part(ItemScale):
        return scale_verdict(scale)
    if is_within_chance(result):
        return Sentence("Within chance. Random data often show as much as this.")
    if not result.geometry.scalings:
        return Sentence(result.words.headline)
    if result.geometry.lengths is not None:
        return main_gradient(result)
    fuller = _main_contrast(result, 2)
    return fuller if len(fuller.text) <= _ROOM else _main_contrast(result, 1)


def _main_contrast(result: Result, count: int) -> Sentence:
    name = axis_name(result, 0)
    negative, positive = (chief_points(result, sign, count) for sign in (-1, 1))
    if negative and positive:
        named = [*negative, *positive]
        text = f"{name} sets {_short_list(negative)} against {_short_list(positive)}."
    else:
        named = chief_points(result, -1 if negative else 1, count + 1)
        if not named:
            return Sentence(result.words.headline)
        if isinstance(named[0][0], Loadings):
            text = f"{name} {'falls' if negative else 'rises'} with {_short_list(named)}."
        else:
            text = f"{name} sets {_short_list(named)} apart from the rest."
    return Sentence(text, keys=[points.categories.keys[at] for points, at in named])


def _short_list(named: list[tuple[Points, int]]) -> str:
    return joined(in_quotes(points.categories.labels[at], _LONGEST_LABEL) for points, at in named)


def figures(result: Result) -> list[str]:
    """The lines that go under the meaning."""
    words = result.words
    lines = [words.headline, words.statistics]
    said = (meaning(result).text, NO_AXIS)
    return [line for line in lines if line not in said]


def reading(result: Result) -> list[Passage]:
    """All that is said after the meaning. The first passage has no title."""
    if not result.axis_count:
        return []
    passages = [Passage(title="", sentences=_opening(result))]
    if scale := result.part(ItemScale):
        passages.append(Passage(title="The scale", sentences=scale_sentences(result, scale)))
    passages.append(Passage(title="The constraints", sentences=about_the_loss(result)))
    passages += _of_changes(result)
    if _is_interpreted(result):
        passages.append(Passage(title="How many axes", sentences=axes_to_keep(result)))
        passages += _axis_passages(result)
        passages.append(Passage(title="Poorly shown", sentences=poorly_shown(result)))
    passages.append(Passage(title="Further findings", sentences=_further_findings(result)))
    passages += cluster_passages(result)
    return [passage for passage in passages if passage.sentences]


def _is_interpreted(result: Result) -> bool:
    return bool(result.geometry.scalings) and not is_within_chance(result)


def plain_summary(result: Result) -> list[str]:
    if not result.axis_count:
        return [NO_AXIS]
    return [sentence.text for passage in reading(result) for sentence in passage.sentences]


def _opening(result: Result) -> list[Sentence]:
    words = result.words
    headline = Sentence(words.headline, sheet=words.axes)
    statistics = Sentence(f"{words.statistics}.", sheet=SUMMARY)
    if not result.geometry.scalings or result.geometry.lengths is not None:
        return [headline, statistics]
    if is_within_chance(result):
        verdict = (
            f"{result.required(Verdict).subject} is within chance: random data often show as much. "
            "The axes may be noise, so they are not interpreted here."
        )
        return [Sentence(verdict), statistics, headline]
    return [Sentence(f"{words.strength} {statistics.text}".strip(), sheet=SUMMARY), headline]


def _axis_passages(result: Result) -> list[Passage]:
    count = described_axes(result)
    relations = relations_of(result, count)
    passages = []
    for axis in range(count):
        sentences = (
            ends_in_words(result, axis) if result.geometry.lengths is None else [gradient(result, axis)]
        )
        if not is_correction(result, axis):
            sentences += related_to(result, axis, relations)
        passages.append(
            Passage(
                title=axis_number(result, axis),
                sentences=sentences,
                axis=axis,
                name=given_axis_name(result, axis),
            )
        )
    return passages


def _of_changes(result: Result) -> list[Passage]:
    changes = result.part(Changes)
    if changes is None:
        return []
    shares = result.part(Shares)
    moves = _of_parts(result, [changes])
    if shares is None:
        return [Passage(title="What changed", sentences=moves)]
    return [
        Passage(title="What changed", sentences=share_sentences(changes, shares)),
        Passage(title="Moves on the map", sentences=[*moves, OF_PROFILES]),
    ]


def _further_findings(result: Result) -> list[Sentence]:
    said = (Changes, ParallelAnalysis) if _is_interpreted(result) else (Changes,)
    return _of_parts(result, [part for part in result.parts if not isinstance(part, said)])


def _of_parts(result: Result, parts: list[Part]) -> list[Sentence]:
    return [
        Sentence(line, keys=_points_named(result, line), sheet=next(iter(part.sheets(result)), ""))
        for part in parts
        for line in part.summary(result)
        if line
    ]


def _points_named(result: Result, line: str) -> list[str]:
    """A part gives only words, so its points are those whose labels it quotes."""
    sets = (
        points.categories for points in result.points.values() if len(points.categories) <= _MOST_SEARCHED
    )
    return [
        key for one in sets for key, label in zip(one.keys, one.labels, strict=True) if quoted(label) in line
    ]
