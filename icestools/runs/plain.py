"""Typed descriptions to the plain values that JSON holds, and back.

A field is stored under its name. One whose default is None is left out while it is None. The stored keys are part
of run.json's format, so a field that is renamed keeps its key with `field(metadata=stored_as("key"))`.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np

from icestools.core.arrays import Array

T = TypeVar("T")

# The metadata of a field that is a dataclass whose own fields are stored beside those of its owner.
INLINE = {"inline": True}


def stored_as(key: str) -> dict[str, str]:
    return {"key": key}


def to_plain(value: Any) -> Any:
    """Dictionaries, lists, text and numbers. A number that is not finite becomes None."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): to_plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return to_plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [to_plain(item) for item in value]
    if is_dataclass(value):
        return _fields_to_plain(value)
    return value


def _fields_to_plain(instance: Any) -> dict[str, Any]:
    stored = {}
    for field in fields(instance):
        value = getattr(instance, field.name)
        if value is None and field.default is None:
            continue
        if field.metadata.get("inline"):
            stored.update(to_plain(value))
        else:
            stored[_key(field)] = to_plain(value)
    return stored


def _key(field: Field[Any]) -> str:
    return str(field.metadata.get("key", field.name))


def from_plain(cls: type[T], stored: Mapping[str, Any]) -> T:
    """The reverse of `to_plain`. Raises KeyError, TypeError or ValueError if the values do not fit the class.

    Fields may be text, numbers, `Array`, `range`, dataclasses, sequences, tuples or mappings of those, or `X | None`.
    """
    _require(stored, Mapping)
    values = {}
    for field, hint in _typed_fields(cast(type, cls)):
        if field.metadata.get("inline"):
            values[field.name] = from_plain(hint, stored)
        elif _key(field) in stored:
            values[field.name] = _typed(hint, stored[_key(field)])
        elif field.default is MISSING and field.default_factory is MISSING:
            if NoneType not in get_args(hint):
                raise KeyError(_key(field))
            values[field.name] = None
    return cls(**values)


@cache
def _typed_fields(cls: type) -> list[tuple[Field[Any], Any]]:
    hints = get_type_hints(cls)
    return [(field, hints[field.name]) for field in fields(cls)]


def _typed(hint: Any, value: Any) -> Any:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint == Array:
        _require(value, list)
        return np.array(value, dtype=float)
    if origin in (Union, UnionType) and NoneType in arguments:
        (other,) = (argument for argument in arguments if argument is not NoneType)
        return None if value is None else _typed(other, value)
    if origin in (Mapping, dict):
        _require(value, Mapping)
        return {arguments[0](key): _typed(arguments[1], item) for key, item in value.items()}
    if origin is tuple and arguments[-1] is not Ellipsis:
        _require(value, list)
        return tuple(_typed(own, item) for own, item in zip(arguments, value, strict=True))
    if origin in (Sequence, list, tuple):
        _require(value, list)
        items = [_typed(arguments[0], item) for item in value]
        return tuple(items) if origin is tuple else items
    if hint is range:
        return _range(value)
    if isinstance(hint, type) and is_dataclass(hint):
        return from_plain(hint, value)
    if hint is float:
        _require(value, int | float | None)
        return math.nan if value is None else float(value)
    _require(value, hint)
    return value


def _range(labels: Any) -> range:
    _require(labels, list)
    consecutive = range(labels[0], labels[0] + len(labels)) if labels else range(0)
    if labels != list(consecutive):
        raise ValueError("years or ages that are not consecutive")
    return consecutive


def _require(value: Any, kind: Any) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{type(value).__name__} in place of {getattr(kind, '__name__', 'a number')}")
