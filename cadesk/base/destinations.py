"""Places in the window that a fix, an option or a command can lead to."""

from cadesk.base.records import record


@record
class EditKey:
    """The dialog or tab in which this key of the spec is edited."""

    key: str


@record
class ChooseCovariates:
    """The constraint builder, with covariates of the rows waiting to be ticked."""


@record
class BinVariable:
    column_key: str


@record
class Reshape:
    guide: str


@record
class ShowPlot:
    key: str


@record
class ShowSheet:
    title: str


@record
class ImportLinkedTable:
    """For the key of the spec that names another table."""

    key: str


Destination = EditKey | ChooseCovariates | BinVariable | Reshape | ShowPlot | ShowSheet | ImportLinkedTable
