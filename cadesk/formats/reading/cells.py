"""A file's cells as small integer codes, so that no cell costs an object.

The work comes in short steps: a single call that holds the GIL for long would stall the window.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from cadesk.base.progress import let_others_run
from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.tables.table import check_size

EMPTY = 0
STEP = 4096
_BLOCK_CELLS = 1 << 14
_MOST_REMEMBERED = 1 << 18
_TEXT = np.dtypes.StringDType()

# Some lines of a file: the codes of their cells, one line after another, and the length of each line.
Run = tuple[Ints, Ints]


@record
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
        codes = codes.astype(np.intp)
        is_used = np.zeros(len(self.texts), bool)
        is_used[codes] = True
        used = np.flatnonzero(is_used)
        places = np.empty(len(self.texts), np.intp)
        places[used] = np.arange(len(used))
        return used, places.take(codes)

    def batches(self, codes: Ints) -> Iterator[list[str]]:
        for at in range(0, len(codes), STEP):
            if at:
                let_others_run()
            yield self.texts[codes[at : at + STEP]].tolist()

    def are_distinct(self, column: int) -> bool:
        seen: set[str] = set()
        for batch in self.batches(self.codes[:, column]):
            seen.update(batch)
        return len(seen) == len(self)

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


class Coder(dict[Any, int]):
    """Spells and numbers each value when it is first met."""

    def __init__(self, spell: Callable[[Any], str]) -> None:
        self._spell = spell
        self._fresh = [""]
        self.count = 1

    def __missing__(self, raw: Any) -> int:
        code = EMPTY
        if text := self._spell(raw):
            code = self.count
            self.count += 1
            self._fresh.append(text)
        self[raw] = code
        return code

    def runs(self, records: Iterable[Sequence[Any]]) -> Iterator[Run]:
        code_of = self.__getitem__
        codes: list[int] = []
        lengths: list[int] = []
        for line in records:
            codes += map(code_of, line)
            lengths.append(len(line))
            if len(codes) + len(lengths) > _BLOCK_CELLS:
                yield np.array(codes, np.uint32), np.array(lengths, np.int32)
                codes.clear()
                lengths.clear()
        yield np.array(codes, np.uint32), np.array(lengths, np.int32)

    def fresh_texts(self) -> np.ndarray:
        """Those that were numbered since the last call."""
        texts = np.array(self._fresh, _TEXT)
        self._fresh = []
        if len(self) > _MOST_REMEMBERED:  # ids and measurements, which will not come again
            self.clear()
        return texts


def gather(runs: Iterable[Run], coder: Coder, step: Callable[[], None]) -> tuple[Cells, Ints]:
    """The cells that `coder` gave these codes, and the length of each line. `step` may raise."""
    blocks: list[tuple[Ints, Ints, np.ndarray]] = []
    height = width = 0
    for codes, lengths in runs:
        if blocks:
            let_others_run()
        height += len(lengths)
        width = max(width, int(lengths.max(initial=0)))
        check_size(height, max(width, 1))
        small = codes.astype(np.min_scalar_type(coder.count))
        blocks.append((small, lengths.astype(np.int32), coder.fresh_texts()))
        step()
    all_lengths = np.concatenate([block[1] for block in blocks])
    by_column = np.zeros((height, width), np.min_scalar_type(coder.count), order="F")
    cells = Cells(by_column, np.empty(coder.count, _TEXT))
    row = height
    code = coder.count
    while blocks:  # from the end, so that each block is freed once it is copied
        flat, counts, texts = blocks.pop()
        row -= len(counts)
        code -= len(texts)
        lines = np.zeros((len(counts), width), flat.dtype)
        lines[np.arange(width) < counts[:, None]] = flat
        cells.codes[row : row + len(counts)] = lines
        cells.texts[code : code + len(texts)] = texts
    return cells, all_lengths
