"""Run candidate rules on common random numbers, and turn what happened into results."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.shared.summaries import FAN, add_risks, add_statistics
from icestools.core import bounds, limits
from icestools.core.arrays import covers, span, within
from icestools.errors import InputError, suggestion, warn
from icestools.settings.model import Settings
from icestools.simulation.blocks import BLOCK_SIZE, Block, blocks_of
from icestools.simulation.management.base_rules import Escapement, FRule
from icestools.simulation.management.decision import Step
from icestools.simulation.management.loop import Extent, Record
from icestools.simulation.management.performance import Performance, performance
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Partner, System
from icestools.simulation.management.task import run_block
from icestools.simulation.statistics import PercentileRule, Totals, interpolated, require_room, share_of

T = TypeVar("T")

RISK_LIMIT = 0.05
MOST_RULES = 1000
_SINGLE_RUNS = 3
_TRUE = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")
_OF_THE_RULE = ("quota", "f_intended")
_LABELS = {"p_inc": Step.INCREASE_LIMIT, "p_dec": Step.DECREASE_LIMIT}
# The share of a second that one year of one block takes, roughly.
_SECONDS_A_YEAR = 0.004
# Years x ages up to which a double block stays far within the limits on memory.
_SMALL_STOCK = 2000


@dataclass(frozen=True, eq=False)
class Candidate:
    """`name` is its scenario in the results: empty for a single rule."""

    name: str
    rule: Rule
    target_f: float | None = None
    trigger: float | None = None


def periods_of(settings: Settings, years: range) -> dict[str, range]:
    managed = years[1:]
    usual = {"short": managed[:5], "medium": managed[5:15], "long": managed[15:]}
    periods = settings.get(s_hcr.PERIODS) or {name: period for name, period in usual.items() if period}
    for name, period in periods.items():
        if not covers(years, period):
            raise InputError(
                f"periods: expected years of {span(years)}, found {span(period)} for {name}.\nCorrect them."
            )
    return periods


def _warn_of_decimal_comma(settings: Settings) -> None:
    typed = settings.entries.get(s_hcr.TARGET_F.name)
    if typed and isinstance(typed.value, str) and re.fullmatch(r"0,\d+", typed.value.strip()):
        meant = typed.value.strip().replace(",", ".")
        warn(f"target_f {typed.value} is read as a list of two values. For one F, write {meant}.")


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`periods` label the `name` column; the last one picks the best rule, unless the settings say otherwise."""

    run: Run
    system: System
    candidates: Sequence[Candidate]
    seed: int
    count: int
    periods: Mapping[str, range]
    points: Mapping[str, float]
    percentile_rule: PercentileRule = interpolated

    def simulate(
        self,
        finish: Callable[[int, Block, Record], T] | None = None,
        extent: Extent = Extent.YEARS,
        partner: Partner | None = None,
    ) -> Iterator[tuple[int, Block, T | None]]:
        """Yield (candidate's place, block, what `finish` made of it in the worker), in order.

        When it is exhausted, the run has its figures. With a `partner`, simulations run here, one at a time.
        """
        run, years = self.run, self.system.population.years
        limits.require_within(len(self.candidates), MOST_RULES, "rules")
        require_room(self.count, 10 * len(years))
        require_room(1, 10 * len(years) * len(self.candidates), statistics=5)
        chooser = self.choosing_period()
        _warn_of_decimal_comma(run.settings)
        blocks = blocks_of(self.seed, self.count, 1 if partner else self._block_size(extent is Extent.AT_AGE))
        items = list(product(range(len(self.candidates)), blocks))
        rules = [candidate.rule for candidate in self.candidates]
        task = partial(run_block, self.system, rules, finish, extent, partner)
        run.about |= {"single_runs": {}, "missed": {}}
        totals = Totals(self.count)
        with run.workers.runner() as runner:
            seconds = _SECONDS_A_YEAR * len(years) * blocks[0].size / BLOCK_SIZE
            results = map(task, items) if partner else runner.map(task, items, "Simulating", seconds)
            for (place, block), (kept, extra) in zip(items, results, strict=True):
                totals.take(block, kept)
                yield place, block, extra
                if block is blocks[-1]:
                    if place == len(self.candidates) - 1:
                        runner.release()
                    self._add_figures(self.candidates[place].name, totals.arrays)
        self._describe(chooser)

    def _block_size(self, at_age: bool) -> int:
        """A year has many small steps whose cost does not grow with the block, so long runs take two blocks as one."""
        cells = len(self.system.recorded_years) * len(self.system.population.ages)
        return BLOCK_SIZE * (2 if self.count >= 4 * BLOCK_SIZE and cells <= _SMALL_STOCK and not at_age else 1)

    def choosing_period(self) -> str:
        names = {name or "summary": name for name in self.periods} | {name: name for name in self.periods if name}
        chosen = self.run.settings.get(s_hcr.CHOOSE_BY) if len(self.candidates) > 1 else None
        if chosen is None:
            return list(self.periods)[-1]
        if chosen not in names and chosen not in self.periods:
            raise InputError(f"choose_by: expected a period, found {chosen!r}.\n{suggestion(chosen, list(names))}")
        return names.get(chosen, chosen)

    def _add_figures(self, name: str, totals: Mapping[str, NDArray[Any]]) -> None:
        run, years, points = self.run, self.system.population.years, self.points
        true = {quantity: totals[quantity] for quantity in _TRUE if quantity in totals}
        add_statistics(run, true, FAN, self.percentile_rule, scenario=name, year=years)
        decided = {quantity: totals[quantity][1:] for quantity in _OF_THE_RULE}
        add_statistics(run, decided, FAN, self.percentile_rule, scenario=name, year=years[1:])
        add_risks(run, totals["ssb"], points, scenario=name, year=years)
        if "flim" in points:
            above = bounds.f_above(totals["f"], totals["f_intended"], points["flim"])
            run.figures.add("f", share_of(above), statistic="p_above_flim", scenario=name, year=years)
        flags = {statistic: totals["label"] == label.value for statistic, label in _LABELS.items()}
        for statistic, flagged in (flags | {"p_bpa": totals["below_trigger"]}).items():
            run.figures.add("rule", share_of(flagged[1:]), statistic=statistic, scenario=name, year=years[1:])
        for flag in ("beyond_stock", "at_max_f"):
            run.figures.add(flag, share_of(totals[flag][1:]), statistic="share", scenario=name, year=years[1:])
        if short := np.count_nonzero(totals["at_max_f"][0]):
            run.figures.add("at_max_f", short / self.count, statistic="share", scenario=name, year=years.start)
            warn(
                f"The catch of {years.start} is out of reach in {short} of {self.count} simulations. They fish at "
                f"max_f ({self.system.population.max_f:g}), and catch less."
            )
        for period, found in self._by_period(totals).items():
            for quantity, figures in found:
                run.figures.add(quantity, list(figures.values()), scenario=name, name=period, statistic=list(figures))
        run.about["single_runs"][name] = {
            quantity: values.T[:_SINGLE_RUNS].tolist() for quantity, values in true.items()
        }
        self._note_overruns(name, totals["beyond_stock"][1:], totals["at_max_f"][1:])

    def _by_period(self, totals: Mapping[str, NDArray[Any]]) -> dict[str, Performance]:
        years, found = self.system.population.years, {}
        for period, chosen in self.periods.items():
            part = {quantity: values[within(chosen, years)] for quantity, values in totals.items()}
            found[period] = performance(part, slice(int(chosen.start == years.start), None), self.points.get("blim"))
        return found

    def _note_overruns(self, name: str, beyond: NDArray[Any], capped: NDArray[Any]) -> None:
        events = (
            (beyond, "the quota was larger than the stock, or than the fish of some age,"),
            (capped, f"F was held at its limit of {self.system.population.max_f:g}, so that less was caught,"),
        )
        said = [
            f"{what} in {flags.sum()} of {flags.size} years ({flags.any(axis=0).sum()} of {self.count} simulations)"
            for flags, what in events
            if flags.any()
        ]
        if said:
            self.run.about["missed"][name] = f"{'; '.join(said)}. The stock bears that fishing."

    def _describe(self, chooser: str) -> None:
        run, names = self.run, [candidate.name for candidate in self.candidates]
        missed = run.about["missed"]
        for name in list(missed)[:3]:
            warn(f"{f'Rule {name}' if name else 'In this run'}: {missed[name]}")
        if len(missed) > 3:
            warn(f"The same happened under {len(missed) - 3} more rules, which are marked in the tables.")
        best = self._best(chooser) if len(names) > 1 and "blim" in self.points else None
        shown = self.candidates[names.index(best) if best else len(names) // 2]
        run.about |= {
            "years": self.system.population.years,
            "scenarios": names,
            "grid": [[candidate.target_f, candidate.trigger] for candidate in self.candidates],
            "periods": {name: span(period) for name, period in self.periods.items()},
            "choose_by": chooser,
            "best": best,
            "shown": shown.name,
            "is_escapement": isinstance(shown.rule.base, Escapement),
            "single_runs": run.about["single_runs"][shown.name],
            "points": self.points,
            "f_label": f"Fbar {span(self.system.population.fbar_ages or ())}",
        }
        if isinstance(base := shown.rule.base, FRule):
            top = 2 * max(base.trigger, *(self.points.get(key, 0.5) for key in ("blim", "bpa")))
            corners = [base.closure_ssb, base.trigger * (1 - 1e-9), base.trigger]
            ssb = np.array(sorted({0, top, *(min(corner, top) for corner in corners)}))
            run.about["rule_shape"] = {"ssb": ssb, "f": base.f_at(ssb)}

    def _best(self, period: str) -> str | None:
        """The highest median catch among the rules with risk 3 at most 5%."""
        figures, names = self.run.figures, [candidate.name for candidate in self.candidates]
        catch = figures.array("catch", scenario=names, name=period, statistic="p50")
        risk, error = figures.array("ssb", statistic=["risk3", "risk3_se"], scenario=names, name=period)
        safe = risk <= RISK_LIMIT
        best = int(np.where(safe, catch, -np.inf).argmax()) if safe.any() else None
        figures.add("best", [place == best for place in range(len(names))], scenario=names)
        if best is None:
            warn("No rule of the grid keeps risk 3 at or below 5%.")
            return None
        if ((np.abs(risk - RISK_LIMIT) < 2 * error) & (catch >= catch[best])).any():
            warn("The choice of the best rule hangs on a risk within two Monte Carlo errors of 5%. Raise simulations.")
        risks = figures.array("ssb", statistic="risk3", scenario=names[best], name=list(self.periods))
        if risks.max() > RISK_LIMIT:
            warn(
                f"The best rule is chosen on {span(self.periods[period])} alone. In "
                f"{span(list(self.periods.values())[risks.argmax()])} its risk 3 is {100 * risks.max():.3g}%."
            )
        return names[best]
