"""Variables that describe the sites: matching them, and keeping them out of what they describe."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from cadesk.analyses.base.method import LEFT_OUT, Context, Method, Spec
from cadesk.analyses.constraints.covariates import MissingCovariate
from cadesk.analyses.constraints.kinds import Covariates
from cadesk.analyses.sites.spec import LINKED_KEYS, LinkedVariables
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, counted
from cadesk.tables.table import Table

_SpecT = TypeVar("_SpecT", bound=Spec)


def own_covariates(spec: Spec, table: Table) -> list[str]:
    """The keys of the analysed table's own columns that describe its rows."""
    keys: list[str] = []
    for one in (*getattr(spec, "row_constraints", ()), *(getattr(spec, key, None) for key in LINKED_KEYS)):
        if isinstance(one, Covariates | LinkedVariables) and one.table == table.id:
            keys += one.variables
        if isinstance(one, Covariates) and one.table == table.id:
            keys += (key for term in one.interactions for key in term)
    return list(dict.fromkeys(keys))


def with_covariates_left_out(method: Method[Any], spec: _SpecT, table: Table) -> _SpecT:
    """A column cannot explain itself. It stays left out when it stops being a covariate."""
    keys = own_covariates(spec, table)
    roles = method.roles(spec, table) if keys else {}
    active = [key for key in keys if key not in roles]
    return method.with_role(spec, table, active, LEFT_OUT) if active else spec


@contextmanager
def offering_to_leave_out(spec: object, side: int) -> Iterator[None]:
    """Around the matching of covariates to a side, for a spec that has `left_out_rows`."""
    try:
        yield
    except MissingCovariate as error:
        key = ("left_out_rows", "left_out_columns")[side]
        if not (error.keys and hasattr(spec, key)):
            raise
        noun = ("row", "column")[side]
        which = f"that {noun}" if len(error.keys) == 1 else f"those {counted(len(error.keys), noun)}"
        leave_out = Fix(f"Leave {which} out", {key: (*getattr(spec, key), *error.keys)})
        raise InputError(error.message, leave_out, *error.fixes, cell=error.cell) from None


@contextmanager
def linked_table(linked: LinkedVariables, key: str, purpose: str, context: Context) -> Iterator[Table]:
    """The table that the spec names under `key`. A fault in using it offers to mend that key."""
    try:
        yield context.linked(linked.table, purpose)
    except InputError as error:
        error.fixes = (Fix("Choose others…", opens=EditKey(key)), Fix(f"Use no {purpose}", {key: None}))
        raise
