"""Why the advised catch changed: the difference between two forecasts, split among its causes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, span
from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError, warn
from icestools.forecast.multipliers import solve_multipliers
from icestools.forecast.projection import Projector
from icestools.forecast.totals import fishery_totals

SIMULATION, LIMIT = "simulation", "limit"
# The solver meets a target far more closely than this, so a larger gap means other inputs.
_SAME_CATCH = 1e-7


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviceBasis:
    """What one year's advice rested on.

    Attributes
    ----------
    inputs
        Thousands, kg and rates per year.
    interim
        The targets of each year from the first to the one before the advice year: multipliers, or tonnes.
    target_f
        The Fbar (per year) that the advice rule gave, after any cut for a low SSB. 0 closes every fleet.
    catch, unlimited_catch
        The advised catch in tonnes, and what it was before a limit on its change, if one bound.
    is_simulated
        Whether those are medians, which a single projection does not give.
    """

    inputs: Prediction
    interim: Sequence[tuple[Target, ...]]
    target_f: float
    catch: float
    unlimited_catch: float | None = None
    is_simulated: bool = False

    @property
    def years(self) -> range:
        """The interim years and the advice year."""
        return range(self.inputs.first_year, self.inputs.first_year + len(self.interim) + 1)

    @property
    def rule_catch(self) -> float:
        """The catch in tonnes at `target_f`."""
        return self.catch if self.unlimited_catch is None else self.unlimited_catch


class _Mix(NamedTuple):
    """The forecast that each factor is taken from."""

    numbers: AdviceBasis
    recruitment: AdviceBasis
    weights: AdviceBasis
    selection: AdviceBasis
    interim: AdviceBasis
    target_f: AdviceBasis


FACTORS = _Mix._fields


def split_change(previous: AdviceBasis, current: AdviceBasis, max_f: float = 5.0) -> dict[str, float]:
    """The parts of `current.catch - previous.catch` in tonnes, which add up to it.

    Parameters
    ----------
    previous, current
        With the same ages, fleets and number of interim years. Ages are matched with ages, and years by their place in
        the forecast: advice year with advice year.
    max_f
        The highest Fbar (per year) that a catch target of an interim year may lead to.

    Returns
    -------
    dict
        A part for each of `FACTORS`; then "simulation" if either catch is a median, and "limit" if either was limited.

    Notes
    -----
    The catch of the advice year is projected for all 64 ways of taking each factor from one forecast or the other,
    and `shapley_values` shares the change out. docs/methods/advice-change.md says what each factor holds.
    """
    require_same_structure(previous.inputs, current.inputs)
    if len(previous.interim) != len(current.interim):
        raise ValueError("the two forecasts must have the same number of interim years")
    catches = np.empty((2,) * len(FACTORS))
    out_of_reach = 0
    for choice in product((0, 1), repeat=len(FACTORS)):
        mix = _Mix(*(current if is_current else previous for is_current in choice))
        catches[choice], is_missed = _advised_catch(mix, both=(previous, current), max_f=max_f)
        out_of_reach += is_missed
    if out_of_reach:
        warn(
            f"previous: in {out_of_reach} of the {catches.size} mixes of the two forecasts a target is out of reach, "
            "and the nearest result is used. The parts of the change add up, but take their sizes as rough."
        )
    parts = dict(zip(FACTORS, shapley_values(catches), strict=True))
    unexplained_before = _unexplained(previous, float(catches.flat[0]))
    unexplained_now = _unexplained(current, float(catches.flat[-1]))
    if previous.is_simulated or current.is_simulated:
        parts[SIMULATION] = unexplained_now - unexplained_before
    if previous.unlimited_catch is not None or current.unlimited_catch is not None:
        parts[LIMIT] = (current.catch - current.rule_catch) - (previous.catch - previous.rule_catch)
    return parts


def shapley_values(outcomes: Array) -> list[float]:
    """Each factor's effect, averaged over all orders of changing the factors (Shapley 1953).

    `outcomes` has an axis of length 2 for each of n factors: unchanged, and changed. With v the outcome, and S any set
    of s other factors that are already changed::

        part of i = sum over S of (v(S and i) - v(S)) s! (n - 1 - s)! / n!
    """
    count = outcomes.ndim
    parts = []
    for factor in range(count):
        effects = outcomes.take(1, axis=factor) - outcomes.take(0, axis=factor)
        weighted = (effect / (count * math.comb(count - 1, sum(others))) for others, effect in np.ndenumerate(effects))
        parts.append(math.fsum(weighted))
    return parts


def require_same_structure(previous: Prediction, current: Prediction) -> None:
    """Refuse forecasts whose inputs cannot be put in each other's place."""

    def ages(inputs: Prediction) -> str:
        return span(inputs.ages) + ("+" if inputs.plus_group else "")

    if ages(previous) != ages(current):
        raise InputError(
            f"previous: expected a forecast of ages {ages(current)}, like this one, found ages {ages(previous)}.\n"
            "Numbers at other ages cannot be exchanged. Make both forecasts with the same ages (see last_age), or "
            "leave out previous."
        )
    before, now = ([fleet.name for fleet in inputs.fleets] for inputs in (previous, current))
    if before != now and max(len(before), len(now)) > 1:
        raise InputError(
            f"previous: expected a forecast with the fleets {', '.join(now)}, like this one, found {', '.join(before)}."
            "\nOne fleet's selection cannot stand in for another's. Make both forecasts with the same fleets in the "
            "same order, or leave out previous."
        )


def _unexplained(basis: AdviceBasis, projected: float) -> float:
    """The tonnes by which a simulated median lies above the single projection. Any other forecast must be met."""
    if basis.is_simulated:
        return basis.rule_catch - projected
    if not math.isclose(projected, basis.rule_catch, rel_tol=_SAME_CATCH, abs_tol=_SAME_CATCH):
        raise InputError(
            f"previous: expected the inputs of the advice for {basis.years[-1]} to give its catch of "
            f"{basis.rule_catch:.7g} t, found {projected:.7g} t.\nRerun that run's log, and give both runs one max_f."
        )
    return 0.0


def _advised_catch(mix: _Mix, both: Sequence[AdviceBasis], max_f: float) -> tuple[float, bool]:
    """The catch of the advice year in tonnes, and whether any target was out of reach."""
    inputs, years = _mixed_inputs(mix, both), mix.numbers.years
    advised = Target("fbar", mix.target_f.target_f)
    if not advised.value:
        advised = Target("fmult", 0, fleets=tuple(range(len(inputs.fleets))))
    targets = dict(zip(years, [*mix.interim.interim, (advised,)], strict=True))
    solution = solve_multipliers(Projector(inputs, years), [Scenario("", targets)], max_f)
    return float(fishery_totals(inputs, solution.projection).catch[-1, 0]), bool(solution.misses)


def _by_place(basis: AdviceBasis, table: Array) -> Array:
    """A row for each interim year and the advice year. The last row of a table holds for all later years."""
    return table[np.minimum(np.arange(len(basis.years)), len(table) - 1)]


def _mixed_inputs(mix: _Mix, both: Sequence[AdviceBasis]) -> Prediction:
    """In the years of `mix.numbers`, whose M goes with them. Maturity and stock weights have no effect at a given F."""
    stock, recruiting = mix.numbers.inputs, mix.recruitment.inputs
    first_recruits = recruiting.starting_numbers()[0]
    recruits = [first_recruits, *map(recruiting.recruitment, mix.recruitment.years[1:])]
    return replace(
        stock,
        numbers=np.array([first_recruits, *stock.starting_numbers()[1:]]),
        recruits=dict(zip(mix.numbers.years, recruits, strict=True)),
        m=_by_place(mix.numbers, stock.m),
        maturity=_by_place(mix.numbers, stock.maturity),
        pf=_by_place(mix.numbers, stock.pf),
        pm=_by_place(mix.numbers, stock.pm),
        stock_weight=_by_place(mix.numbers, stock.stock_weight),
        fleets=tuple(_mixed_fleet(mix, both, place) for place in range(len(stock.fleets))),
        discarding=mix.selection.inputs.discarding,
        fbar_ages=mix.target_f.inputs.fbar_ages,
    )


def _fleet_by_place(basis: AdviceBasis, place: int) -> Fleet:
    fleet = basis.inputs.fleets[place]
    return replace(
        fleet,
        landings_selection=_by_place(basis, fleet.landings_selection),
        discards_selection=_by_place(basis, fleet.discards_selection),
        landings_weight=_by_place(basis, fleet.landings_weight),
        discards_weight=_by_place(basis, fleet.discards_weight),
    )


def _mixed_fleet(mix: _Mix, both: Sequence[AdviceBasis], place: int) -> Fleet:
    """The pattern of `mix.selection`, at the level of F that `mix.interim` has in the interim years."""
    pattern, level = _fleet_by_place(mix.selection, place), _fleet_by_place(mix.interim, place)
    ages, fbar_ages = mix.interim.inputs.ages, mix.interim.inputs.fbar_ages
    landings, discards = pattern.landings_selection.copy(), pattern.discards_selection.copy()
    own_fbar, wanted_fbar = (dynamics.mean_f(fleet.selection.T, ages, fbar_ages) for fleet in (pattern, level))
    for t in range(len(mix.interim.interim)):
        if own_fbar[t] > 0 and wanted_fbar[t] > 0:
            landings[t] *= wanted_fbar[t] / own_fbar[t]
            discards[t] *= wanted_fbar[t] / own_fbar[t]
        else:  # Without an Fbar there is no telling a pattern from its level.
            landings[t], discards[t] = level.landings_selection[t], level.discards_selection[t]
    weighed = _fleet_by_place(mix.weights, place)
    other = _fleet_by_place(both[0] if mix.weights is both[1] else both[1], place)

    def weight(own: Array, own_selection: Array, others: Array) -> Array:
        """A forecast that takes no such fish may have no weight for them, which is not a weight of 0."""
        return np.where((own > 0) | (own_selection > 0), own, others)

    return replace(
        pattern,
        landings_selection=landings,
        discards_selection=discards,
        landings_weight=weight(weighed.landings_weight, weighed.landings_selection, other.landings_weight),
        discards_weight=weight(weighed.discards_weight, weighed.discards_selection, other.discards_weight),
    )


def held_targets(targets: Sequence[Target], multipliers: Mapping[int, float]) -> tuple[Target, ...]:
    """An interim year as the mixes hold it: a catch stays tonnes, and every other fleet keeps its F.

    `multipliers` are those that the forecast found, by the place of the fleet.
    """
    quotas = [replace(target, is_exact=False) for target in targets if target.is_quota]
    moved = {fleet for target in quotas for fleet in target.moved}
    held = [Target("fmult", value, fleets=(fleet,)) for fleet, value in multipliers.items() if fleet not in moved]
    return (*held, *quotas)
