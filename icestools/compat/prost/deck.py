"""A whole Prost deck, as the description of a managed stock."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.compat.prost.biology import read_density, read_historic
from icestools.compat.prost.control import Control
from icestools.compat.prost.management import Management, read_management
from icestools.compat.prost.population import read_population
from icestools.compat.prost.recruitment import read_recruitment
from icestools.compat.prost.stock_file import read_control
from icestools.core.arrays import Array
from icestools.core.catches import ALL_FLEETS
from icestools.formats.text.file import TextFile
from icestools.simulation.errors import Distorted
from icestools.simulation.management.system import Past, System
from icestools.simulation.population import Population
from icestools.simulation.tables import Consecutive, Fixed, Table


@dataclass(frozen=True, eq=False)
class Deck:
    """`expected` holds the population file's tables by (year, age), from the first of `data_years`.

    `resampled` names those that come from the historic file after the first year.
    """

    control: Control
    management: Management
    system: System
    data_years: range
    expected: dict[str, Array]
    resampled: tuple[str, ...]


def read_deck(file: TextFile) -> Deck:
    control, parts = read_control(file)
    years, ages, lag = control.years, control.ages, control.ages.start
    # The rule comes first, since its look-ahead decides how many rows the tables have.
    management = read_management(parts.management, control)
    ahead = max(lag, control.extra_years, management.look)
    data_years = range(years.start - lag, years.stop + ahead)
    given = read_population(parts.population, ages, data_years)
    recruitment, cycle, replaces_first = read_recruitment(parts.recruitment, years, lag)
    density = read_density(parts.biology, ages) if parts.biology and parts.option == "density" else ()
    pools = read_historic(parts.biology, ages, data_years[lag:]) if parts.biology and parts.option == "historic" else {}

    tables = _rows(given, slice(lag, None))
    start, first_fishing = tables.pop("numbers"), tables.pop("f")
    for name, pool in pools.items():
        starts = len(pool) - len(data_years[lag:]) + 1
        tables[name] = Consecutive(tables[name], _by_fleet(name, pool), starts, "historic")
    selection, january = Fixed(management.assessment.selection[None, None]), np.zeros((1, 1))
    population = Population(
        years=years,
        ages=ages,
        fleets=(ALL_FLEETS,),
        start=start,
        tables={**tables, "ssb_weight": "stock_weight", "selection": selection},
        pf=january,
        pm=january,
        recruitment=recruitment,
        lag=lag,
        known_recruits={} if replaces_first else {years.start: 0},
        fbar_ages=control.fbar_ages,
        max_f=control.max_f,
    )
    past = Past(lag, {**_rows(given, slice(lag)), "ssb_weight": "stock_weight"}) if lag else None
    assessment, implementation = management.assessment, management.implementation
    system = System(population, first_fishing, assessment, implementation, max(ahead, 1), past, density, cycle)
    expected = {name: table.rows for name, table in given.items()}
    return Deck(control, management, system, data_years, expected, tuple(pools))


def _by_fleet(name: str, rows: Array) -> Array:
    return rows[:, None] if name == "landings_weight" else rows


def _rows(given: dict[str, Distorted], years: slice) -> dict[str, Table]:
    return {
        name: replace(table, rows=_by_fleet(name, table.rows[years]), errors=table.errors[years])
        for name, table in given.items()
    }
