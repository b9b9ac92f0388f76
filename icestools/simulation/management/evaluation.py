"""Management strategy evaluation: simulate candidate rules on common random numbers, and compare them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, suggestion
from icestools.simulation.blocks import Block, BlockStore, Runner, work_on
from icestools.simulation.management.assessed.emergent_error import FitRecord, fit_record
from icestools.simulation.management.base_rules import PythonRule
from icestools.simulation.management.choice import Choice, choose_rule, is_precautionary
from icestools.simulation.management.performance import Performance, YearlyTotals, performance
from icestools.simulation.management.periods import default_periods, require_simulated
from icestools.simulation.management.record import Extent, Record
from icestools.simulation.management.rules import MOST_RULES, Candidate
from icestools.simulation.management.system import Partner, System
from icestools.simulation.management.task import BlockTask, Item, SimulatedBlock, simulate_item
from icestools.simulation.management.yearly import YearlyStatistics, yearly_statistics
from icestools.simulation.statistics import Totals, require_room

T = TypeVar("T")

_SINGLE_RUNS = 3
# About so many totals are kept for each year and simulation.
_TOTALS_A_YEAR = 10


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
class Trial:
    """One system on which the rules are tried, such as one of several operating models."""

    system: System
    options: EvaluationOptions
    listener: Listener[Any] | None = None

    @property
    def periods(self) -> Mapping[str, range]:
        """Those of the options, or the default ones."""
        return self.options.periods or default_periods(self.system.population.years)

    @property
    def choose_by(self) -> str:
        """The period in which the best rule is chosen."""
        return list(self.periods)[-1] if self.options.choose_by is None else self.options.choose_by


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
    trial = Trial(system=system, options=options, listener=listener)
    (evaluation,) = evaluate_trials([trial], candidates, runner=runner, partner=partner)
    return evaluation


def evaluate_trials(
    trials: Sequence[Trial],
    candidates: Sequence[Candidate],
    *,
    runner: Runner | None = None,
    partner: Partner | None = None,
    store: BlockStore | None = None,
) -> Iterator[Evaluation]:
    """`evaluate_rules` for each trial in turn. The `runner` saves its blocks in the `store`, and uses those there.

    The blocks of all trials are one list of work, so the workers do not wait between trials and the progress is that
    of the whole. A block's warnings are still raised while its own trial is being asked for.
    """
    limits.require_within(len(candidates), MOST_RULES, "rules")
    for trial in trials:
        _require_possible(trial, len(candidates))
    tasks = [_task(trial, candidates, partner) for trial in trials]
    blocks = [
        task.blocks(trial.options.seed, trial.options.simulations) for task, trial in zip(tasks, trials, strict=True)
    ]
    items = [
        Item(place, rule, block) for place, own in enumerate(blocks) for rule in range(len(candidates)) for block in own
    ]
    work = partial(simulate_item, tasks)
    if runner is None or partner:
        results: Iterator[SimulatedBlock] = (work_on(work, item).received() for item in items)
    else:
        results = runner.map(work, items, "Simulating", tasks[0].seconds(blocks[0][0]), store)
    for place, trial in enumerate(trials):
        # Until the last trial is in, the workers have simulations to do.
        yield _evaluation(trial, candidates, blocks[place], results, runner if place == len(trials) - 1 else None)


def _require_possible(trial: Trial, rule_count: int) -> None:
    years, periods, choose_by = trial.system.population.years, trial.periods, trial.choose_by
    require_simulated(periods, years)
    if choose_by not in periods:
        raise InputError(f"choose_by: expected a period, found {choose_by!r}.\n{suggestion(choose_by, list(periods))}")
    require_room(trial.options.simulations, _TOTALS_A_YEAR * len(years))
    require_room(1, _TOTALS_A_YEAR * len(years) * rule_count, statistics=5)


def _task(trial: Trial, candidates: Sequence[Candidate], partner: Partner | None) -> BlockTask:
    listener = trial.listener
    return BlockTask(
        system=trial.system,
        rules=[candidate.rule for candidate in candidates],
        extent=listener.extent if listener else _least_extent(candidates),
        extract=listener.extract if listener else None,
        partner=partner,
    )


def _evaluation(
    trial: Trial,
    candidates: Sequence[Candidate],
    blocks: Sequence[Block],
    results: Iterator[SimulatedBlock],
    runner: Runner | None,
) -> Evaluation:
    """Take a trial's share of the `results`. The `runner` may help to sum up the last rule."""
    options, years, periods = trial.options, trial.system.population.years, trial.periods
    # Each rule is summed up as soon as its last block is in, so that the totals of only one are held.
    totals = Totals(options.simulations)
    outcomes = []
    for index, candidate in enumerate(candidates):
        for block in blocks:
            result = next(results)
            totals.take(block, result.totals)
            if trial.listener:
                trial.listener.receive(index, block, result.extracted)
        yearly = yearly_statistics(totals.arrays, options.points, runner if index == len(candidates) - 1 else None)
        outcomes.append(
            _outcome(candidate, totals.arrays, yearly, years=years, periods=periods, blim=options.points.get("blim"))
        )

    choice = None
    if len(outcomes) > 1 and "blim" in options.points:
        choice = choose_rule([outcome.performance for outcome in outcomes], trial.choose_by)
    return Evaluation(
        years=years,
        simulations=options.simulations,
        periods=periods,
        choose_by=trial.choose_by,
        outcomes=outcomes,
        choice=choice,
    )


def _least_extent(candidates: Sequence[Candidate]) -> Extent:
    """A user's function is asked in every year, the last included, though that quota is in no result."""
    has_function = any(isinstance(candidate.rule.base, PythonRule) for candidate in candidates)
    return Extent.AHEAD if has_function else Extent.YEARS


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
