"""What the user must know of an evaluation besides its figures: quotas that were missed, and a doubtful choice."""

from icestools.core.arrays import span
from icestools.errors import warn
from icestools.simulation.management.choice import risk3_of
from icestools.simulation.management.evaluation import Evaluation
from icestools.simulation.risks import PRECAUTIONARY_RISK

_MOST_RULES_NAMED = 3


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


def warn_of_outcomes(evaluation: Evaluation, max_f: float) -> None:
    for outcome in evaluation.outcomes:
        if outcome.yearly.interim_out_of_reach:
            warn(
                f"The catch of {evaluation.years.start} is out of reach in {outcome.yearly.interim_out_of_reach} of "
                f"{evaluation.simulations} simulations. They fish at max_f ({max_f:g}), and catch less."
            )
    missed = missed_quotas(evaluation, max_f)
    for rule, reason in list(missed.items())[:_MOST_RULES_NAMED]:
        subject = f"Rule {rule}" if rule else "In this run"
        warn(f"{subject}: {reason}")
    if len(missed) > _MOST_RULES_NAMED:
        warn(f"The same happened under {len(missed) - _MOST_RULES_NAMED} more rules, which are marked in the tables.")
    _warn_of_choice(evaluation)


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
