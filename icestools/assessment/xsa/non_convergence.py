"""Why an XSA did not converge, and the way out, in sentences."""

from collections.abc import Iterator
from dataclasses import replace

from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.fit import Fit, fit_xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.errors import InputError

_USUAL = XsaOptions()
# Each trial of other options can take as long as a fit with its peels.
_MOST_LOWER_AGES = 3
# An F this high marks the ages whose few catches let their survivors dwindle.
_HUGE_F = 5
_FEWEST_AGES = 3
# A log number that has moved this far has a direction; less may be a swing.
_CLEAR_GROWTH = 2
# At an F this low the stock has run away already.
_VANISHING_F = 1e-6


def non_convergence(fit: Fit) -> str:
    """The warning for a fit that has not converged."""
    start, movement = f"XSA did not converge in {fit.iterations} iterations", fit.movement
    if not movement.has_end:
        return f"{start}: {_course(fit)}. Do not use these figures. {_remedy(fit)}"
    if movement.is_negligible:
        return f"{start}: the change in F is {fit.change:.2g}, above tol ({fit.options.tol:g}). {way_out(fit)}"
    return (
        f"{start}: more would change some survivors by {movement.in_words}, so the figures depend on where it "
        f"stopped. {way_out(fit)}"
    )


def way_out(fit: Fit) -> str:
    """The change of options that its kind of non-convergence calls for."""
    if not fit.movement.has_end:
        return "The stock does not come to rest: try a lower qage or last_age, stronger F shrinkage, or fewer peels."
    if fit.met_tol:
        return "Lower tol."
    if fit.movement.is_negligible and fit.change <= _USUAL.tol:
        return f"Raise tol to {_USUAL.tol:g}, since rounding may keep the change above a smaller one."
    return "Raise maxit."


def _course(fit: Fit) -> str:
    if fit.movement.growth > _CLEAR_GROWTH or fit.numbers_and_f.f[-1].max() < _VANISHING_F:
        return "the survivors keep growing as F sinks toward 0"
    if fit.numbers_and_f.f.max() > _HUGE_F:
        return "some survivors keep dwindling as their F grows"
    return "the survivors do not come to rest"


def _remedy(fit: Fit) -> str:
    """What works depends on the data, so the usual remedies are tried."""
    for change, catches, options in _remedies(fit):
        try:
            trial = fit_xsa(catches, fit.tuning.surveys, replace(options, maxit=1))
        except InputError:
            continue
        if trial.movement.has_end:
            return f"It comes to rest with {change}; judge that model by its residuals."
    return (
        "The data do not fix the size of the stock, even with a lower qage or the usual F shrinkage. "
        "Try other fleets, years or ages, or give the terminal Fs yourself with icestools vpa."
    )


def _remedies(fit: Fit) -> Iterator[tuple[str, Catches, XsaOptions]]:
    """A flat catchability ties the oldest ages to the younger ones, and so does shrinkage."""
    catches, options, ages = fit.catches, fit.options, fit.catches.true_ages
    has_huge_f = (fit.numbers_and_f.f[:, :-1] > _HUGE_F).any(axis=0)
    if has_huge_f.any():
        for count in range(has_huge_f.argmax() + 1, _FEWEST_AGES - 1, -1)[:_MOST_LOWER_AGES]:
            # The plus group takes no part in the iteration, so its catch need not be added up.
            fewer = replace(catches, ages=ages[:count], catch=catches.catch[:, :count], m=catches.m[:, :count])
            yield f"last_age = {fewer.ages[-1]}", fewer, options
    lower_qages = range(options.qage - 1, max(options.rage, ages.start - 1), -1)
    for qage in lower_qages[:_MOST_LOWER_AGES]:
        yield f"qage = {qage}", catches, replace(options, qage=qage)
    if not options.shrinks_to_mean_f or options.fse > _USUAL.fse:
        yield f"shk_f = true and fse = {_USUAL.fse:g}", catches, replace(options, shk_f=True, fse=_USUAL.fse)
    if options.power_ages(ages):
        yield "rage = -1", catches, replace(options, rage=-1)
