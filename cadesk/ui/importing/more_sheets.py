"""Reading the further sheets of a workbook, which the user has ticked but not seen."""

from collections.abc import Sequence
from dataclasses import field
from pathlib import Path

from cadesk.analyses.proposals import Proposal, proposals
from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.formats.reading.origin import read_with_source
from cadesk.formats.reading.source import ReadOptions
from cadesk.tables.numbers import AmbiguousNumbers


@record
class MoreSheets:
    """`doubtful` names the sheets that need the user's eye, and `refusals` say why others were not read."""

    proposals: list[Proposal] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)


def read_sheets(path: Path, names: Sequence[str], progress: Progress) -> MoreSheets:
    found = MoreSheets()
    for done, name in enumerate(names):

        def reading_one(share: float, done: int = done) -> None:
            progress((done + share) / len(names))

        try:
            reading = read_with_source(path, ReadOptions(sheet=name), reading_one)
        except AmbiguousNumbers:
            found.doubtful.append(name)
        except InputError as error:
            found.refusals.append(f"The sheet {quoted(name)} was not opened. {error.message}")
        else:
            if reading.is_doubtful:
                found.doubtful.append(name)
            else:
                found.proposals.append(proposals(reading.table)[0])
    return found
