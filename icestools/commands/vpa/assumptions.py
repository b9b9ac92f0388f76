"""The assumptions of a VPA, in sentences."""

from icestools.assessment.vpa.separable import SeparableOptions, SeparableVpa
from icestools.assessment.vpa.untuned import UntunedVpa, VpaOptions


def untuned(result: UntunedVpa, options: VpaOptions) -> list[str]:
    return [
        "The catch equation is solved exactly." if options.exact else "Pope's approximation to the catch equation.",
        f"F in the last year: {result.last_f.source}. F at the oldest true age: {result.oldest_f.source}. "
        "Nothing is tuned.",
    ]


def separable(result: SeparableVpa, options: SeparableOptions) -> list[str]:
    last_year, oldest_true_age = result.assessment.years[-1], result.assessment.ages[-2]
    outcome = "" if result.converged else "NOT CONVERGED after "
    return [
        f"Selection is 1 at age {options.ref_age} and {options.terminal_s:g} at age {oldest_true_age}; "
        f"F at age {options.ref_age} in {last_year} is {options.terminal_f:g}.",
        f"{outcome}{result.sweeps} sweeps; "
        f"the sum of squared log catch-ratio residuals is {result.model.sum_of_squares:.5g}.",
    ]
