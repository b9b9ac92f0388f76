"""From the blocks of an input file to the engine's description of the stock."""

from dataclasses import replace

from icestools.compat.agepro import tables
from icestools.compat.agepro.block import error_at
from icestools.compat.agepro.contents import FISH, Case, General, Harvest
from icestools.compat.agepro.keywords import Blocks, read_blocks
from icestools.core import limits
from icestools.core.arrays import inclusive, span
from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Rescaled
from icestools.simulation.tables import Listed

_NEEDED = ("GENERAL", "BOOTSTRAP", *tables.LAYOUTS, "BIOLOGICAL", "RECRUIT", "HARVEST")


def read_case(file: TextFile, realisations: int | None = None) -> Case:
    """`realisations` replaces the file's number, rounded up so that every bootstrap row has as many."""
    found = read_blocks(file)
    _require_blocks(file, found)
    general, bootstrap, recruits, harvest = found.general, found.bootstrap, found.recruits, found.harvest
    assert general and bootstrap and recruits and harvest and found.spawning is not None
    rows = len(bootstrap.rows)
    if realisations is not None:
        general = replace(general, simulations=-(-realisations // rows))
    if rows * general.simulations > limits.SIMULATIONS:
        raise error_at(
            found.keywords["GENERAL"],
            "GENERAL",
            f"at most {limits.SIMULATIONS:,} realisations",
            f"{general.simulations:,} simulations for each of {rows:,} bootstrap rows",
            "Ask for fewer, here or with --simulations.",
        )
    _check_searches(found, general, harvest)
    lag, models = min(general.ages[0], 1), recruits.mixture.models
    population = Population(
        years=general.years,
        ages=general.ages,
        fleets=tuple(f"Fleet{number}" for number in range(1, general.fleets + 1)),
        start=Listed(bootstrap.rows * (bootstrap.unit / FISH) * found.adjustment, repeats=general.simulations),
        tables={
            name: table if isinstance(table, str) else tables.build_table(table, general, *found.bounds)
            for name, table in found.at_age.items()
        },
        pf=found.spawning[0, :, None],
        pm=found.spawning[1, :, None],
        recruitment=Rescaled(recruits.mixture if models[1:] else models[0], recruits.ssb_unit, recruits.unit / FISH),
        lag=lag,
        known_recruits={general.years[0]: 0},
        steps_by_year_class=bool(lag),
        lists_year_classes=bool(lag) and recruits.numbers[0] != 20,
    )
    return Case(
        path=file.path,
        title=found.title,
        keywords=found.keywords,
        general=general,
        bootstraps=rows,
        bootstrap_name=bootstrap.name,
        population=population,
        drawn={name: t.yearly for name, t in found.at_age.items() if not isinstance(t, str) and t.cv is not None},
        recruits=recruits,
        harvest=harvest,
        thresholds=found.thresholds,
        percentile=found.percentile,
        scales=found.scales or (1000.0, recruits.unit, bootstrap.unit),
        options=found.options,
        rebuild=found.rebuild,
        pstar=found.pstar,
    )


def _require_blocks(file: TextFile, found: Blocks) -> None:
    unused = () if found.general and found.general.discards else tables.DISCARD_KEYWORDS
    if missing := [f"[{keyword}]" for keyword in _NEEDED if keyword not in (*found.keywords, *unused)]:
        raise InputError(
            f"{file.lines[-1].where}: expected {', '.join(missing)}, found the end of the file.\n"
            "Add what is missing, with its keyword in capitals, and check that this is an input file."
        )


def _check_searches(found: Blocks, general: General, harvest: Harvest) -> None:
    keyword = "PSTAR" if found.pstar else "REBUILD"

    def refuse(expected: str, instead: str, way_out: str) -> InputError:
        return error_at(found.keywords[keyword], keyword, expected, instead, way_out)

    codes = dict(zip(general.years, harvest.codes, strict=True))
    searched = []
    if found.pstar:
        if found.rebuild:
            raise refuse("the only search", f"[REBUILD] on line {found.keywords['REBUILD'].number}", "Remove one.")
        if not codes[found.pstar.year]:
            raise refuse("a quota year", f"{found.pstar.year}, an F year", "Give it the code 1 or 2 in [HARVEST].")
        searched = [found.pstar.year]
    elif found.rebuild:
        period = inclusive(general.years[0] + 1, found.rebuild.year)
        if not (searched := [year for year in period if not codes[year]]):
            raise refuse(f"an F year in {span(period)}", "only quotas", "Give those years the code 0 in [HARVEST].")
    idle = [year for year in searched if not harvest.values[general.years.index(year)].any()]
    if idle and general.fleets > 1:
        raise refuse("[HARVEST] values to split the fishing by", f"only 0 in {span(idle)}", "Give the fleets' shares.")
