"""Read an input file, and check that its blocks fit together."""

import math
from dataclasses import replace

from icestools.compat.agepro import tables
from icestools.compat.agepro.block import error_at
from icestools.compat.agepro.contents import Case, General, Harvest, Scales
from icestools.compat.agepro.keywords import Blocks, read_blocks
from icestools.compat.agepro.translation import population_of
from icestools.core import limits
from icestools.core.arrays import inclusive, span
from icestools.errors import InputError, warn
from icestools.formats.text.file import TextFile

_NEEDED = ("GENERAL", "BOOTSTRAP", *tables.LAYOUTS, "BIOLOGICAL", "RECRUIT", "HARVEST")


def read_case(file: TextFile, realisations: int | None = None) -> Case:
    """`realisations` replaces the file's number, rounded up so that every bootstrap row has as many."""
    blocks = read_blocks(file)
    _require_blocks(file, blocks)
    general, bootstrap, recruits, harvest = blocks.general, blocks.bootstrap, blocks.recruits, blocks.harvest
    assert general and bootstrap and recruits and harvest
    rows = len(bootstrap.rows)
    for table in blocks.at_age.values():
        if isinstance(table, tables.WrittenTable):
            most = max(rows * general.simulations, realisations or 0)
            tables.warn_of_unused_draws(table, realisations=most, years=len(general.years))
    if realisations is not None:
        general = replace(general, simulations=math.ceil(realisations / rows))
    if rows * general.simulations > limits.SIMULATIONS:
        raise error_at(
            blocks.keywords["GENERAL"],
            "GENERAL",
            expected=f"at most {limits.SIMULATIONS:,} realisations",
            found=f"{general.simulations:,} simulations for each of {rows:,} bootstrap rows",
            way_out="Ask for fewer, here or with --simulations.",
        )
    _check_searches(blocks, general, harvest)
    case = Case(
        path=file.path,
        title=blocks.title,
        keywords=blocks.keywords,
        general=general,
        bootstraps=rows,
        bootstrap_name=bootstrap.name,
        first_recruits=float(bootstrap.rows[:, 0].mean()) * bootstrap.unit,
        population=population_of(blocks, general),
        table_is_yearly={
            name: table.yearly
            for name, table in blocks.at_age.items()
            if isinstance(table, tables.WrittenTable) and table.cv is not None
        },
        recruits=recruits,
        harvest=harvest,
        thresholds=blocks.thresholds,
        percentile=blocks.percentile,
        scales=blocks.scales or Scales(biomass=1000.0, recruits=recruits.unit, numbers=bootstrap.unit),
        options=blocks.options,
        rebuild=blocks.rebuild,
        pstar=blocks.pstar,
    )
    if realisations is not None and realisations != case.count:
        warn(
            f"{realisations} simulations are rounded up to {case.count}: "
            f"{general.simulations} for each of the {rows} bootstrap rows."
        )
    return case


def _require_blocks(file: TextFile, blocks: Blocks) -> None:
    optional = () if blocks.general and blocks.general.discards else tables.DISCARD_KEYWORDS
    missing = [f"[{keyword}]" for keyword in _NEEDED if keyword not in blocks.keywords and keyword not in optional]
    if missing:
        raise InputError(
            f"{file.lines[-1].where}: expected {', '.join(missing)}, found the end of the file.\n"
            "Add what is missing, with its keyword in capitals, and check that this is an input file."
        )


def _check_searches(blocks: Blocks, general: General, harvest: Harvest) -> None:
    keyword = "PSTAR" if blocks.pstar else "REBUILD"

    def error(expected: str, found: str, way_out: str) -> InputError:
        return error_at(blocks.keywords[keyword], keyword, expected=expected, found=found, way_out=way_out)

    is_quota = dict(zip(general.years, harvest.is_quota, strict=True))
    searched = []
    if blocks.pstar:
        if blocks.rebuild:
            raise error("the only search", f"[REBUILD] on line {blocks.keywords['REBUILD'].number}", "Remove one.")
        if not is_quota[blocks.pstar.year]:
            raise error("a quota year", f"{blocks.pstar.year}, an F year", "Give it the code 1 or 2 in [HARVEST].")
        searched = [blocks.pstar.year]
    elif blocks.rebuild:
        period = inclusive(general.years[0] + 1, blocks.rebuild.year)
        searched = [year for year in period if not is_quota[year]]
        if not searched:
            raise error(f"an F year in {span(period)}", "only quotas", "Give those years the code 0 in [HARVEST].")
    unfished = [year for year in searched if not harvest.values[general.years.index(year)].any()]
    if unfished and general.fleets > 1:
        raise error(
            "[HARVEST] values to split the fishing by", f"only 0 in {span(unfished)}", "Give the fleets' shares."
        )
