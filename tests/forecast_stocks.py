"""Small stocks whose forecasts can be worked out by hand."""

from dataclasses import replace

import numpy as np

from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import AgeTable, Role, Stock

AGES = range(1, 3)


def row(*values):
    return np.array([values], dtype=float)


def one_fleet(**changes):
    """Ages 1 and 2+ from 2020, with M = F = 0.2 at both. Only age 2 is mature, and weighs 2 kg."""
    fleet = Fleet("total", row(0.2, 0.2), row(0, 0), row(1, 2), row(0, 0), AGES)
    inputs = Prediction(
        title="Invented",
        first_year=2020,
        ages=AGES,
        plus_group=True,
        fbar_ages=AGES,
        numbers=np.array([1000.0, 500.0]),
        m=row(0.2, 0.2),
        maturity=row(0, 1),
        pf=row(0, 0),
        pm=row(0, 0),
        stock_weight=row(1, 2),
        fleets=(fleet,),
        mean_recruits=800.0,
    )
    return replace(inputs, **changes)


def two_fleets():
    """F is 0.4 at both ages. A discards at age 1; B has its Fbar at age 1 alone. Spawning is in mid-year."""
    a = Fleet("A", row(0.1, 0.3), row(0.1, 0), row(1.5, 2.5), row(0.5, 0), AGES)
    b = Fleet("B", row(0.2, 0.1), row(0, 0), row(1, 2), row(0, 0), range(1, 2))
    return one_fleet(fleets=(a, b), maturity=row(0.5, 1), pf=row(0.4, 0.4), pm=row(0.5, 0.5))


def table(rows, first_year=2001, source="table"):
    """By year, from age 1."""
    values = np.array(rows, dtype=float)
    return AgeTable(source, range(first_year, first_year + len(values)), range(1, 1 + values.shape[1]), values)


def stock_of(**rows_by_role):
    """`stock_of(n=[[...]], f=[[...]])`, from 2001."""
    tables = {Role[name.upper()]: table(rows, source=name) for name, rows in rows_by_role.items()}
    return Stock("Invented", "index", tables)
