"""Small FLR objects, and a writer of R's format for them."""

import gzip
import struct
from dataclasses import replace
from pathlib import Path

import numpy as np
from support import DATASETS

from icestools.formats.r_data import NULL, Numbers, Other, RList, Strings, read_r_file

_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_NULL, _SYMBOL, _PAIR, _TEXT, _REALS, _TEXTS, _LIST, _S4 = 254, 1, 2, 9 | 8 << 12, 14, 16, 19, 25


def example():
    """The FLStock `stk` (ages 1-7, 2021-2030) and the FLIndices `tun` of the standard data set."""
    objects = read_r_file(DATASETS / "flr_stock" / "stock.RData").objects
    return objects["stk"], objects["tun"]


def texts(*values):
    return Strings(values=tuple(map(str, values)))


def numbers(*values, **attributes):
    return Numbers(values=np.array(values, dtype=float), attributes=attributes)


def named_list(**items):
    return RList(items=tuple(items.values()), attributes={"names": texts(*items)})


def s4(kind, slots):
    return Other(kind="S4", attributes={**slots, "class": texts(kind)})


def with_slots(value, slots):
    """A slot of None is removed."""
    attributes = {**value.attributes, **slots}
    return replace(value, attributes={name: slot for name, slot in attributes.items() if slot is not None})


def holding(quant, values, units=None):
    """The FLQuant with another array of six dimensions, whose ages and years keep their labels."""
    labels = [texts(*range(1, extent + 1)) for extent in values.shape[2:]]
    dimnames = quant.attribute("dimnames")
    slots = {"dim": numbers(*values.shape), "dimnames": replace(dimnames, items=(*dimnames.items[:2], *labels))}
    if units is not None:
        slots["units"] = texts(units)
    return with_slots(replace(quant, values=values.ravel(order="F")), slots)


def scaled(stock, slot, factor, units=None):
    """The stock with a slot times a factor. A list of factors makes iterations."""
    quant = stock.attribute(slot)
    return with_slots(stock, {slot: holding(quant, quant.array() * np.array(factor), units)})


def labelled(quant, axis, labels):
    items = list(quant.attribute("dimnames").items)
    items[axis] = texts(*labels)
    return with_slots(quant, {"dimnames": replace(quant.attribute("dimnames"), items=tuple(items))})


def with_range(value, **ends):
    stated = value.attribute("range")
    ends = dict(zip(stated.names, stated.values, strict=True)) | ends
    return with_slots(value, {"range": numbers(*ends.values(), names=texts(*ends))})


def save(name, value=None, /, **objects):
    """R's saveRDS for a `value`, and its save for named objects."""
    start = b"X\n" + _integers(2, 0x40200, 0x20300)
    data = b"RDX2\n" + start + _pairs(objects) if objects else start + _item(value)
    Path(name).write_bytes(gzip.compress(data, 1))


def _integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _text(text):
    return _integers(_TEXT, len(text.encode())) + text.encode()


def _pairs(items):
    cells = [_integers(_PAIR | _HAS_TAG, _SYMBOL) + _text(name) + _item(item) for name, item in items.items()]
    return b"".join(cells) + _integers(_NULL)


def _item(value):
    if value is NULL:
        return _integers(_NULL)
    if isinstance(value, Numbers):
        kind, body = _REALS, _integers(value.length) + value.values.astype(">f8").tobytes()
    elif isinstance(value, Strings):
        kind, body = _TEXTS, _integers(value.length) + b"".join(_text(text or "") for text in value.values)
    elif isinstance(value, RList):
        kind, body = _LIST, _integers(value.length) + b"".join(map(_item, value.items))
    else:
        kind, body = _S4, b""
    if not value.attributes:
        return _integers(kind) + body
    return _integers(kind | _HAS_ATTRIBUTES) + body + _pairs(value.attributes)
