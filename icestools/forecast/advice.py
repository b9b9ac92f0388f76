"""The rows of the ICES catch-scenario table, and the MSY advice rule behind the first."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import bounds, dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.core.rules import hockey_stick
from icestools.core.solve import solve_rising, with_slope
from icestools.core.targets import Scenario, Target
from icestools.forecast.short_term import Forecast, forecast

MSY_APPROACH = "MSY approach"
_RANGE = {"fmsy_lower": "FMSY lower", "fmsy_upper": "FMSY upper"}
_BIOMASS = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSY Btrigger"}


@dataclass(frozen=True, eq=False)
class Row:
    """`name` labels the scenario in the results, and `text` in the table. `point` is the key it rests on."""

    name: str
    text: str
    target: Target
    is_basis: bool = False
    point: str = ""
    note: str = ""


def spawns_in_autumn(inputs: Prediction) -> bool:
    """Whether half of the year's natural mortality, or more, comes before spawning."""
    return bool(inputs.pm[0][inputs.maturity[0] > 0].sum() >= 0.5 * max((inputs.maturity[0] > 0).sum(), 1))


@dataclass(frozen=True, eq=False)
class Advice:
    """`rule_year` is the year whose SSB the rule looks at: the advice year, or the one before.
    `ssb_year` is the one whose SSB the rows aim at: the final year, or the advice year.
    """

    inputs: Prediction
    years: range
    interim: Mapping[int, tuple[Target, ...]]
    points: Mapping[str, float]
    rule_year: int
    ssb_year: int
    max_f: float

    def rows(self, tac_changes: Sequence[float], range_is_basis: bool) -> list[Row]:
        points, year, final = self.points, self.years[-2], self.ssb_year
        rows = self._msy_rows(range_is_basis)
        rows.append(Row("F = 0", "F = 0", self._closure()))
        for key, name in (("fpa", "Fpa"), ("flim", "Flim")):
            if key in points:
                rows.append(Row(f"F = {name}", f"F = {name}", Target("fbar", points[key])))
        for key, name in _BIOMASS.items():
            if points.get(key):
                rows.append(Row(f"SSB = {name}", f"SSB ({final}) = {name}", self._ssb_target(points[key])))
        rows.append(Row("SSB unchanged", f"SSB ({final}) = SSB ({final - 1})", self._ssb_target(self._stable_ssb())))
        if self.interim:
            f = self._project([Target("fmult", 1)])
            last = (f.f_landings + f.f_discards)[-3].sum(axis=0)
            level = float(dynamics.mean_f(last, self.inputs.ages, self.inputs.fbar_ages)[0])
            rows.append(Row("F status quo", f"F = F ({year - 1})", Target("fbar", level)))
        else:
            rows.append(Row("F status quo", "F status quo", Target("fmult", 1)))
        # Every percentage of a zero TAC is the same row.
        changes = {0, *tac_changes} if points.get("tac") else {0}
        for change in sorted(changes) if "tac" in points else ():
            how = f"{change:+g}%" if change else "unchanged"
            catch = Target("catch", points["tac"] * (1 + change / 100))
            rows.append(Row(f"TAC {how}", f"TAC ({year - 1}) {how}", catch))
        return sorted(rows, key=lambda row: not row.is_basis)

    def _closure(self) -> Target:
        return Target("fmult", 0, tuple(range(len(self.inputs.fleets))))

    def _ssb_target(self, value: float) -> Target:
        return Target("ssb_next" if self.ssb_year == self.years[-1] else "ssb", value)

    def _project(self, targets: Sequence[Target]) -> Forecast:
        scenarios = [Scenario("", {**self.interim, self.years[-2]: (target,)}) for target in targets]
        return forecast(self.inputs, self.years, scenarios, self.max_f)

    def _ssb(self, f: Array) -> Array:
        """SSB by (year, scenario) under these advice-year Fbars."""
        return self._project([Target("fbar", float(level)) for level in f]).ssb

    def _solve(self, residual: Callable[[Array], Array], upper: float) -> Array:
        return solve_rising(with_slope(residual), np.array([upper / 2]), upper)

    def _fishing_precedes_spawning(self) -> bool:
        return bool(self.inputs.rates(self.years[-2]).pf.any())

    def _rule(self, target_f: float) -> tuple[float, float]:
        """The rule's F and the SSB it rests on. With fishing before spawning, each depends on the other."""
        t, trigger = self.rule_year - self.years.start, self.points.get("btrigger", 0.0)
        f = np.array([target_f])
        if self.rule_year == self.years[-2] and self._fishing_precedes_spawning():
            f = self._solve(lambda trial: trial - hockey_stick(self._ssb(trial)[t], target_f, trigger), target_f)
        ssb = self._ssb(f)[t]
        return float(hockey_stick(ssb, target_f, trigger)[0]), float(ssb[0])

    def _stable_ssb(self) -> float:
        f = np.zeros(1)
        if self.ssb_year == self.years[-1] and self._fishing_precedes_spawning():
            f = self._solve(lambda trial: -np.diff(self._ssb(trial)[-2:], axis=0)[0], self.max_f)
        return float(self._ssb(f)[self.years.index(self.ssb_year - 1), 0])

    def _msy_rows(self, range_is_basis: bool) -> list[Row]:
        points = self.points
        reduced = f" x SSB ({self.rule_year}) / MSY Btrigger"
        rows, below = [], False
        if "fmsy" in points:
            f, ssb = self._rule(points["fmsy"])
            below = bounds.below(ssb, points.get("btrigger", 0))
            rows.append(self._headline(f, ssb, "FMSY" + reduced * below))
            if below:
                rows.append(Row("F = FMSY", "F = FMSY", Target("fbar", points["fmsy"])))
        # Where the advice is cut further to reach Blim, no part of the range is advised.
        advised = range_is_basis and bool(rows) and rows[0].target.kind == "fbar"
        for key, name in _RANGE.items():
            if key not in points:
                continue
            barred = below and key == "fmsy_upper"
            note = "The upper end of the range is not advised while SSB is below MSY Btrigger." * barred
            if below:
                target = Target("fbar", self._rule(points[key])[0])
                rows.append(
                    Row(f"F = {name}, reduced", f"F = {name}{reduced}", target, advised and not barred, key, note)
                )
            rows.append(
                Row(f"F = {name}", f"F = {name}", Target("fbar", points[key]), advised and not below, key, note)
            )
        return rows

    def _headline(self, f: float, ssb: float, text: str) -> Row:
        blim, final = self.points.get("blim", 0.0), self.ssb_year
        target, note = Target("fbar", f), ""
        if "btrigger" not in self.points:
            note = "MSY Btrigger is not set, so F is not reduced for a low SSB."
        under_rule, unfished = self._ssb(np.array([f, 0.0]))[self.years.index(final)]
        is_low = bounds.below(ssb, blim)  # The interim year may have been fished down to Blim exactly.
        if is_low and unfished < blim:
            target, text = self._closure(), "zero catch"
            # An Fbar of 0 stops only the first fleet, and zero catch stops them all.
            closed = self._project([target]).ssb[self.years.index(final), 0]
            how = "no catch option brings" if closed < blim else "only cutting the other fleets too brings"
            note = f"SSB is below Blim, and {how} it to Blim in {final}."
        elif is_low and under_rule < blim:
            target, text = self._ssb_target(blim), f"SSB ({final}) = Blim"
            note = f"SSB is below Blim, and the rule's F of {f:.3f} would leave it there in {final}."
        elif under_rule < blim:
            note = f"{note} This advice takes SSB below Blim in {final}.".strip()
        return Row(MSY_APPROACH, f"{MSY_APPROACH}: {text}", target, True, note=note)
