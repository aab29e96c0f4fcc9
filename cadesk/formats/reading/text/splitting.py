"""Splitting and coding many lines at once, with no object made for a field that has been met before.

It takes only lines whose meaning is beyond doubt, and leaves all others to the `csv` module.
"""

import csv
import re

import numpy as np

from cadesk.engine.arrays import Ints, Mask
from cadesk.formats.reading.cells import Coder, Run

_SLOT_BITS = 16
_WORD = 8  # bytes
_WORDS = 6
_LONGEST_KEPT = _WORD * _WORDS
# By word and by the size of a field, the bits of that word that lie within the field.
_MASKS = np.array(
    [
        [256 ** min(max(size - start, 0), _WORD) - 1 for size in range(_LONGEST_KEPT + 1)]
        for start in range(0, _LONGEST_KEPT, _WORD)
    ],
    np.uint64,
)
_MIXER = 0x9E3779B97F4A7C15  # Knuth's multiplicative hashing: 2⁶⁴ over the golden ratio
_MULTIPLIERS = [np.uint64(pow(_MIXER, at + 1, 2**64)) for at in range(_WORDS)]
_QUOTED = re.compile(r'"(?:[^"]++|"")*+"')
_QUOTE, _LINE_FEED, _RETURN = b'"\n\r'


class Splitter:
    """Keeps the bytes and the code of recent fields in a hash table. A match is checked byte for byte."""

    def __init__(self, separator: str, coder: Coder) -> None:
        self._separator = separator
        self._coder = coder
        self._sizes = np.full(1 << _SLOT_BITS, -1, np.int8)
        self._codes = np.zeros(1 << _SLOT_BITS, np.uint32)
        self._words: list[np.ndarray] = []

    def split(self, lines: str) -> Run | None:
        """None if these lines need the parser."""
        if self._separator == " " or not self._separator.isascii():
            return None
        data = lines.encode()
        bounds = _bounds(data, ord(self._separator))
        if bounds is None:
            return None
        starts, sizes, lengths = bounds
        words = _words(data, starts, sizes)
        slots = _slots(words)
        new = np.flatnonzero(~self._are_known(slots, sizes, words))
        texts = _texts(data, starts[new], sizes[new])
        if texts is None:
            return None
        codes = self._codes.take(slots)
        codes[new] = np.fromiter(map(self._coder.__getitem__, texts), np.uint32, len(texts))
        short = new[sizes[new] <= _LONGEST_KEPT]
        taken, firsts = np.unique(slots[short], return_index=True)
        kept = short[firsts]
        self._sizes[taken] = sizes[kept]
        self._codes[taken] = codes[kept]
        for known, word in zip(self._words, words, strict=False):
            known[taken] = word[kept]
        for known in self._words[len(words) :]:
            known[taken] = 0
        return codes, lengths

    def _are_known(self, slots: Ints, sizes: Ints, words: list[np.ndarray]) -> Mask:
        while len(self._words) < len(words):
            self._words.append(np.zeros(len(self._codes), np.uint64))
        is_known: Mask = self._sizes.take(slots) == sizes
        for known, word in zip(self._words, words, strict=False):
            is_known &= known.take(slots) == word
        return is_known


def _bounds(data: bytes, separator: int) -> tuple[Ints, Ints, Ints] | None:
    """The start and the size of each field, and the number of fields on each line."""
    if not data.endswith(b"\n"):
        return None
    octets = np.frombuffer(data, np.uint8)
    is_end = (octets == separator) | (octets == _LINE_FEED)
    if _QUOTE in data:
        marks = np.flatnonzero(is_end | (octets == _QUOTE))
        is_quote = octets.take(marks) == _QUOTE
        is_within = np.logical_xor.accumulate(is_quote)
        if is_within[-1]:
            return None
        ends = marks.compress(~(is_quote | is_within))
    else:
        ends = np.flatnonzero(is_end)
    starts = np.append(0, ends[:-1] + 1)
    sizes = ends - starts
    lasts = np.flatnonzero(octets.take(ends) == _LINE_FEED)
    sizes[lasts] -= octets[ends[lasts] - 1] == _RETURN
    lengths = np.diff(lasts, prepend=-1)
    has_blank_line = ((lengths == 1) & (sizes[lasts] == 0)).any()
    if has_blank_line or sizes.max() >= csv.field_size_limit():
        return None
    return starts, sizes, lengths


def _words(data: bytes, starts: Ints, sizes: Ints) -> list[np.ndarray]:
    """The first eight bytes of each field as a number, then the next eight, and so on. Zeros fill them."""
    padded = data + bytes(_LONGEST_KEPT)
    from_each_byte = np.ndarray(len(padded) - _WORD + 1, "<u8", padded, strides=(1,))
    offsets = range(0, np.clip(sizes.max(), 1, _LONGEST_KEPT), _WORD)
    return [
        from_each_byte[offset:][starts] & masks.take(sizes, mode="clip")
        for offset, masks in zip(offsets, _MASKS, strict=False)
    ]


def _slots(words: list[np.ndarray]) -> Ints:
    mixed = words[0] * _MULTIPLIERS[0]
    for word, multiplier in zip(words[1:], _MULTIPLIERS[1:], strict=False):
        mixed += word * multiplier
    mixed >>= np.uint64(64 - _SLOT_BITS)
    return mixed.view(np.int64)


def _texts(data: bytes, starts: Ints, sizes: Ints) -> list[str] | None:
    """None if a quotation mark or a line break stands where the parser might split differently."""
    texts = []
    for start, stop in zip(starts.tolist(), (starts + sizes).tolist(), strict=True):
        text = data[start:stop].decode()
        if '"' in text or "\r" in text:
            if not _QUOTED.fullmatch(text):
                return None
            text = text[1:-1].replace('""', '"')
        texts.append(text)
    return texts
