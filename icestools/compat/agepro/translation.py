"""The blocks of an AGEPRO file in the terms of our model: a population, and a scenario."""

from icestools.compat.agepro import tables
from icestools.compat.agepro.contents import FISH, HARVEST_KINDS, General, Harvest
from icestools.compat.agepro.keywords import Blocks
from icestools.compat.agepro.recruitment import FIXED_SERIES
from icestools.core.targets import Scenario, Target
from icestools.simulation.population import AS_IN_START, Population
from icestools.simulation.recruitment import Rescaled
from icestools.simulation.tables import Listed, Table


def population_of(blocks: Blocks, general: General) -> Population:
    """The stock of a complete file, in thousands of fish. `general` has the number of simulations to run."""
    bootstrap, recruits, spawning = blocks.bootstrap, blocks.recruits, blocks.spawning
    assert bootstrap is not None and recruits is not None and spawning is not None
    at_age: dict[str, Table | str] = {}
    for name, table in blocks.at_age.items():
        at_age[name] = table if isinstance(table, str) else tables.build_table(table, general, blocks.bounds)
    model = recruits.mixture if general.models > 1 else recruits.mixture.models[0]
    # At any first age above 0, AGEPRO's recruits enter one year after their SSB.
    enter_next_year = general.ages[0] > 0
    return Population(
        years=general.years,
        ages=general.ages,
        fleets=tuple(f"Fleet{number}" for number in range(1, general.fleets + 1)),
        start=Listed(bootstrap.rows * (bootstrap.unit / FISH) * blocks.adjustment, repeats=general.simulations),
        tables=at_age,
        pf=spawning.pf[:, None],
        pm=spawning.pm[:, None],
        recruitment=Rescaled(model, ssb_unit=recruits.ssb_unit, recruit_unit=recruits.unit / FISH),
        lag=1 if enter_next_year else 0,
        known_recruits={general.years[0]: AS_IN_START},  # The bootstrap rows hold them.
        steps_by_year_class=enter_next_year,
        lists_year_classes=enter_next_year and recruits.numbers[0] != FIXED_SERIES,
    )


def scenario_of(harvest: Harvest, years: range) -> Scenario:
    """In each year, a target for each fleet."""
    targets = {}
    for year, code, values in zip(years, harvest.codes, harvest.values.tolist(), strict=True):
        targets[year] = tuple(Target(HARVEST_KINDS[code], value, (fleet,)) for fleet, value in enumerate(values))
    return Scenario("", targets)
