"""The short-term forecast: management options and ICES advice from prediction inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Mask
from icestools.core.prediction import Prediction
from icestools.core.targets import Scenario
from icestools.errors import warn
from icestools.forecast.advice import AdviceRow, advice_rows
from icestools.forecast.advice_rule import AdviceYear, rule_ssb_year, spawns_in_autumn, target_ssb_year
from icestools.forecast.changes import percent_change
from icestools.forecast.multipliers import Miss, solve_multipliers
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.forecast.projection import Projection, Projector
from icestools.forecast.scenarios import ManagementOptions, management_options
from icestools.forecast.totals import fishery_totals
from icestools.wording import plural


@dataclass(frozen=True, eq=False, kw_only=True)
class Advice:
    """What the ICES catch-scenario table holds besides the projection.

    Attributes
    ----------
    rows
        The standard rows. Each is a scenario of the forecast.
    rule_year, ssb_year
        The years of the SSB that the MSY rule uses, and of the SSB that the rows aim at.
    unreachable
        The scenarios whose SSB target is too high even with no catch by the moved fleets.
    range_advice
        Last year's advice (tonnes) at those ends of the FMSY range that have their own.
    ssb_change, tac_change, advice_change
        Percent, for every scenario of the forecast: SSB in `ssb_year` on the year before, and the advice year's catch
        on the TAC and on last year's advice. None without that point.
    """

    rows: Sequence[AdviceRow]
    rule_year: int
    ssb_year: int
    spawns_in_autumn: bool
    unreachable: frozenset[str]
    range_advice: Mapping[str, float]
    ssb_change: Array
    tac_change: Array | None
    advice_change: Array | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Forecast:
    """A short-term forecast. `totals` has functions that sum its projection by fleet and break it down by age.

    Attributes
    ----------
    names
        The scenarios along the last axis of `projection`: the management options, then the advice rows.
    misses
        The targets that were out of reach.
    miss_reasons
        The same in words, by scenario.
    risk
        P(SSB < Blim) by (year, scenario), if there is a Blim and SSB is uncertain.
    advice_catch_se
        The Monte Carlo standard error of the advised catch in tonnes, if there are enough simulations to tell.
    """

    inputs: Prediction
    names: Sequence[str]
    management_options: ManagementOptions
    projection: Projection
    misses: Sequence[Miss]
    miss_reasons: Mapping[str, str]
    advice: Advice | None = None
    risk: Array | None = None
    advice_catch_se: float | None = None

    @property
    def years(self) -> range:
        """The interim years, the advice year and the final year."""
        return self.projection.years

    @property
    def is_missed(self) -> Mask:
        """By (year, scenario): whether a target was out of reach."""
        is_missed = np.zeros((len(self.years), len(self.names)), dtype=bool)
        for miss in self.misses:
            is_missed[self.years.index(miss.year), miss.scenario] = True
        return is_missed


def forecast(inputs: Prediction, options: ForecastOptions) -> Forecast:
    """Project a stock through the interim years under each catch option for the advice year.

    Parameters
    ----------
    inputs
        Starting numbers and recruits in thousands, weights in kg, and rates per year.
    options
        The years, the scenarios and the reference points.

    Returns
    -------
    Forecast
        With biomass and catches in tonnes. A target that is out of reach gives the nearest result and a warning.

    Notes
    -----
    `Projector.project` has the equations, `solve_multipliers` how targets are met, and `advice_rows` the ICES rule.
    """
    years = range(inputs.first_year, inputs.first_year + options.years)
    return forecast_with(Projector(inputs, years, options.ssb_sd), options)


def forecast_with(projector: Projector, options: ForecastOptions) -> Forecast:
    """As `forecast`, for the stock and years of a projector, which may be one that simulates."""
    asked_for = management_options(projector.inputs, projector.years, options)
    if options.advice is None or not options.points:
        return _project(projector, asked_for, standard=[], options=options)
    stock = advice_year(projector, asked_for, options.advice, options.max_f)
    rows = [
        replace(row, name=f"{row.name} (standard)") if row.name in asked_for.names else row
        for row in advice_rows(stock, options.points, options.advice)
    ]
    standard = [stock.scenario(row.name, row.target) for row in rows]
    result = _project(stock.projector, asked_for, standard=standard, options=options)
    return replace(result, advice=_advice(result, stock, rows, points=options.points, options=options.advice))


def advice_year(projector: Projector, asked_for: ManagementOptions, options: AdviceOptions, max_f: float) -> AdviceYear:
    """The stock after the interim targets, with the years whose SSB the advice rests on."""
    return AdviceYear(
        rule_year=rule_ssb_year(projector.inputs, projector.years, options.rule_ssb),
        ssb_year=target_ssb_year(projector.inputs, projector.years, options.target_ssb),
        projector=projector,
        interim=asked_for.interim,
        max_f=max_f,
    )


def _project(
    projector: Projector, asked_for: ManagementOptions, *, standard: list[Scenario], options: ForecastOptions
) -> Forecast:
    inputs, scenarios = projector.inputs, [*asked_for.scenarios, *standard]
    cells = len(scenarios) * len(projector.years) * len(inputs.ages) * len(inputs.fleets)
    limits.require_within(cells, limits.FORECAST_CELLS, "scenarios x years x ages x fleets")
    limits.require_within(
        cells * projector.simulations,
        limits.SIMULATED_FORECAST_CELLS,
        "simulations x scenarios x years x ages x fleets",
        "Ask for fewer simulations or scenarios.",
    )
    solution = solve_multipliers(projector, scenarios, options.max_f)
    blim = options.points.get("blim")
    names = [scenario.name for scenario in scenarios]
    return Forecast(
        inputs=inputs,
        names=names,
        management_options=asked_for,
        projection=solution.projection,
        misses=solution.misses,
        miss_reasons=_warn_of_misses(inputs, solution.misses, names),
        risk=None if blim is None else projector.risk(solution.projection, blim),
    )


def _warn_of_misses(inputs: Prediction, misses: Sequence[Miss], names: Sequence[str]) -> dict[str, str]:
    """Warn once for each kind of target, and return the reasons by scenario."""
    reasons_by_scenario: dict[str, list[str]] = {}
    scenarios_by_kind: dict[str, dict[str, list[str]]] = {}  # And then by reason.
    for miss in misses:
        name, reason = names[miss.scenario], _miss_reason(inputs, miss)
        reasons_by_scenario.setdefault(name, []).append(reason)
        scenarios_by_kind.setdefault(miss.target.kind, {}).setdefault(reason, []).append(name)
    for scenarios_by_reason in scenarios_by_kind.values():
        (reason, scenarios), *others = scenarios_by_reason.items()
        message = f"{_named(scenarios)}: {reason}"
        if others:
            more = list(dict.fromkeys(name for _, names_of_reason in others for name in names_of_reason))
            message += f" {_named(more)}: likewise, with other values or years, as marked in the tables."
        warn(message)
    return {name: " ".join(reasons) for name, reasons in reasons_by_scenario.items()}


def _named(scenarios: Sequence[str]) -> str:
    return f"{plural('Scenario', len(scenarios))} {', '.join(map(repr, scenarios))}"


def _miss_reason(inputs: Prediction, miss: Miss) -> str:
    target = miss.target
    text = target.text
    if target.fleets:
        text = f"{'+'.join(inputs.fleets[fleet].name for fleet in target.fleets)}:{text}"
    if miss.share < 1:
        percent = f"{100 * miss.share:.4g}%"
        return f"{text} in {miss.year} is out of reach in {percent} of the simulations, which take less."
    nearest = "the nearest result" if target.risk else f"the nearest result, {miss.reached:.7g},"
    reason = f"{text} in {miss.year} is out of reach; {nearest} is shown."
    if target.kind == "ssb" and not inputs.rates(miss.year).fishes_before_spawning:
        reason += " Spawning comes before all fishing, so that year's F cannot change it: use ssb_next."
    return reason


def _advice(
    result: Forecast, stock: AdviceYear, rows: list[AdviceRow], *, points: Mapping[str, float], options: AdviceOptions
) -> Advice:
    catch = fishery_totals(result.inputs, result.projection).catch[result.years.index(stock.year)]
    ssb, t = result.projection.ssb, result.years.index(stock.ssb_year)
    range_advice: dict[str, float] = {}
    advice_change = None
    if "advice" in points:
        given = {"fmsy_lower": options.advice_lower, "fmsy_upper": options.advice_upper}
        range_advice = {end: tonnes for end, tonnes in given.items() if end in points and tonnes is not None}
        by_scenario = {row.name: range_advice[row.range_end] for row in rows if row.range_end in range_advice}
        advice_change = percent_change(catch, [by_scenario.get(name, points["advice"]) for name in result.names])
    unreachable = frozenset(
        result.names[miss.scenario]
        for miss in result.misses
        if miss.year == stock.year and miss.target.kind in ("ssb", "ssb_next") and miss.reached < miss.target.value
    )
    return Advice(
        rows=rows,
        rule_year=stock.rule_year,
        ssb_year=stock.ssb_year,
        spawns_in_autumn=spawns_in_autumn(result.inputs),
        unreachable=unreachable,
        range_advice=range_advice,
        ssb_change=percent_change(ssb[t], ssb[t - 1]),
        tac_change=percent_change(catch, points["tac"]) if "tac" in points else None,
        advice_change=advice_change,
    )
