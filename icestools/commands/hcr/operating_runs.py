"""Try the rules under the other operating models, and find those that are precautionary under all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from icestools.commands.base import Run
from icestools.commands.hcr import operating_rows as rows
from icestools.commands.hcr.description import ModelFacts
from icestools.commands.hcr.findings import warn_of_robust_choice
from icestools.commands.hcr.operating_loading import OperatingModel, naming_model
from icestools.commands.hcr.operating_settings import BASE
from icestools.commands.hcr.running import add_evaluation
from icestools.core import limits
from icestools.errors import warn
from icestools.runs.figures import Figures
from icestools.simulation.management.choice import choose_robust_rule, highest_risks
from icestools.simulation.management.evaluation import Evaluation, EvaluationOptions, Trial


def model_trials(models: Sequence[OperatingModel], options: EvaluationOptions) -> list[Trial]:
    """Each model is judged by its own Blim, if it has one."""
    return [Trial(system=model.system, options=replace(options, points=_points(model, options))) for model in models]


def _points(model: OperatingModel, options: EvaluationOptions) -> Mapping[str, float]:
    return options.points if model.blim is None else {**options.points, "blim": model.blim}


def compare_models(
    run: Run,
    base: Evaluation,
    models: Sequence[OperatingModel],
    options: EvaluationOptions,
    coming: Iterator[Evaluation],
) -> ModelFacts | None:
    """Add the rows of all models. So far, the run has those of the `base` alone; the others are `coming`."""
    if not models:
        return None
    row_count = len(run.figures.rows) * (len(models) + 2)
    limits.require_within(row_count, limits.RESULT_ROWS, "rows of results", "Ask for fewer rules or operating models.")
    of_base = Figures(run.figures.rows.items())
    run.figures.include(rows.as_rows_of_model(of_base, BASE))
    evaluations, blims = {BASE: base}, [options.points.get("blim")]
    for model in models:
        own = replace(run, figures=Figures())
        with naming_model(run, model.name):
            evaluations[model.name] = next(coming)
            add_evaluation(own, model.system, evaluations[model.name], is_base=False)
            has_base_points = _points(model, options) == options.points
            if has_base_points and not model.has_idle_keys and _repeats(own.figures, of_base):
                warn("Its figures are exactly those of the base, so it tests nothing. Change its keys or remove it.")
        run.figures.include(rows.as_rows_of_model(own.figures, model.name))
        run.figures.infinite += [rows.PREFIX + quantity for quantity in own.figures.infinite]
        blims.append(_points(model, options).get("blim"))
    best = _choose(run.figures, evaluations) if "blim" in options.points else None
    return ModelFacts(names=list(evaluations), blims=blims, best=best)


def _repeats(own: Figures, base: Figures) -> bool:
    """Whether the figures that both have are the same."""
    shared = own.rows.keys() & base.rows.keys()
    return np.array_equal([own.rows[key] for key in shared], [base.rows[key] for key in shared], equal_nan=True)


def _choose(figures: Figures, evaluations: Mapping[str, Evaluation]) -> str | None:
    """Add the verdicts, and return the name of the best rule of a grid under all models."""
    base = evaluations[BASE]
    rules = [outcome.candidate.name for outcome in base.outcomes]
    risk = np.array([highest_risks(evaluation) for evaluation in evaluations.values()])
    catch = np.array([outcome.performance[base.choose_by].catch.median for outcome in base.outcomes])
    choice = choose_robust_rule(catch, risk, base.simulations)
    figures.add(rows.PREFIX + rows.HIGHEST_RISK, risk, area=list(evaluations), scenario=rules)
    figures.add(rows.PRECAUTIONARY_UNDER_ALL, choice.is_precautionary, scenario=rules)
    if len(rules) == 1:
        return None
    figures.add(rows.BEST_UNDER_ALL, [place == choice.best for place in range(len(rules))], scenario=rules)
    warn_of_robust_choice(choice, list(evaluations.values()))
    return None if choice.best is None else rules[choice.best]
