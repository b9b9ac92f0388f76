"""What a run tells of its assessment in the loop: rows of results.csv, assumptions and warnings."""

from icestools.core.arrays import span
from icestools.errors import warn
from icestools.runs.figures import Figures
from icestools.simulation.errors import CommonError
from icestools.simulation.management.assessed.emergent_error import NOTABLE_SHARE, OUTLIER_FACTOR, FitRecord
from icestools.simulation.management.assessed.options import Refitting
from icestools.simulation.management.assessed.python_method import PythonMethod
from icestools.simulation.management.evaluation import Evaluation
from icestools.wording import listing, plural

_INTERIM = {"quota": "under the quota in force", "status_quo": "at the status quo F"}
_FAILED = {"carry": "the last estimates are carried forward", "hold": "the quota stays as it was"}


def add_fit_rows(figures: Figures, fits: FitRecord, rule: str) -> None:
    error = fits.error
    overall = {"assessment_bias": error.bias, "assessment_cv": error.sd, "assessment_rho": error.rho}
    for quantity, value in overall.items():
        figures.add(quantity, value, scenario=rule)
    figures.add("assessment_bias", fits.bias, scenario=rule, year=fits.years)
    figures.add("assessment_cv", fits.sd, scenario=rule, year=fits.years)
    statistics = ("count", "share")
    for quantity, counts in (("failed_fits", fits.failed), ("interim_capped", fits.interim_capped)):
        figures.add(quantity, [counts, counts / fits.simulations], statistic=statistics, scenario=rule, year=fits.years)
        figures.add(quantity, [counts.sum(), counts.sum() / fits.count], statistic=statistics, scenario=rule)


def refitting_sentence(refitting: Refitting) -> str:
    data = refitting.method.data
    errors = "" if refitting.noise else " without sampling errors"
    name = refitting.method.name
    if isinstance(refitting.method, PythonMethod):
        name = f"the Python function {name} (which no log holds, so that rerun cannot repeat this run)"
    return (
        f"Assessment: {name}, fitted for each advice to the data of {span(data.years)} and those "
        f"simulated since{errors}. After the first year, its forecast fishes the interim year "
        f"{_INTERIM[refitting.practice.interim]}. If a fit fails, {_FAILED[refitting.failed_fit]}."
    )


def outcome_sentences(evaluation: Evaluation) -> list[str]:
    """The failed fits and the error, under the best rule or else the middle one; none for the shortcut."""
    outcome = evaluation.best or evaluation.outcomes[len(evaluation.outcomes) // 2]
    fits, name = outcome.fits, outcome.candidate.name
    if fits is None:
        return []
    under = f" under rule {name}" if name else ""
    return [
        f"Failed fits{under}: {fits.failed.sum():.0f} of {fits.count}.",
        f"Error that emerged{under}: {_as_flags(fits.error)}",
    ]


def _as_flags(error: CommonError) -> str:
    # Adding 0 turns a rounded -0.0 into 0.0.
    bias, cv, rho = (f"{round(value, 3) + 0.0:.3f}" for value in (error.bias, error.sd, error.rho))
    return f"--assessment-bias {bias} --assessment-cv {cv} --assessment-rho {rho}"


def warn_of_fits(evaluation: Evaluation, refitting: Refitting, max_f: float) -> None:
    records = {outcome.candidate.name: outcome.fits for outcome in evaluation.outcomes if outcome.fits}
    if failed := _notable({name: fits.failed.sum() / fits.count for name, fits in records.items()}):
        warn(
            f"The fit of {refitting.method.name} failed in {failed}. There {_FAILED[refitting.failed_fit]}. See "
            "failed_fits in results.csv, look at such data with --write-data, and compare the other --failed-fit."
        )
    if capped := _notable({name: fits.interim_capped.sum() / fits.count for name, fits in records.items()}):
        warn(
            f"The quota in force was more than the estimated stock could yield in {capped}. There the manager's "
            f"forecast fishes the interim year at max_f ({max_f:g}). See interim_capped in results.csv."
        )
    if with_outliers := [name for name, fits in records.items() if fits.outliers]:
        count = sum(fits.outliers for fits in records.values())
        under = "" if "" in records else f" under {plural('rule', len(with_outliers))} {listing(with_outliers)}"
        warn(
            f"In {count} of the assessments{under}, the estimate was off by a factor of over {OUTLIER_FACTOR:g}, "
            "beyond the usual error. The rule acted on it. The error that emerged plays such outliers down, and the "
            "shortcut has none, so judge the risk by this run. See assessment_cv by year in results.csv."
        )


def _notable(shares: dict[str, float]) -> str:
    """In words, the shares by rule that are worth a warning; empty if there is none."""
    notable = {name: share for name, share in shares.items() if share > NOTABLE_SHARE}
    if not notable:
        return ""
    text = f"{max(notable.values()):.1%} of the assessments"
    if "" in notable:
        return text
    return f"{'up to ' if len(notable) > 1 else ''}{text} under {plural('rule', len(notable))} {listing(list(notable))}"
