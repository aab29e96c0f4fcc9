"""A file's cells as small integer codes, so that no cell costs an object.

The work comes in short steps: a single call that holds the GIL for long would stall the window.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cadesk.base.progress import let_others_run
from cadesk.engine.arrays import Ints
from cadesk.tables.table import check_size

EMPTY = 0
STEP = 4096
_BLOCK_CELLS = 1 << 14
_MOST_REMEMBERED = 1 << 18
_TEXT = np.dtypes.StringDType()


@dataclass(frozen=True)
class Cells:
    """`codes` (rows, columns) point into `texts`. Only an empty cell is EMPTY; other texts may recur."""

    codes: Ints
    texts: np.ndarray

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    def __getitem__(self, key: Any) -> np.ndarray:
        """A few cells as an array of strings."""
        return self.texts[self.codes[key]].astype(object)

    def part(self, rows: Ints, columns: Ints) -> "Cells":
        """The cells at these rising positions, without a copy if they lie together."""
        return Cells(self.codes[_span(rows)][:, _span(columns)], self.texts)

    def spellings(self, column: int) -> tuple[Ints, Ints]:
        """The codes that a column uses, and each cell's position among them."""
        codes = self.codes[:, column]
        if len(self.texts) > 8 * len(codes):
            used, positions = np.unique(codes, return_inverse=True)
            return used, positions
        is_used = np.zeros(len(self.texts), bool)
        is_used[codes] = True
        return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[codes]

    def batches(self, codes: Ints) -> Iterator[list[str]]:
        for at in range(0, len(codes), STEP):
            if at:
                let_others_run()
            yield self.texts[codes[at : at + STEP]].tolist()

    def levels(self, column: int) -> Ints:
        """A number from 0 for each cell of a column, the same for the same text."""
        used, positions = self.spellings(column)
        seen: dict[str, int] = {}
        numbers = (seen.setdefault(text, len(seen)) for batch in self.batches(used) for text in batch)
        return np.fromiter(numbers, np.int64, len(used))[positions]


def _span(positions: Ints) -> slice | Ints:
    if len(positions) and positions[-1] - positions[0] == len(positions) - 1:
        return slice(positions[0], positions[-1] + 1)
    return positions


class _Coder(dict[str, int]):
    """Cleans and numbers each text when it is first met."""

    def __init__(self, clean: Callable[[str], str]) -> None:
        self._clean = clean
        self._fresh = [""]
        self.count = 1
        self.stored: list[np.ndarray] = []

    def __missing__(self, raw: str) -> int:
        code = EMPTY
        if text := self._clean(raw):
            code = self.count
            self.count += 1
            self._fresh.append(text)
        self[raw] = code
        return code

    def packed(self, codes: list[int]) -> Ints:
        self.stored.append(np.array(self._fresh, _TEXT))
        self._fresh = []
        if len(self) > _MOST_REMEMBERED:  # ids and measurements, which will not come again
            self.clear()
        return np.array(codes, np.min_scalar_type(self.count))


def gather(
    records: Iterable[Sequence[str]], clean: Callable[[str], str], step: Callable[[], None]
) -> tuple[Cells, Ints]:
    """The cells of these records, and the length of each record. `step` is called often, and may raise."""
    coder = _Coder(clean)
    code_of = coder.__getitem__
    blocks: list[tuple[Ints, Ints]] = []
    codes: list[int] = []
    lengths: list[int] = []
    height = width = 0

    def close_block() -> None:
        nonlocal height, width
        height += len(lengths)
        width = max(width, max(lengths, default=0))
        check_size(height, max(width, 1))
        blocks.append((coder.packed(codes), np.array(lengths, np.int32)))
        codes.clear()
        lengths.clear()
        step()

    for record in records:
        codes += map(code_of, record)
        lengths.append(len(record))
        if len(codes) + len(lengths) > _BLOCK_CELLS:
            close_block()
            let_others_run()
    close_block()
    all_lengths = np.concatenate([block[1] for block in blocks])
    cells = Cells(np.zeros((height, width), np.min_scalar_type(coder.count)), np.empty(coder.count, _TEXT))
    row = height
    code = coder.count
    while blocks:  # from the end, so that each block is freed once it is copied
        flat, counts = blocks.pop()
        texts = coder.stored.pop()
        row -= len(counts)
        code -= len(texts)
        cells.codes[row : row + len(counts)][np.arange(width) < counts[:, None]] = flat
        cells.texts[code : code + len(texts)] = texts
    return cells, all_lengths
