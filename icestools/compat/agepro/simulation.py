"""Simulate an AGEPRO case. Only the yearly totals stay in memory: the rest goes to disk block by block."""

import tempfile
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, TypeVar

import numpy as np

from icestools.compat.agepro.contents import FISH, FLEET_QUANTITIES, QUANTITIES, Case, Counts
from icestools.compat.agepro.percentiles import order_statistic
from icestools.compat.agepro.trajectories import block_texts, extensions
from icestools.core import bounds, limits
from icestools.core.arrays import Array, Indices
from icestools.core.statistics import describe
from icestools.core.targets import Scenario
from icestools.errors import InputError
from icestools.simulation.blocks import BLOCK_SIZE, Block, blocks_of
from icestools.simulation.population import RECRUITMENT_STREAM
from icestools.simulation.projection import Keep, Trajectories
from icestools.simulation.simulator import Simulator
from icestools.simulation.statistics import Totals, require_room

T = TypeVar("T")

# A realisation that leaves more tonnes than this of a year's quotas is infeasible.
_FEASIBLE_SHORTFALL = 1.0
# AGEPRO's quota solver fails below this F.
SMALLEST_F = 0.001
_MOST_BLOCK_VALUES = 100_000_000
# From this many realisations, totals are kept to seven digits, as in AGEPRO itself. That halves their memory.
_SINGLE_PRECISION_FROM = 20_000


@dataclass(frozen=True, kw_only=True)
class Destination:
    """`append` adds bytes to the output file of a given name.

    Numbers at age wait in `scratch_folder`, since the system's temporary folder may itself lie in memory.
    """

    append: Callable[[str, bytes], None]
    scratch_folder: Path | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulated:
    """`totals` are in fish and tonnes by (year, realisation), and `numbers` in fish by statistic and (year, age)."""

    totals: Mapping[str, Array]
    counts: Counts
    numbers: Mapping[str, Array]


@dataclass(frozen=True, eq=False, kw_only=True)
class _BlockResult:
    """`texts` are the block's lines of the trajectory files, by extension."""

    totals: dict[str, Array]
    counts: Counts
    texts: dict[str, bytes]
    numbers: Array | None


def require_fits(case: Case) -> None:
    """Refuse a case whose yearly totals, or one of whose blocks, would not fit in memory."""
    general = case.general
    years, ages, fleets = len(general.years), len(general.ages), general.fleets
    kept = years * len(case.simulated_quantities)
    each_year = 2 * general.models + len(FLEET_QUANTITIES) * fleets
    if case.options.numbers_at_age:
        kept += ages
        each_year += ages
    if case.options.process_errors:
        each_year += 9 * fleets * ages
    quota_solver = 12 * fleets * (ages + fleets)
    try:
        require_room(case.count, kept)
        limits.require_within(
            min(case.count, BLOCK_SIZE) * (years * each_year + quota_solver),
            _MOST_BLOCK_VALUES,
            "values in one block of realisations",
            "Ask for fewer years, ages or fleets, or switch off numbers at age and process-error files in [OPTIONS].",
        )
    except InputError as error:
        raise InputError(f"{case.keywords['GENERAL'].where}: [GENERAL]: {error}") from None


def simulate(case: Case, simulator: Simulator, scenario: Scenario, destination: Destination | None) -> Simulated:
    """All realisations of one scenario. Their trajectory files go to the `destination`, if there is one."""
    options, writes_files = case.options, destination is not None
    writes_fleets = writes_files and options.trajectories and case.general.fleets > 1
    keep = Keep(
        totals=case.simulated_quantities,
        fleets=FLEET_QUANTITIES if writes_fleets else ("f",),
        numbers=options.numbers_at_age,
        tables=writes_files and options.process_errors,
    )
    scratch_folder = None
    if destination is not None:
        scratch_folder = destination.scratch_folder
        for extension in extensions(case):
            destination.append(case.file_name(extension), b"")

    totals, counts = Totals(case.count), None
    with tempfile.TemporaryFile(dir=scratch_folder) if keep.numbers else nullcontext() as scratch:
        for block, result in simulator.blocks([scenario], keep, partial(_reduce_block, case, writes_files)):
            totals.take(block, result.totals)
            counts = result.counts if counts is None else counts + result.counts
            if destination is not None:
                for extension, text in result.texts.items():
                    destination.append(case.file_name(extension), text)
            if scratch is not None:
                scratch.write(np.ascontiguousarray(result.numbers).data)
        numbers = {} if scratch is None else _numbers_at_age(case, scratch)
    assert counts is not None
    return Simulated(totals=totals.arrays, counts=counts, numbers=numbers)


def with_landings(by_quantity: Mapping[str, T]) -> dict[str, T]:
    """In the report's order, with the catch as landings where there are no discards."""
    complete = {"landings": by_quantity["catch"], **by_quantity}
    return {name: complete[name] for name in QUANTITIES if name in complete}


def _reduce_block(case: Case, writes_files: bool, block: Block, trajectories: Trajectories) -> _BlockResult:
    totals = {name: by_scenario[0] for name, by_scenario in trajectories.totals.items()}
    totals["recruitment"] = totals["recruitment"] * FISH
    counts = _count(case, block, trajectories, totals)
    texts = block_texts(case, with_landings(totals), trajectories, size=block.size) if writes_files else {}
    if case.count >= _SINGLE_PRECISION_FROM:
        totals = {name: values.astype(np.float32) for name, values in totals.items()}
    return _BlockResult(totals=totals, counts=counts, texts=texts, numbers=trajectories.numbers)


def _count(case: Case, block: Block, trajectories: Trajectories, totals: Mapping[str, Array]) -> Counts:
    is_missed = trajectories.shortfall[0] > _FEASIBLE_SHORTFALL
    quota_f = trajectories.fleets["f"][0][case.harvest.is_quota]  # By (quota year, fleet, realisation).
    is_extreme = (quota_f < SMALLEST_F) | (quota_f >= case.population.max_f * (1 - 1e-9))
    is_above = {name: bounds.above(totals[name], threshold) for name, threshold in (case.thresholds or {}).items()}
    return Counts(
        missed=is_missed.sum(axis=1),
        infeasible=int(is_missed.any(axis=0).sum()),
        extreme=int(is_extreme.any(axis=(0, 1)).sum()),
        picked=_count_picks(case, block),
        above={name: flags.sum(axis=1) for name, flags in is_above.items()},
        ever_above={name: int(flags.any(axis=0).sum()) for name, flags in is_above.items()},
    )


def _count_picks(case: Case, block: Block) -> Indices:
    years, models = len(case.general.years), case.general.models
    if models == 1:
        return np.full((years, 1), block.size)
    picks = case.recruits.mixture.picks(block, RECRUITMENT_STREAM)[:years]
    return np.array([np.bincount(in_year, minlength=models) for in_year in picks])


def _numbers_at_age(case: Case, scratch: IO[bytes]) -> dict[str, Array]:
    """The statistics, a year at a time. The file holds one block after another, each by (year, age, realisation)."""
    years, ages = len(case.general.years), len(case.general.ages)
    numbers = np.empty((ages, case.count))
    by_year = []
    for t in range(years):
        for block in blocks_of(case.general.seed, case.count):
            scratch.seek((block.start * years + t * block.size) * ages * numbers.itemsize)
            stored = scratch.read(ages * block.size * numbers.itemsize)
            numbers[:, block.place] = np.frombuffer(stored).reshape(ages, block.size)
        by_year.append(describe(numbers, case.percents, order_statistic))
    return {name: FISH * np.array([statistics[name] for statistics in by_year]) for name in by_year[0]}
