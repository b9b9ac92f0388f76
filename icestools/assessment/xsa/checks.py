"""What an assessor should be told of an XSA fit. The findings are sentences."""

from collections.abc import Iterator

from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.non_convergence import non_convergence
from icestools.core.arrays import span, span_where


def fit_findings(fit: Fit) -> Iterator[str]:
    """Tuning data that were left out, a fit that did not converge, cohorts without an estimate, negative slopes."""
    yield from _data_left_out(fit)
    if not fit.converged:
        yield non_convergence(fit)
    unknown = fit.last_survivors == 0
    if unknown.any():
        ages = span_where(fit.catches.true_ages, unknown)
        yield f"Nothing estimates the survivors of age {ages} in the last year; they are 0."
    yield from _negative_slopes(fit)


def remedy_for_no_survivors(fit: Fit) -> str:
    """F shrinkage estimates every cohort but those whose last catch is 0."""
    if fit.options.shrinks_to_mean_f:
        return "Its last catch is 0: lower last_age if that is at the oldest true age, or add a fleet that has it."
    return "Use F shrinkage, or a younger plus group."


def _data_left_out(fit: Fit) -> Iterator[str]:
    tuning = fit.tuning
    unused = [survey for survey, is_used in zip(tuning.surveys, tuning.is_used, strict=True) if not is_used.any()]
    for note in tuning.notes:
        if note.survey not in unused:
            yield note.text
    window = f", and window the last {fit.options.window}" if fit.options.window else ""
    for survey in unused:
        yield (
            f"{survey.name} ({span(survey.catch.years)}) is left out: it has too few usable data in the years and ages "
            f"of the analysis, of which the taper counts the last {fit.options.tsrange} years (tsrange){window}."
        )


def _negative_slopes(fit: Fit) -> Iterator[str]:
    if fit.index_fit.power is None:
        return
    slopes = fit.index_fit.power.slope.reshape(fit.tuning.is_power.shape)
    for survey, is_negative in zip(fit.tuning.surveys, slopes < 0, strict=True):
        if is_negative.any():
            ages = span_where(fit.catches.true_ages, is_negative)
            yield f"{survey.name}: the power model has a negative slope at age {ages}."
