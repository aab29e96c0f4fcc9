"""Places in the window that a fix, an option or a command can lead to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EditKey:
    """The dialog or tab in which this key of the spec is edited."""

    key: str


@dataclass(frozen=True)
class ChooseCovariates:
    """The constraint builder, with covariates of the rows waiting to be ticked."""


@dataclass(frozen=True)
class BinVariable:
    column_key: str


@dataclass(frozen=True)
class Reshape:
    guide: str


@dataclass(frozen=True)
class ShowPlot:
    key: str


@dataclass(frozen=True)
class ShowSheet:
    title: str


@dataclass(frozen=True)
class ImportLinkedTable:
    """For the key of the spec that names another table."""

    key: str


Destination = EditKey | ChooseCovariates | BinVariable | Reshape | ShowPlot | ShowSheet | ImportLinkedTable
