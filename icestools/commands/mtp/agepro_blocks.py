"""Simulate an AGEPRO case. Only the yearly totals stay in memory: the rest goes to disk block by block."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from typing import IO, TypeVar

import numpy as np

from icestools.commands.base import Run
from icestools.compat.agepro import trajectories
from icestools.compat.agepro.contents import FISH, Case
from icestools.core import bounds, limits
from icestools.core.arrays import Array, Indices
from icestools.core.targets import Scenario
from icestools.errors import InputError
from icestools.simulation.blocks import BLOCK_SIZE, Block, blocks_of
from icestools.simulation.medium_term import Simulator
from icestools.simulation.population import RECRUITMENT_STREAM
from icestools.simulation.projection import BY_FLEET, TOTALS, Keep, Trajectories
from icestools.simulation.statistics import Totals, describe, order_statistic, require_room

T = TypeVar("T")

# A realisation that leaves more tonnes than this of a year's quotas is infeasible.
_FEASIBLE_SHORTFALL = 1.0
# AGEPRO's quota solver fails below this F.
SMALLEST_F = 0.001
_BLOCK_VALUES = 100_000_000
_LARGE = 20_000


@dataclass(eq=False)
class Simulated:
    """`totals` in fish and tonnes by (year, realisation); `numbers` by statistic and (year, age).

    `counts` of realisations: `missed` by year, `picked` by (year, model), `infeasible`, and `extreme` for those
    in which a quota needs an F that AGEPRO cannot find.
    """

    totals: dict[str, Array]
    counts: dict[str, Indices] = field(default_factory=dict)
    numbers: dict[str, Array] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class _Part:
    totals: dict[str, Array]
    counts: dict[str, Indices]
    texts: dict[str, bytes]
    numbers: Array | None


def is_large(case: Case) -> bool:
    """Whether totals are kept to seven digits, as in AGEPRO itself, which halves the memory and the traffic."""
    return case.count >= _LARGE


def _quantities(case: Case) -> tuple[str, ...]:
    """Without discards, the landings are the catch."""
    return tuple(name for name in TOTALS if case.general.discards or name not in ("landings", "discards"))


def require_fits(case: Case) -> None:
    general, options = case.general, case.options
    years, ages, fleets = len(general.years), len(general.ages), general.fleets
    each_year = 2 * general.models + 4 * fleets + ages * (options.numbers_at_age + 9 * fleets * options.process_errors)
    try:
        require_room(case.count, years * len(_quantities(case)) + ages * options.numbers_at_age)
        limits.require_within(
            min(case.count, BLOCK_SIZE) * (years * each_year + 12 * fleets * (ages + fleets)),
            _BLOCK_VALUES,
            "values in one block of realisations",
            "Ask for fewer years, ages or fleets, or switch off numbers at age and process-error files in [OPTIONS].",
        )
    except InputError as error:
        raise InputError(f"{case.keywords['GENERAL'].where}: [GENERAL]: {error}") from None


def simulate(run: Run, case: Case, simulator: Simulator, scenario: Scenario, percents: Sequence[float]) -> Simulated:
    options, totals, writes = case.options, Totals(case.count), run.output is not None
    keep = Keep(
        _quantities(case),
        fleets=BY_FLEET if writes and options.trajectories and case.general.fleets > 1 else ("f",),
        numbers=options.numbers_at_age,
        tables=writes and options.process_errors,
    )
    found = Simulated(totals.arrays)
    for extension in trajectories.extensions(case):
        run.append(file_name(case, extension))
    with _scratch_file(run) if keep.numbers else nullcontext() as scratch:
        for block, part in simulator.blocks([scenario], keep, partial(_finish, case, writes), "Simulating"):
            totals.take(block, part.totals)
            found.counts = {name: count + found.counts.get(name, 0) for name, count in part.counts.items()}
            for extension, text in part.texts.items():
                run.append(file_name(case, extension), text)
            if scratch and part.numbers is not None:
                scratch.write(np.ascontiguousarray(part.numbers).data)
        if scratch:
            found.numbers = _numbers_at_age(case, scratch, percents)
    return found


def file_name(case: Case, extension: str) -> str:
    stem = "".join("_" if char in '\\:*?"<>|' else char for char in case.path.stem)
    return f"{stem}.{extension}"


def with_landings(by_quantity: Mapping[str, T]) -> dict[str, T]:
    """In the report's order, with the catch as landings where there are no discards."""
    complete = {"landings": by_quantity["catch"], **by_quantity}
    return {name: complete[name] for name in TOTALS if name in complete}


def _finish(case: Case, writes: bool, block: Block, found: Trajectories) -> _Part:
    totals = {name: values[0] * FISH if name == "recruitment" else values[0] for name, values in found.totals.items()}
    missed = found.shortfall[0] > _FEASIBLE_SHORTFALL
    counts = {"missed": missed.sum(axis=1), "infeasible": missed.any(axis=0).sum()}
    if any(case.harvest.codes):
        f = found.fleets["f"][0][np.flatnonzero(case.harvest.codes)]
        counts["extreme"] = ((f < SMALLEST_F) | (f >= case.population.max_f * (1 - 1e-9))).any(axis=(0, 1)).sum()
    if case.general.models > 1:
        picks = case.recruits.mixture.picks(block, RECRUITMENT_STREAM)[: len(case.general.years)]
        counts["picked"] = np.array([np.bincount(row, minlength=case.general.models) for row in picks])
    texts = trajectories.block_texts(case, with_landings(totals), found, block.size) if writes else {}
    for quantity, threshold in (case.thresholds or {}).items():
        above = bounds.above(totals[quantity], threshold)
        counts |= {f"above {quantity}": above.sum(axis=1), f"ever above {quantity}": above.any(axis=0).sum()}
    if is_large(case):
        totals = {name: values.astype(np.float32) for name, values in totals.items()}
    return _Part(totals, counts, texts, found.numbers)


def _scratch_file(run: Run) -> IO[bytes]:
    import tempfile

    # Beside the results if possible, since the system's folder may itself lie in memory.
    return tempfile.TemporaryFile(dir=run.output.path("numbers").parent if run.output else None)


def _numbers_at_age(case: Case, scratch: IO[bytes], percents: Sequence[float]) -> dict[str, Array]:
    """The file holds one block after another, each by (year, age, simulation)."""
    years, ages = len(case.general.years), len(case.general.ages)
    described, numbers = [], np.empty((ages, case.count))
    for t in range(years):
        for block in blocks_of(0, case.count):
            scratch.seek((block.start * years + t * block.size) * ages * numbers.itemsize)
            part = scratch.read(ages * block.size * numbers.itemsize)
            numbers[:, block.place] = np.frombuffer(part).reshape(ages, block.size)
        described.append(describe(numbers, percents, order_statistic))
    return {name: FISH * np.array([year[name] for year in described]) for name in described[0]}
