"""Small invented stocks for the direct tests of the assessment methods. Years start in 2001, and ages at 1."""

from contextlib import contextmanager

import numpy as np

from icestools.core.stock import AgeTable, Role, Stock, Survey
from icestools.errors import collecting_warnings

BIOLOGY = {"m": 0.2, "maturity": 1, "pf": 0, "pm": 0, "stock_wt": 1}


def table(values, source="x.txt", first_year=2001, first_age=1):
    """A table by (year, age); one number holds everywhere, and a flat list is yearly totals."""
    values = np.array(values, dtype=float)
    if values.ndim == 0:
        return AgeTable.constant(source, float(values))
    years = range(first_year, first_year + len(values))
    if values.ndim == 1:
        return AgeTable(source, years, None, values[:, None])
    return AgeTable(source, years, range(first_age, first_age + values.shape[1]), values)


def stock(surveys=(), **tables):
    """Tables by their keys, such as catch_n. Each is named after its key, and None leaves one out."""
    given = {key: values for key, values in (BIOLOGY | tables).items() if values is not None}
    by_role = {
        Role[key.upper()]: values if isinstance(values, AgeTable) else table(values, key)
        for key, values in given.items()
    }
    return Stock("Cod", "index.txt", by_role, surveys=tuple(surveys))


def survey(catch, name="Survey", effort=None, start=0.0, end=0.0, **labels):
    effort = np.ones(len(catch)) if effort is None else np.array(effort, dtype=float)
    return Survey(name, table(catch, "tuning.txt", **labels), effort, start, end)


def population(f, recruits, m=0.2):
    """N and catch by (year, age) from the textbook equations. The last age takes in no older fish."""
    f = np.array(f, dtype=float)
    z = f + m
    n = np.empty_like(f)
    n[0] = recruits[0] * np.exp(-0.6 * np.arange(f.shape[1]))
    n[:, 0] = recruits
    for year in range(1, len(f)):
        n[year, 1:] = (n[year - 1] * np.exp(-z[year - 1]))[:-1]
    return n, n * f / z * (1 - np.exp(-z))


@contextmanager
def warnings_given():
    found = []
    with collecting_warnings(found):
        yield found
