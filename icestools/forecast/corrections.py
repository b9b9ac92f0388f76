"""What working groups change in an assessment's results before they forecast from them."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, overlap, ratio, span_where
from icestools.core.discarding import Discarding
from icestools.core.prediction import Prediction
from icestools.core.quotas import fishing_at_age
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.forecast.means import recent_mean

# An F this high leaves next to nothing: the corrected numbers are too few for their catch.
_LARGEST_F = 10.0


@dataclass(frozen=True, kw_only=True)
class RhoCorrection:
    """Mohn's `rho` as a fraction above -1, and the `year` whose N it corrects. `origin` says where rho came from."""

    rho: float
    year: int
    origin: str = "given"


def corrected_by_rho(inputs: Prediction, aligned: Aligned | None, correction: RhoCorrection) -> Prediction:
    """Starting numbers with an assessment's retrospective bias taken out.

    Parameters
    ----------
    inputs
        With the assessment's own starting numbers, before any assumed recruits are added.
    aligned
        The assessed stock. Without it, the youngest age is taken to hold assumed recruits, and is left as it is.
    correction
        Its year is the first of the forecast, or the year before.

    Notes
    -----
    N' = N / (1 + rho) at every age of that year. For the year before the forecast, the catch C that N and F imply
    was taken all the same, so F' is solved from C = N' F' (1 - exp(-F' - M)) / (F' + M). The starting numbers then
    change as the survivors do, from N exp(-F - M) to N' exp(-F' - M). This is the ICES forecast for North Sea sole of
    2023. The selection and the mean recruitment stay those of the assessment.
    """
    factors = np.full(len(inputs.ages), 1 / (1 + correction.rho))
    words = f"divided by 1 + Mohn's rho of {correction.rho:.4g} ({correction.origin})"
    if correction.year != inputs.first_year:
        if aligned is None or correction.year != inputs.first_year - 1:
            allowed = f"{inputs.first_year - 1} or {inputs.first_year}" if aligned else f"{inputs.first_year}"
            raise InputError(f"mohn_rho_year: expected {allowed}, found {correction.year}.\nCorrect the setting.")
        factors = _change_of_survivors(aligned, correction)
        words = f"after N of {correction.year} is {words} and its F is raised or lowered to take the same catch"
    elif aligned is None:
        factors[0] = 1
        words = f"{words} from age {inputs.ages[1]} on"
    return _with_numbers(inputs, inputs.numbers * factors, words)


def _change_of_survivors(aligned: Aligned, correction: RhoCorrection) -> Array:
    """Corrected over assessed numbers by age, a year later; 1 for that year's recruits."""
    numbers, f, m = _year_of_assessment(aligned, correction.year, setting="mohn_rho")
    corrected = numbers / (1 + correction.rho)
    corrected_f = fishing_at_age(dynamics.catch_numbers(numbers, f, f + m), corrected, m, _LARGEST_F)
    is_exhausted = corrected_f >= _LARGEST_F
    if is_exhausted.any():
        raise InputError(
            f"mohn_rho: with {correction.rho:g}, age {span_where(aligned.ages, is_exhausted)} has too few fish for its "
            f"catch of {correction.year}.\nGive rho as a fraction, such as 0.25, or set mohn_rho_year to "
            f"{correction.year + 1} to divide the starting numbers."
        )
    assessed = dynamics.next_numbers(numbers, f + m, recruits=1.0, plus_group=aligned.plus_group)
    survivors = dynamics.next_numbers(corrected, corrected_f + m, recruits=1.0, plus_group=aligned.plus_group)
    return np.nan_to_num(ratio(survivors, assessed), nan=1.0)


def with_last_recruits(inputs: Prediction, aligned: Aligned, recruits: float, origin: str) -> Prediction:
    """Replace the recruits of the year before the forecast by `recruits` thousands, which `origin` names.

    Notes
    -----
    The starting number of the second age becomes R exp(-F - M), with the assessment's F and M of that year at the
    first age.
    """
    year = inputs.first_year - 1
    if len(inputs.ages) == 2 and inputs.plus_group:
        raise InputError(
            f"last_recruits: expected an age {inputs.ages[1]} of one year class, found the plus group.\n"
            "Give that age with numbers instead."
        )
    _, f, m = _year_of_assessment(aligned, year, setting="last_recruits")
    numbers = inputs.numbers.copy()
    numbers[1] = dynamics.next_numbers(np.full_like(f, recruits), f + m, recruits=0.0, plus_group=False)[1]
    words = f"with age {inputs.ages[1]} the survivors of {recruits:.0f} recruits in {year} ({origin})"
    return _with_numbers(inputs, numbers, words)


def _year_of_assessment(aligned: Aligned, year: int, setting: str) -> tuple[Array, Array, Array]:
    """N, F and M by age."""
    n, f = aligned.stock.need(Role.N), aligned.stock.need(Role.F)
    if year not in overlap(n.years, f.years):
        raise InputError(
            f"{setting}: expected N and F for {year} in {n.source} and {f.source}, found none.\n"
            "Add that year, or give the starting numbers with numbers."
        )
    years = range(year, year + 1)
    m = recent_mean(aligned, Role.M, 1, before=year + 1)[0]
    return aligned.values(Role.N, years)[0], aligned.values(Role.F, years)[0], m


def _with_numbers(inputs: Prediction, numbers: Array, words: str) -> Prediction:
    before = inputs.basis.get("numbers", "as given")
    basis = {**inputs.basis, "numbers": f"{before}, {words}"}
    if numbers[0] > 0:
        unchanged = numbers[0] == inputs.numbers[0]
        basis.setdefault(f"recruits {inputs.first_year}", before if unchanged else basis["numbers"])
    return replace(inputs, numbers=numbers, basis=basis)


def with_discarding(inputs: Prediction, discarding: Discarding) -> Prediction:
    """Let the catch include the discards that the assessment does not count. See `Discarding.all_discards`."""
    has_discards = any(fleet.discards_selection.any() for fleet in inputs.fleets)
    rate, survival = (f"{100 * share:.4g}%" for share in (discarding.rate, discarding.survival))
    if discarding.rate and has_discards:
        raise InputError(
            "discard_rate: expected an assessment of landings alone, found discards in it, which would count twice.\n"
            "Remove the setting. If those are only the dead discards, give discard_survival."
        )
    if discarding.rate:
        words = f"{rate} of the total catch by weight, outside the assessment and its F"
        if discarding.survival:
            words += f"; {survival} of them survive"
    elif not discarding.survival:
        return inputs
    elif has_discards:
        words = f"{survival} survive and count in the total catch; F and the numbers caught hold only the dead ones"
    else:
        warn("discard_survival has no effect, since the stock has no discards. Give discard_rate too, or remove it.")
        return inputs
    return replace(inputs, discarding=discarding, basis={**inputs.basis, "discards": words})
