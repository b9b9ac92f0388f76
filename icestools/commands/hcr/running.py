"""The steps that a run on our own inputs and one on a Prost deck share."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.assessment_findings import warn_of_fits
from icestools.commands.hcr.findings import warn_of_outcomes
from icestools.commands.hcr.rows import add_rows
from icestools.compat.prost.files import BlockOutput
from icestools.errors import InputError, suggestion, warn
from icestools.settings.model import Settings
from icestools.simulation.management.evaluation import Evaluation, EvaluationOptions, Listener, Trial, evaluate_trials
from icestools.simulation.management.periods import default_periods, require_simulated
from icestools.simulation.management.rules import Candidate
from icestools.simulation.management.system import Partner, System
from icestools.simulation.management.task import SimulatedBlock


def load_periods(settings: Settings, years: range) -> dict[str, range]:
    periods = settings.get(s_hcr.PERIODS) or default_periods(years)
    require_simulated(periods, years)
    return periods


def deciding_period(settings: Settings, periods: Mapping[str, range], rule_count: int) -> str:
    """The period in which the best rule is chosen. A deck's summary years have no name, and are typed "summary"."""
    typed = settings.get(s_hcr.CHOOSE_BY) if rule_count > 1 else None
    if typed is None:
        return list(periods)[-1]
    if typed in periods:
        return typed
    if typed == "summary" and "" in periods:
        return ""
    known = [name or "summary" for name in periods]
    raise InputError(f"choose_by: expected a period, found {typed!r}.\n{suggestion(typed, known)}")


@contextmanager
def evaluating(
    run: Run, trials: Sequence[Trial], candidates: Sequence[Candidate], partner: Partner | None = None
) -> Iterator[Iterator[Evaluation]]:
    """The evaluations of the trials in turn, on the run's workers. A long run saves its blocks."""
    _warn_of_decimal_comma(run.settings)
    store = run.saving.store([SimulatedBlock, BlockOutput]) if run.saving else None
    with run.workers.runner() as runner:
        yield evaluate_trials(trials, candidates, runner=runner, partner=partner, store=store)


def add_evaluation(run: Run, system: System, evaluation: Evaluation, *, is_base: bool = True) -> None:
    """Add the rows and warnings."""
    add_rows(run.figures, evaluation)
    warn_of_outcomes(evaluation, system.population.max_f, is_base=is_base)
    if system.refitting:
        warn_of_fits(evaluation, system.refitting, system.population.max_f)


def evaluate(
    run: Run,
    system: System,
    candidates: Sequence[Candidate],
    options: EvaluationOptions,
    *,
    listener: Listener[Any] | None = None,
    partner: Partner | None = None,
) -> Evaluation:
    """Evaluate the rules on one system, and add the rows and warnings."""
    trial = Trial(system=system, options=options, listener=listener)
    with evaluating(run, [trial], candidates, partner) as evaluations:
        evaluation = next(evaluations)
    add_evaluation(run, system, evaluation)
    return evaluation


def _warn_of_decimal_comma(settings: Settings) -> None:
    typed = settings.entries.get(s_hcr.TARGET_F.name)
    if typed and isinstance(typed.value, str) and re.fullmatch(r"0,\d+", typed.value.strip()):
        meant = typed.value.strip().replace(",", ".")
        warn(f"target_f {typed.value} is read as a list of two values. For one F, write {meant}.")
