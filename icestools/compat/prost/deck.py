"""A whole Prost deck, translated into the description of a managed stock."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from icestools.compat.prost.biology import read_density, read_historic
from icestools.compat.prost.control import Control
from icestools.compat.prost.management import Management, read_management
from icestools.compat.prost.population import read_population
from icestools.compat.prost.recruitment import read_recruitment
from icestools.compat.prost.stock_file import read_stock_file
from icestools.core.arrays import Array
from icestools.core.catches import ALL_FLEETS
from icestools.formats.text.file import TextFile
from icestools.simulation.errors import Distorted
from icestools.simulation.management.system import Past, System
from icestools.simulation.population import AS_IN_START, Population
from icestools.simulation.tables import Consecutive, Fixed, Table


@dataclass(frozen=True, eq=False, kw_only=True)
class Deck:
    """`expected` holds the population file's tables by (year, age), from the first of `data_years`.

    `resampled` names those that come from the historic file after the first year.
    """

    control: Control
    management: Management
    system: System
    data_years: range
    expected: Mapping[str, Array]
    resampled: tuple[str, ...]


def read_deck(file: TextFile) -> Deck:
    """Read a stock.dat and the files that it names."""
    stock_file = read_stock_file(file)
    control = stock_file.control
    years, ages = control.years, control.ages
    lag = ages.start
    # The rule comes first, since its look-ahead decides how many rows the tables have.
    management = read_management(stock_file.management, control)
    ahead = max(lag, control.extra_years, management.lookahead)
    data_years = range(years.start - lag, years.stop + ahead)
    from_first_year = data_years[lag:]
    given = read_population(stock_file.population, ages, data_years)
    generators = read_recruitment(stock_file.recruitment, years, lag)
    density = read_density(stock_file.density, ages) if stock_file.density else ()
    historic = read_historic(stock_file.historic, ages, from_first_year) if stock_file.historic else {}

    tables = _tables(given, slice(lag, None))
    start = tables.pop("numbers")
    first_fishing = tables.pop("f")
    for name, rows in historic.items():
        possible_starts = len(rows) - len(from_first_year) + 1
        tables[name] = Consecutive(tables[name], _with_fleet_axis(name, rows), possible_starts, "historic")
    tables["selection"] = Fixed(management.assessment.selection[None, None])
    # Prost's SSB is that of 1 January.
    none_before_spawning = np.zeros((1, 1))
    population = Population(
        years=years,
        ages=ages,
        fleets=(ALL_FLEETS,),
        start=start,
        tables={**tables, "ssb_weight": "stock_weight"},
        pf=none_before_spawning,
        pm=none_before_spawning,
        recruitment=generators.model,
        lag=lag,
        known_recruits={} if generators.covers_first_year else {years.start: AS_IN_START},
        fbar_ages=control.fbar_ages,
        max_f=control.max_f,
    )
    system = System(
        population=population,
        first_fishing=first_fishing,
        assessment=management.assessment,
        implementation=management.implementation,
        ahead=max(ahead, 1),
        past=Past(lag, {**_tables(given, slice(lag)), "ssb_weight": "stock_weight"}) if lag else None,
        density=density,
        cycle=generators.cycle,
    )
    return Deck(
        control=control,
        management=management,
        system=system,
        data_years=data_years,
        expected={name: table.rows for name, table in given.items()},
        resampled=tuple(historic),
    )


def _with_fleet_axis(name: str, rows: Array) -> Array:
    return rows[:, None] if name == "landings_weight" else rows


def _tables(given: Mapping[str, Distorted], rows: slice) -> dict[str, Table]:
    """Some of the years of each table."""
    return {
        name: replace(table, rows=_with_fleet_axis(name, table.rows[rows]), errors=table.errors[rows])
        for name, table in given.items()
    }
