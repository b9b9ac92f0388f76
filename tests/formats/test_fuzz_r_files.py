"""Damaged R files and SAM fits are read or refused. Nothing else may come of them, not even a warning from NumPy."""

import gzip
import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from mutations import EFFORT
from r_samples import R_DATA, element, integers, numbers, saved_fit, stock_of, unpacked, with_element

from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats.r_data import Numbers, RList, Strings, is_r_file, parse_r_file
from icestools.formats.uncertainty_record import from_record, to_record

pytestmark = pytest.mark.filterwarnings("error")
HEADERS = (*range(27), *range(238, 256), 0x402, 0x20E, 0x213, 0x1FF, -1, -2, 10**6, 2**31 - 1, -(2**31))
VALUES = (0, -1, 1, 2, 3, 0.5, -30, 30, -69, 69, 200, 1e9, 1e29, 1e300, -1e300, 1e-300, np.nan, np.inf, -np.inf)


def damaged_bytes(data, rng):
    for _ in range(rng.choice((1, 1, 2, 5))):
        place, other = rng.randrange(len(data)), rng.randrange(len(data))
        # An integer mostly starts with a run of zeros.
        start = max(data.find(b"\0\0", place), 0)
        data = rng.choice(
            [
                data[:start] + integers(rng.choice(HEADERS)) + data[start + 4 :],
                data[:start] + integers(rng.choice(HEADERS)) + data[start:],
                data[:place] + bytes([rng.randrange(256)]) + data[place + 1 :],
                data[:place] + data[other : other + 40] + data[place:],
                data[: place + 1] + data[place + rng.choice((5, 9, len(data))) :],
            ]
        )
    return data


def damaged_element(value, rng):
    if not isinstance(value, Numbers) or not value.length or rng.random() < 0.2:
        return rng.choice([None, numbers([]), numbers([[1, 2]]), Strings(values=("a",)), RList(items=(value,))])
    values = value.values.copy()
    if rng.random() < 0.15:
        return rng.choice([numbers(values[1:]), numbers(value.array().T), numbers(value.array()[:1])])
    values[rng.choice([0, rng.randrange(len(values)), slice(None)])] = rng.choice(VALUES)
    return replace(value, values=values)


def item_count(value):
    """Uses every helper on every item."""
    assert len(value.dimnames) == len(value.dim)
    assert len(value.names) in (0, value.length)
    if isinstance(value, Numbers):
        assert value.array().size == value.length
    return 1 + sum(map(item_count, [*value.attributes.values(), *getattr(value, "items", ())]))


def read_or_refuse(fit):
    """Whether it was read. What is read can also be stored."""
    try:
        with collecting_warnings([]):
            found = stock_of(fit)
    except InputError:
        return False
    assert np.isfinite(found.stock.tables[Role.N].values).all()
    if found.uncertainty:
        from_record(to_record(found.uncertainty))
    return True


@pytest.mark.parametrize("name", ["format3.RData", "format2.rds", "packed"])
def test_fuzz_the_serialisation(name):
    data = (R_DATA / (name if "." in name else "format3.RData")).read_bytes()
    if name != "packed":
        data = unpacked(name) if name == "format3.RData" else gzip.decompress(data)
    rng = random.Random(name)
    for _ in range(200 * EFFORT):
        damaged = damaged_bytes(data, rng)
        is_r_file(damaged)
        with suppress(InputError):
            assert sum(map(item_count, parse_r_file(damaged, name).objects.values())) <= len(damaged)


def test_fuzz_the_bytes_of_a_fit():
    data, rng, outcomes = unpacked("sam_herring.rds"), random.Random(1), set()
    for _ in range(60 * EFFORT):
        with suppress(InputError):
            outcomes.add(read_or_refuse(parse_r_file(damaged_bytes(data, rng), "fit").objects[""]))
    assert True in outcomes


@pytest.mark.parametrize(("name", "rounds"), [("herring", 120), ("gadoid", 30)])
def test_fuzz_the_elements_of_a_fit(name, rounds):
    fit, rng = saved_fit(name), random.Random(name)
    paths = [f"{part}${inner}" for part in ("data", "conf", "pl", "sdrep") for inner in fit.get(part).names]
    outcomes = set()
    for _ in range(rounds * EFFORT):
        path = rng.choice(paths)
        outcomes.add(read_or_refuse(with_element(fit, path, damaged_element(element(fit, path), rng))))
    assert outcomes == {True, False}
