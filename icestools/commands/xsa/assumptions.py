"""The assumptions of an XSA, in sentences."""

from icestools.assessment.result import Assessment
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.options import XsaOptions
from icestools.core.arrays import span


def assumptions(fit: Fit) -> list[str]:
    options = fit.options
    power_ages = options.power_ages(fit.catches.true_ages)
    equation = "The exact catch equation" if options.exact else "Pope's approximation"
    outcome = "Converged" if fit.converged else "NOT CONVERGED"
    return [
        _catchability(options, power_ages),
        _taper(options),
        _shrinkage(options, power_ages),
        f"{equation}. {outcome} after {fit.iterations} iterations.",
    ]


def on_uncertainty(assessment: Assessment) -> list[str]:
    if assessment.uncertainty is None:
        return []
    return [
        "Intervals: from the larger of the internal and external s.e. of each cohort's survivors. They are a lower "
        "bound, since catches, M and catchability are taken as exact and the cohorts as independent: the true error "
        "of the last SSB can be 2 to 3 times as large."
    ]


def _catchability(options: XsaOptions, power_ages: range) -> str:
    model = f"depends on stock size at age {span(power_ages)}" if power_ages else "is independent of stock size"
    return f"Catchability {model}, and is flat from age {options.qage}. Lowest s.e.: {options.min_nse:g}."


def _taper(options: XsaOptions) -> str:
    if options.tspower:
        sentence = f"Time taper: power {options.tspower:g} over {options.tsrange} years."
    else:
        sentence = f"Time taper: none; the last {options.tsrange} years count."
    if options.window:
        sentence += f" Tuning data of the last {options.window} years only."
    return sentence


def _shrinkage(options: XsaOptions, power_ages: range) -> str:
    if options.shrinks_to_mean_f:
        kinds = [f"toward the mean F of {options.shk_yrs} years or {options.shk_ages} ages, with s.e. {options.fse:g}"]
    else:
        kinds = ["none toward the mean F"]
    if options.shk_n and power_ages:
        kinds.append(f"toward the population mean at age {span(power_ages)}")
    return f"Shrinkage: {'; '.join(kinds)}."
