"""The ICES MSY advice rule, the years whose SSB it rests on, and the trial forecasts that it needs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.core.rules import hockey_stick
from icestools.core.solve import solve_rising, with_slope
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError
from icestools.forecast.multipliers import solve_multipliers
from icestools.forecast.projection import Projection, Projector
from icestools.forecast.totals import fishery_totals

_AUTUMN_SHARE_OF_M = 0.5


def spawns_in_autumn(inputs: Prediction) -> bool:
    """Whether half of the year's natural mortality, or more, comes before spawning, on average over mature ages."""
    share_before_spawning = inputs.pm[0][inputs.maturity[0] > 0]
    return bool(share_before_spawning.size and share_before_spawning.mean() >= _AUTUMN_SHARE_OF_M)


def rule_ssb_year(inputs: Prediction, years: range, choice: str) -> int:
    """The year whose SSB the rule uses: the advice year, or the last interim year. See `AdviceOptions.rule_ssb`."""
    has_interim = len(years) > 2
    if choice == "interim" and not has_interim:
        raise InputError("rule_ssb: expected an interim year, but the forecast has none.\nRaise years to 3.")
    if choice == "interim" or (choice == "auto" and has_interim and spawns_in_autumn(inputs)):
        return years[-3]
    return years[-2]


def target_ssb_year(inputs: Prediction, years: range, choice: str) -> int:
    """The year whose SSB the advice aims at: the final year, or the advice year. See `AdviceOptions.target_ssb`."""
    if choice == "final":
        return years[-1]
    if len(years) < 3 or not inputs.rates(years[-2]).fishes_before_spawning:
        raise InputError(
            "target_ssb: expected an interim year and fishing before spawning, for the advice year's F to move its "
            'own SSB.\nUse target_ssb = "final".'
        )
    return years[-2]


class RuleOutcome(NamedTuple):
    """The Fbar (per year) that the rule gives, and the SSB (tonnes) that it rests on."""

    f: float
    ssb: float


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviceYear:
    """A stock after its `interim` targets, on which targets for the advice year can be tried.

    `rule_year` and `ssb_year` come from `rule_ssb_year` and `target_ssb_year`.
    """

    projector: Projector
    interim: Mapping[int, tuple[Target, ...]]
    rule_year: int
    ssb_year: int
    max_f: float

    @property
    def year(self) -> int:
        """The advice year."""
        return self.projector.years[-2]

    @property
    def closure(self) -> Target:
        """No fishing by any fleet. An Fbar of 0 would stop only the first."""
        return Target("fmult", 0, fleets=tuple(range(len(self.projector.inputs.fleets))))

    def ssb_target(self, ssb: float) -> Target:
        """The advice year's target for this SSB (tonnes) in `ssb_year`."""
        return Target("ssb" if self.ssb_year == self.year else "ssb_next", ssb)

    def scenario(self, name: str, target: Target) -> Scenario:
        """The interim targets, followed by this one in the advice year."""
        return Scenario(name, {**self.interim, self.year: (target,)})

    def ssb_left_by(self, target: Target) -> float:
        """SSB (tonnes) in `ssb_year` under a target for the advice year."""
        return float(self._project([target]).ssb[self._index(self.ssb_year), 0])

    def catch_of(self, target: Target) -> float:
        """The total catch (tonnes) of the advice year under a target for it."""
        totals = fishery_totals(self.projector.inputs, self._project([target]))
        return float(totals.catch[self._index(self.year), 0])

    def rule_ssb_under(self, target: Target) -> float:
        """SSB (tonnes) in `rule_year` under a target for the advice year."""
        return float(self._project([target]).ssb[self._index(self.rule_year), 0])

    def last_interim_fbar(self) -> float:
        """Fbar (per year) of the whole fishery in the year before the advice year."""
        totals = fishery_totals(self.projector.inputs, self._project([Target("fmult", 1)]))
        return float(totals.fbar[self._index(self.year - 1), 0])

    def apply_rule(self, target_f: float, trigger: float) -> RuleOutcome:
        """The ICES MSY advice rule.

        Parameters
        ----------
        target_f
            FMSY, or an end of its range, per year.
        trigger
            MSY Btrigger in tonnes; 0 for no reduction.

        Notes
        -----
        F = target_f min(1, S / trigger), where S is the SSB at spawning time in `rule_year`. If that spawning follows
        some of the advice year's fishing, S and F depend on each other and are solved together. The rule is as in
        published ICES catch-scenario tables; docs/methods/advice.md lists them.
        """

        def rule_ssb(f: Array) -> Array:
            return self._ssb(f, self.rule_year)

        f = np.array([target_f])
        if self.rule_year == self.year and self._fishes_before_spawning:
            f = _solve_for_f(lambda trial: trial - hockey_stick(rule_ssb(trial), target_f, trigger), target_f)
        ssb = rule_ssb(f)
        return RuleOutcome(f=float(hockey_stick(ssb, target_f, trigger)[0]), ssb=float(ssb[0]))

    def stable_ssb(self) -> float:
        """The SSB (tonnes) of the year before `ssb_year`, under the F that gives the same SSB in both years."""

        def decline(f: Array) -> Array:
            ssb = self._project_fbars(f).ssb
            change: Array = ssb[-2] - ssb[-1]
            return change

        f = np.zeros(1)  # Any F will do, unless the earlier SSB itself depends on it.
        if self.ssb_year > self.year and self._fishes_before_spawning:
            f = _solve_for_f(decline, self.max_f)
        return float(self._ssb(f, self.ssb_year - 1)[0])

    @property
    def _fishes_before_spawning(self) -> bool:
        return self.projector.rates[self._index(self.year)].fishes_before_spawning

    def _index(self, year: int) -> int:
        return self.projector.years.index(year)

    def _project(self, targets: Sequence[Target]) -> Projection:
        scenarios = [self.scenario("", target) for target in targets]
        return solve_multipliers(self.projector, scenarios, self.max_f).projection

    def _project_fbars(self, f: Array) -> Projection:
        return self._project([Target("fbar", float(level)) for level in f])

    def _ssb(self, f: Array, year: int) -> Array:
        ssb: Array = self._project_fbars(f).ssb[self._index(year)]
        return ssb


def _solve_for_f(rising: Callable[[Array], Array], highest: float) -> Array:
    return solve_rising(with_slope(rising), np.array([highest / 2]), highest)
