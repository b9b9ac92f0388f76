"""The likelihood of given parameter sets (-s), and the search for the best (-l)."""

from functools import partial
from pathlib import Path

import numpy as np

from icestools.commands.base import Run
from icestools.commands.multispecies import options
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.showing import ESTIMATES, write_own
from icestools.core.arrays import Array, span_where
from icestools.ecosystem import search
from icestools.ecosystem.description.marked import Trials
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood import scoring
from icestools.errors import InputError, warn
from icestools.formats.bormicon.output import write_trace
from icestools.formats.bormicon.switches import write_switches
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of
from icestools.simulation.blocks import Runner

_NUDGE = 1e-4


class _Ledger:
    """Scores parameter sets, and keeps a row for each: switches, components, total."""

    def __init__(self, model: Model, runner: Runner) -> None:
        self.model, self.runner, self.rows, self.warnings = model, runner, list[Array](), dict[str, None]()

    def totals(self, sets: Array) -> Array:
        work, batches = partial(scoring.components, self.model), scoring.batches(self.model, sets)
        done = list(self.runner.map(work, batches, "Simulating") if len(batches) > 1 else map(work, batches))
        values = np.concatenate([found for found, _ in done])
        self.warnings |= dict.fromkeys(message for _, messages in done for message in messages)
        self.rows.append(np.column_stack([sets, values, scoring.weighted(self.model, values)]))
        return self.rows[-1][:, -1]


def score(run: Run, model: Model, trials: Trials, folder: Path) -> Array:
    """Add the likelihoods to the run, and return the best parameter set."""
    marks, names = model.switches.marks, [component.name for component in model.components]
    with run.workers.runner() as runner:
        ledger = _Ledger(model, runner)
        sets = _optimum(run, ledger, trials, folder)[None] if run.settings[s.OPTIMISE] else trials.sets
        ledger.warnings.clear()
        totals = ledger.totals(sets)
    for message in ledger.warnings:
        warn(message)
    numbers = range(1, len(sets) + 1)
    if (broken := np.isnan(totals)).all():
        raise _broken(run)
    if broken.any():
        warn(f"Parameter set {span_where(numbers, broken)} breaks the model by an overflow or a division by 0.")
    scenarios = [None] if run.settings[s.OPTIMISE] else list(numbers)
    run.figures.add("likelihood", ledger.rows[-1][:, len(marks) :], scenario=scenarios, name=[*names, None])
    rows = np.concatenate(ledger.rows)
    rows = np.column_stack([np.arange(1, len(rows) + 1), rows])
    for file, every, run_id in ((s.TRACE, s.TRACE_EVERY, run.id), (s.COLUMNS, s.COLUMNS_EVERY, None)):
        if name := run.settings.get(file):
            step = run.settings[every]
            write_own(run, name, write_trace(rows[step - 1 :: step], marks, names, run_id))
    best = int(np.nanargmin(totals))
    weights = [component.weight for component in model.components]
    run.about |= {"sets": scenarios, "best": best + 1, "components": names, "weights": weights}
    if len(sets) > 1:
        run.about["assumptions"].append(f"Printers and figures show set {best + 1}, the best of {len(sets)}.")
    return np.asarray(sets[best])


def _broken(run: Run) -> InputError:
    return InputError(
        f"{run.path}: expected a finite likelihood, found an overflow or a division by 0.\n"
        "Look for a growth or consumption parameter that is 0 or in the wrong units."
    )


def _optimum(run: Run, ledger: _Ledger, trials: Trials, folder: Path) -> Array:
    settings, switches = run.settings, ledger.model.switches
    options.add_keywords(settings, folder)
    free, start = np.array(trials.free, dtype=bool) & (trials.lower < trials.upper), trials.sets[0]
    if not free.any():
        raise InputError(f"{run.path}: expected a switch to optimise, found none.\nMark a value, as in 0.2#1.")
    if len(trials.sets) > 1:
        warn(f"{settings[s.SWITCHES]}: -l starts from the first of the {len(trials.sets)} parameter sets only.")
    inside = np.where(trials.free, start.clip(trials.lower, trials.upper), start)
    if (moved := inside != start).any():
        warn(f"Switch {span_where(switches.marks, moved)} lies outside its bounds, and starts at the nearer one.")

    def filled(points: Array) -> Array:
        sets = np.tile(inside, (len(points), 1))
        sets[:, free] = points
        return sets

    def values(points: Array) -> Array:
        return np.nan_to_num(ledger.totals(filled(points)), nan=np.inf, posinf=np.inf)

    problem, point = search.Problem(values, trials.lower[free], trials.upper[free]), inside[free]
    if not np.isfinite(first := problem.value(point)):
        raise _broken(run)
    methods, converged = settings[s.METHOD], False
    for method in methods:
        found = _search(method, settings, problem, point)
        point, converged = found.point, found.converged
    best, marks = filled(point[None])[0], tuple(np.array(switches.marks)[free].tolist())
    _warn_of(problem, point, marks, converged)
    run.figures.add("estimate", best, name=switches.marks)
    for quantity, column in (("start", start), ("lower_bound", trials.lower), ("upper_bound", trials.upper)):
        run.figures.add(quantity, column, name=switches.marks)
    run.figures.add("converged", converged)
    run.write(ESTIMATES, write_switches(switches, trials, best))
    run.about |= {"marks": switches.marks, "free": free}
    run.about["assumptions"].append(
        f"Optimised by {', then '.join(methods)} from a likelihood of {first:.10g}: "
        f"{'converged' if converged else 'NOT CONVERGED'} after {sum(map(len, ledger.rows))} simulations."
    )
    return np.asarray(best)


def _search(method: str, settings: Settings, problem: search.Problem, start: Array) -> search.Found:
    if method == "bfgs":
        return search.quasi_newton(problem, start, settings[s.BFGSITER])
    if method == "hooke":
        return search.hooke_and_jeeves(problem, start, *(settings[setting] for setting in s.HOOKE))
    plan = search.Cooling(**{setting.key: settings[setting] for setting in s.COOLING})
    return search.annealing(problem, start, plan, np.random.default_rng(seed_of(settings, s.SEED)))


def _warn_of(problem: search.Problem, point: Array, marks: tuple[int, ...], converged: bool) -> None:
    if not converged:
        warn(f"The optimiser did not converge. Go on with -l -i {ESTIMATES} from the run's folder, or raise its limit.")
    if (bound := (point <= problem.lower) | (point >= problem.upper)).any():
        warn(f"Switch {span_where(marks, bound)} ends at a bound, so its value is no free estimate.")
    steps = np.diag(_NUDGE * np.where(point == 0, 1, point))
    values = problem.values(problem.inside(np.vstack([point, point + steps, point - steps])))
    if (idle := (values[1:].reshape(2, -1) == values[0]).all(axis=0)).any():
        warn(f"Switch {span_where(marks, idle)} does not change the likelihood, so the data say nothing of its value.")
