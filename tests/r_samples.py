"""R's values, built or changed for tests."""

import lzma
import struct
from dataclasses import replace
from pathlib import Path

import numpy as np
from support import DATA

from icestools.formats.r_data import Numbers, Strings, read_r_file
from icestools.formats.sam_fit import read_sam_fit

R_DATA = DATA / "r"


def unpacked(name):
    return lzma.decompress((R_DATA / name).read_bytes())


def integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def rds(item):
    """A file of format 2 around the bytes of one item."""
    return b"X\n" + integers(2, 0x40202, 0x20300) + item


def numbers(values):
    values = np.asarray(values, dtype=float)
    attributes = {"dim": numbers(values.shape)} if values.ndim > 1 else {}
    return Numbers(values=values.ravel(order="F"), attributes=attributes)


def saved_fit(name):
    return read_r_file(R_DATA / f"sam_{name}.rds").objects[""]


def element(value, path):
    for name in path.split("$"):
        value = value.get(name)
    return value


def with_element(value, path, new):
    """As `value$path <- new` in R. None takes the element out."""
    name, _, rest = path.partition("$")
    items = dict(value.named_items())
    items[name] = with_element(items[name], rest, new) if rest else new
    items = {name: item for name, item in items.items() if item is not None}
    attributes = {**value.attributes, "names": Strings(values=tuple(items))}
    return replace(value, items=tuple(items.values()), attributes=attributes)


def stock_of(fit):
    return read_sam_fit(fit, Path("fit.rds"))
