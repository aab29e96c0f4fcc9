"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles six methods for each class, which for our hundreds of classes would be a
fifth of the time to start. `record` compiles `__init__` at its first call, and shares the other five.
"""

from collections.abc import Callable
from dataclasses import FrozenInstanceError, dataclass, field, fields, make_dataclass
from functools import cache, partial
from typing import Any, TypeVar, dataclass_transform, overload

_Record = TypeVar("_Record")


@overload
def record(kind: type[_Record], /) -> type[_Record]: ...


@overload
def record(*, kw_only: bool = False, eq: bool = True) -> Callable[[type[_Record]], type[_Record]]: ...


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(kind: Any = None, /, *, kw_only: bool = False, eq: bool = True) -> Any:
    """Use it as `dataclass(frozen=True, …)`. With `eq=False`, a record equals only itself."""
    if kind is None:
        return partial(record, kw_only=kw_only, eq=eq)
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` works out a signature to put there
    dataclass(kind, kw_only=kw_only, init=False, eq=False, repr=False)
    methods: dict[str, object] = {
        "__init__": _init_on_first_call(kind),
        "__setattr__": _set_once,
        "__delattr__": _refuse,
        "__repr__": _spelled,
    }
    if eq:
        methods |= {"__eq__": _equals, "__hash__": _hashed}
    for name, method in methods.items():
        if name not in vars(kind):
            setattr(kind, name, method)
    return kind


def _init_on_first_call(kind: Any) -> Callable[..., None]:
    def compile_and_init(self: object, /, *arguments: object, **keywords: object) -> None:
        # A subclass that adds no field gets the `__init__` that this class needs.
        twin: Any = make_dataclass(kind.__name__, [], bases=(kind,), eq=False, repr=False)
        kind.__init__ = twin.__init__
        kind.__init__(self, *arguments, **keywords)

    return compile_and_init


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(one.name for one in fields(kind))


def _values(self: Any) -> tuple[object, ...]:
    return tuple(map(self.__dict__.__getitem__, _field_names(self.__class__)))


def _set_once(self: object, name: str, value: object) -> None:
    values = self.__dict__
    if name in values:
        _refuse(self, name)
    values[name] = value


def _refuse(self: object, name: str) -> None:
    raise FrozenInstanceError(f"{type(self).__name__}.{name} cannot be changed.")


def _equals(self: object, other: object) -> bool:
    if type(other) is not type(self):
        return NotImplemented
    return _values(self) == _values(other)


def _hashed(self: object) -> int:
    return hash(_values(self))


def _spelled(self: Any) -> str:
    values = ", ".join(f"{name}={getattr(self, name)!r}" for name in _field_names(self.__class__))
    return f"{type(self).__qualname__}({values})"
