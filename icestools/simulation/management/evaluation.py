"""Management strategy evaluation: simulate candidate rules on common random numbers, and compare them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Generic, TypeVar

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, suggestion
from icestools.simulation.blocks import BLOCK_SIZE, Block, Runner, blocks_of, work_on
from icestools.simulation.management.assessed.emergent_error import FitRecord, fit_record
from icestools.simulation.management.base_rules import PythonRule
from icestools.simulation.management.choice import Choice, choose_rule, is_precautionary
from icestools.simulation.management.performance import Performance, YearlyTotals, performance
from icestools.simulation.management.periods import default_periods, require_simulated
from icestools.simulation.management.record import Extent, Record
from icestools.simulation.management.rules import MOST_RULES, Candidate
from icestools.simulation.management.system import Partner, System
from icestools.simulation.management.task import BlockTask, SimulatedBlock
from icestools.simulation.management.yearly import YearlyStatistics, yearly_statistics
from icestools.simulation.statistics import Totals, require_room

T = TypeVar("T")

_SINGLE_RUNS = 3
# About so many totals are kept for each year and simulation.
_TOTALS_A_YEAR = 10
# Roughly what one year of one block takes.
_SECONDS_A_YEAR = 0.004
# Years x ages up to which a double block stays far within the limits on memory.
_SMALL_STOCK = 2000


@dataclass(frozen=True, eq=False, kw_only=True)
class EvaluationOptions:
    """How many simulations are made, and how they are judged.

    Parameters
    ----------
    seed, simulations : int
        A seed gives the same figures however the simulations are spread over workers.
    periods : mapping of name to years, optional
        By default those of `periods.default_periods`.
    choose_by : str, optional
        The period in which the best rule is chosen; by default the last.
    points : mapping
        Any of "blim" and "bpa", in tonnes, and "flim". Without Blim there are no risks, and no rule is chosen.
    """

    seed: int
    simulations: int = 2000
    periods: Mapping[str, range] | None = None
    choose_by: str | None = None
    points: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Listener(Generic[T]):
    """A way to see every simulation, without holding them all.

    `extract` runs on the worker, and gets the record of a block, of the given `extent`. `receive` runs in the calling
    process, and gets the candidate's index, the block and what was extracted: rule by rule, block by block.
    """

    extent: Extent
    extract: Callable[[Block, Record], T]
    receive: Callable[[int, Block, T], None]


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """What happened under one candidate: by year, by period, and in the first few simulations.

    `single_runs` holds the true quantities by (simulation, year). `fits` is there with an assessment in the loop.
    """

    candidate: Candidate
    yearly: YearlyStatistics
    performance: Mapping[str, Performance]
    single_runs: Mapping[str, Array]
    fits: FitRecord | None = None

    @property
    def is_precautionary(self) -> bool | None:
        """Whether P(SSB < Blim) is at most 5% in each year of the rule, whatever the periods; None without Blim."""
        risk = self.yearly.p_ssb_below.get("blim")
        return None if risk is None else bool(is_precautionary(risk[1:]).all())


@dataclass(frozen=True, eq=False, kw_only=True)
class Evaluation:
    """The outcomes, in the order of the candidates. `choice` is None for a single rule, or without Blim."""

    years: range
    simulations: int
    periods: Mapping[str, range]
    choose_by: str
    outcomes: Sequence[Outcome]
    choice: Choice | None

    @property
    def best(self) -> Outcome | None:
        """That of the best precautionary rule, if one was chosen."""
        if self.choice is None or self.choice.best is None:
            return None
        return self.outcomes[self.choice.best]


def evaluate_rules(
    system: System,
    candidates: Sequence[Candidate],
    options: EvaluationOptions,
    *,
    runner: Runner | None = None,
    listener: Listener[Any] | None = None,
    partner: Partner | None = None,
) -> Evaluation:
    """Simulate each rule in a closed loop, sum up its catch and risk, and choose the best.

    Parameters
    ----------
    system : System
        The true stock, and the errors of assessment and implementation.
    candidates : sequence of Candidate
    options : EvaluationOptions
    runner : Runner, optional
        Spreads the blocks of simulations over workers. Without it they run here.
    listener : Listener, optional
        Is shown every simulation.
    partner : Partner, optional
        Another program that runs in step. The simulations then run here, one at a time.

    Returns
    -------
    Evaluation

    Notes
    -----
    Every rule meets the same random numbers, so that the differences between rules are known better than their
    levels. The best rule is that of `choice.choose_rule`.
    """
    years = system.population.years
    periods = options.periods or default_periods(years)
    require_simulated(periods, years)
    choose_by = list(periods)[-1] if options.choose_by is None else options.choose_by
    if choose_by not in periods:
        raise InputError(f"choose_by: expected a period, found {choose_by!r}.\n{suggestion(choose_by, list(periods))}")
    limits.require_within(len(candidates), MOST_RULES, "rules")
    require_room(options.simulations, _TOTALS_A_YEAR * len(years))
    require_room(1, _TOTALS_A_YEAR * len(years) * len(candidates), statistics=5)

    task = BlockTask(
        system=system,
        rules=[candidate.rule for candidate in candidates],
        extent=listener.extent if listener else _least_extent(candidates),
        extract=listener.extract if listener else None,
        partner=partner,
    )
    blocks = blocks_of(options.seed, options.simulations, _block_size(task, options.simulations))
    items = list(product(range(len(candidates)), blocks))
    if runner is None or partner:
        results: Iterator[SimulatedBlock] = (work_on(task, item).received() for item in items)
    else:
        results = runner.map(task, items, "Simulating", _SECONDS_A_YEAR * len(years) * blocks[0].size / BLOCK_SIZE)

    # Each rule is summed up as soon as its last block is in, so that the totals of only one are held.
    totals = Totals(options.simulations)
    outcomes = []
    for (index, block), result in zip(items, results, strict=True):
        totals.take(block, result.totals)
        if listener:
            listener.receive(index, block, result.extracted)
        if block == blocks[-1]:
            # Until the last rule is in, the workers have simulations to do.
            idle_runner = runner if index == len(candidates) - 1 else None
            yearly = yearly_statistics(totals.arrays, options.points, idle_runner)
            outcomes.append(
                _outcome(
                    candidates[index],
                    totals.arrays,
                    yearly,
                    years=years,
                    periods=periods,
                    blim=options.points.get("blim"),
                )
            )

    choice = None
    if len(outcomes) > 1 and "blim" in options.points:
        choice = choose_rule([outcome.performance for outcome in outcomes], choose_by)
    return Evaluation(
        years=years,
        simulations=options.simulations,
        periods=periods,
        choose_by=choose_by,
        outcomes=outcomes,
        choice=choice,
    )


def _least_extent(candidates: Sequence[Candidate]) -> Extent:
    """A user's function is asked in every year, the last included, though that quota is in no result."""
    has_function = any(isinstance(candidate.rule.base, PythonRule) for candidate in candidates)
    return Extent.AHEAD if has_function else Extent.YEARS


def _block_size(task: BlockTask, simulations: int) -> int:
    """A year has many small steps whose cost does not grow with the block, so long runs take two blocks as one."""
    if task.partner:
        return 1
    if task.system.method:
        return task.system.method.block_size
    cells = len(task.system.recorded_years) * len(task.system.population.ages)
    if simulations >= 4 * BLOCK_SIZE and cells <= _SMALL_STOCK and task.extent is not Extent.AT_AGE:
        return 2 * BLOCK_SIZE
    return BLOCK_SIZE


def _outcome(
    candidate: Candidate,
    totals: YearlyTotals,
    yearly: YearlyStatistics,
    *,
    years: range,
    periods: Mapping[str, range],
    blim: float | None,
) -> Outcome:
    return Outcome(
        candidate=candidate,
        yearly=yearly,
        performance={name: performance(totals, years, period, blim) for name, period in periods.items()},
        # Copies, since the next rule's totals take the place of these.
        single_runs={quantity: totals[quantity][:, :_SINGLE_RUNS].T.copy() for quantity in yearly.true},
        fits=fit_record(totals, years, candidate.rule.interval),
    )
