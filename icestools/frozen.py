"""Frozen dataclasses that load quickly.

`dataclass` compiles four to six methods for each class, which was half the time that this package took to load.
Here it only collects the fields, so `replace` and `fields` work as usual, and all classes share their methods.
"""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`. A field may have a default or a default_factory."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # Else `dataclass` takes long to make one up.
    described: Any = dataclass(cls, init=False, repr=False, eq=False)
    declared = fields(described)
    names = tuple(each.name for each in declared)
    defaults = {each.name: each.default for each in declared if each.default is not MISSING}
    factories = [(each.name, each.default_factory) for each in declared if each.default_factory is not MISSING]
    known, check = set(names), getattr(cls, "__post_init__", None)

    def __init__(self: T, /, *placed: Any, **named: Any) -> None:
        given = dict(zip(names, placed, strict=False), **named)
        made = {name: make() for name, make in factories if name not in given} if factories else {}
        values = {**defaults, **made, **given}
        if len(given) != len(placed) + len(named) or values.keys() != known:
            raise TypeError(f"{cls.__name__} takes {names}, not {len(placed)} values and {tuple(named)}")
        vars(self).update(values)
        if check:
            check(self)

    return _with(cls, __init__=__init__, __repr__=_repr, __setattr__=_refuse, __delattr__=_refuse)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen_value(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True)`: instances with equal fields are equal."""
    return _with(frozen(cls), __eq__=_equal, __hash__=_hash)


def _with(cls: type[T], **methods: object) -> type[T]:
    for name, method in methods.items():
        if name in vars(cls):
            raise TypeError(f"{cls.__name__} is frozen, so it cannot have its own {name}")
        setattr(cls, name, method)
    return cls


def _values(self: Any) -> tuple[Any, ...]:
    return tuple(getattr(self, each.name) for each in fields(self))


def _repr(self: Any) -> str:
    return f"{type(self).__name__}({', '.join(f'{each.name}={getattr(self, each.name)!r}' for each in fields(self))})"


def _refuse(self: Any, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"cannot change {name!r} of a {type(self).__name__}")


def _equal(self: Any, other: object) -> Any:
    return _values(self) == _values(other) if type(other) is type(self) else NotImplemented


def _hash(self: Any) -> int:
    return hash(_values(self))
