"""What the user must know of an evaluation besides its figures: quotas that were missed, and a doubtful choice."""

from collections.abc import Sequence

import numpy as np

from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import span
from icestools.errors import warn
from icestools.simulation.management.choice import RobustChoice, is_precautionary, risk3_of
from icestools.simulation.management.evaluation import Evaluation
from icestools.simulation.risks import PRECAUTIONARY_RISK
from icestools.wording import listing, plural


def missed_quotas(evaluation: Evaluation, max_f: float) -> dict[str, str]:
    """Why the quota could not always be fished as planned, for each rule under which that happened."""
    count = evaluation.simulations
    managed_years = count * len(evaluation.years[1:])
    missed = {}
    for outcome in evaluation.outcomes:
        overruns = {
            "the quota was larger than the stock, or than the fish of some age,": outcome.yearly.beyond_stock,
            f"F was held at its limit of {max_f:g}, so that less was caught,": outcome.yearly.at_max_f,
        }
        reasons = [
            f"{what} in {overrun.years} of {managed_years} years ({overrun.simulations} of {count} simulations)"
            for what, overrun in overruns.items()
            if overrun.years
        ]
        if reasons:
            missed[outcome.candidate.name] = f"{'; '.join(reasons)}. The stock bears that fishing."
    return missed


def warn_of_outcomes(evaluation: Evaluation, max_f: float, *, is_base: bool = True) -> None:
    """Only the base among operating models has its rules marked in the tables, and a choice of its own."""
    out_of_reach = max(outcome.yearly.interim_out_of_reach for outcome in evaluation.outcomes)
    if out_of_reach:
        warn(
            f"The catch of {evaluation.years.start} is out of reach in {out_of_reach} of {evaluation.simulations} "
            f"simulations. They fish at max_f ({max_f:g}), and catch less."
        )
    missed = missed_quotas(evaluation, max_f)
    if missed:
        first, *others = missed
        subject = f"Rule {first}" if first else "In this run"
        marked = ", as marked in the tables" if is_base else ""
        likewise = f" Likewise {plural('rule', len(others))} {listing(others)}{marked}."
        warn(f"{subject}: {missed[first]}{likewise if others else ''}")
    if is_base:
        _warn_of_choice(evaluation)


def warn_of_generators(evaluation: Evaluation, data: ForecastData) -> None:
    """A Prost recruitment file states no units, so they show only in the first recruits that it gives."""
    means = evaluation.outcomes[0].yearly.true["recruitment"]["mean"]
    modelled = [t for t, year in enumerate(evaluation.years) if t and year not in data.inputs.recruits]
    if modelled and data.scale:
        data.scale.recruits.check({"the recruitment of generators": float(means[modelled[0]])})


def _warn_of_choice(evaluation: Evaluation) -> None:
    choice, best, periods = evaluation.choice, evaluation.best, evaluation.periods
    if choice is None:
        return
    if best is None:
        warn(f"No rule of the grid keeps risk 3 at or below {PRECAUTIONARY_RISK:.0%}.")
        return
    if choice.is_close_call:
        warn(
            f"The choice of the best rule hangs on a risk within two Monte Carlo errors of {PRECAUTIONARY_RISK:.0%}. "
            "Raise simulations."
        )
    if choice.unsafe_period is not None:
        risk = risk3_of(best.performance[choice.unsafe_period]).value
        warn(
            f"The best rule is chosen on {span(periods[evaluation.choose_by])} alone. In "
            f"{span(periods[choice.unsafe_period])} its risk 3 is {100 * risk:.3g}%."
        )


def warn_of_robust_choice(choice: RobustChoice, evaluations: Sequence[Evaluation]) -> None:
    """For a grid under several operating models, the base first."""
    if choice.is_close_call:
        warn(
            "The choice of the best rule under all operating models hangs on a risk within two Monte Carlo errors of "
            f"{PRECAUTIONARY_RISK:.0%}. Raise simulations."
        )
    if choice.best is not None:
        return
    # A stock that starts low fails in its first years under any rule.
    base, period = evaluations[0], evaluations[0].choose_by
    risk3 = np.array([[risk3_of(rule.performance[period]).value for rule in each.outcomes] for each in evaluations])
    passing = [
        rule.candidate.name for rule, own in zip(base.outcomes, risk3.T, strict=True) if is_precautionary(own).all()
    ]
    later = f" In {span(base.periods[period])} alone, these pass: {listing(passing)}." if passing else ""
    warn(f"No rule of the grid is precautionary in every year under all operating models.{later}")
