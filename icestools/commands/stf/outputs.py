"""The figures, files and warnings of a forecast."""

import numpy as np

from icestools.commands.base import Run
from icestools.commands.shared.fleet_blocks import fleet_blocks
from icestools.commands.stf.option_tables import by_age_table
from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.errors import warn
from icestools.forecast.short_term import Forecast
from icestools.formats.standard_results import ForecastFile, write_forecast
from icestools.report.descriptions import Description, RunData
from icestools.report.text import as_text
from icestools.runs.figures import Figures
from icestools.runs.plain import to_plain


def report_misses(inputs: Prediction, result: Forecast, names: list[str]) -> dict[str, str]:
    """Warn of targets out of reach, and give the reason by scenario."""
    reasons: dict[str, list[str]] = {}
    sharing: dict[str, list[str]] = {}
    for miss in result.misses:
        target = miss.target
        fleets = "+".join(inputs.fleets[fleet].name for fleet in target.fleets)
        reason = (
            f"{fleets}{':' * bool(fleets)}{target.kind}={target.value:.10g} in {miss.year} is out of reach; "
            f"the nearest result, {miss.reached:.7g}, is shown."
        )
        if target.kind == "ssb" and not inputs.rates(miss.year).pf.any():
            reason += " Spawning comes before all fishing, so that year's F cannot change it: use ssb_next."
        reasons.setdefault(names[miss.scenario], []).append(reason)
        sharing.setdefault(reason, []).append(names[miss.scenario])
    for reason, scenarios in sharing.items():
        warn(f"Scenario{'s' * (len(scenarios) > 1)} {', '.join(map(repr, scenarios))}: {reason}")
    return {name: " ".join(texts) for name, texts in reasons.items()}


def add_figures(figures: Figures, inputs: Prediction, result: Forecast, names: list[str], status_quo: str) -> None:
    def add(quantity: str, values: Array, fleet: str | None) -> None:
        """Values by (year, scenario) or (year, age, scenario)."""
        ages = inputs.ages if values.ndim == 3 else None
        # Fleets by age would be half of all rows; they are kept for the status quo alone.
        kept = [names.index(status_quo)] if fleet and ages else range(len(names))
        scenarios = [names[place] for place in kept]
        figures.add(
            quantity, np.moveaxis(values[..., kept], -1, 0), scenario=scenarios, name=fleet, year=result.years, age=ages
        )

    def fishery(chosen: slice, name: str | None, ages: range) -> None:
        f_landings, f_discards, landings, discards, landed, discarded = (
            table[:, chosen].sum(axis=1)
            for table in (
                result.f_landings,
                result.f_discards,
                result.landings,
                result.discards,
                result.landings_n,
                result.discards_n,
            )
        )
        add("fmult", result.multipliers[:, chosen][:, 0], name)
        for quantity, f in (("f", f_landings + f_discards), ("f_landings", f_landings), ("f_discards", f_discards)):
            add(quantity, dynamics.mean_f(f.swapaxes(0, 1), inputs.ages, ages), name)
        totals = {"catch": landings + discards, "landings": landings, "discards": discards}
        by_age = {"f": f_landings + f_discards, "landings_n": landed, "discards_n": discarded}
        for quantity, values in (totals | by_age).items():
            add(quantity, values, name)

    missed = np.zeros_like(result.ssb)
    for miss in result.misses:
        missed[miss.year - result.years.start, miss.scenario] = 1
    stock = {"recruitment": result.numbers[:, 0], "ssb": result.ssb, "tsb": result.tsb, "target_missed": missed}
    for quantity, values in (stock | {"n": result.numbers}).items():
        add(quantity, values, None)
    fishery(slice(None), None, inputs.fbar_ages)
    for place, fleet in enumerate(inputs.fleets if inputs.has_named_fleets else ()):
        fishery(slice(place, place + 1), fleet.name, fleet.fbar_ages)
    _add_detail(figures, inputs, result, names.index(status_quo), status_quo)


def _add_detail(figures: Figures, inputs: Prediction, result: Forecast, place: int, name: str) -> None:
    """The further figures by age of one scenario. Ages go on the last axis, so nothing is summed over them."""
    for t, year in enumerate(result.years):
        rates = inputs.rates(year)
        n, landed, discarded = (a[t, ..., place, None] for a in (result.numbers, result.landings_n, result.discards_n))
        early = dynamics.before_spawning(
            rates.fishing(result.multipliers[t, :, place, None]), rates.m, rates.pf, rates.pm
        )
        n_t, weight, maturity, ones = n.T, rates.stock_weight.T, rates.maturity.T, np.ones((1, 1))
        detail = {
            "catch_n": (landed + discarded).sum(axis=0)[:, 0],
            "catch": (landed * rates.landings_weight + discarded * rates.discards_weight).sum(axis=0)[:, 0],
            "tsb": dynamics.biomass(n_t, weight),
            "spawners_january": dynamics.spawning_biomass(n_t, ones, maturity),
            "ssb_january": dynamics.spawning_biomass(n_t, weight, maturity),
            "spawners": dynamics.spawning_biomass(n_t, ones, maturity, early.T),
            "ssb": dynamics.spawning_biomass(n_t, weight, maturity, early.T),
        }
        for quantity, values in detail.items():
            figures.add(quantity, values, scenario=name, year=year, age=inputs.ages)


def write_files(run: Run, inputs: Prediction, result: Forecast) -> None:
    blocks = tuple(
        fleet_blocks(inputs, year, result.multipliers[t], result.landings[t], result.discards[t])
        for t, year in enumerate(result.years[:-1])
    )
    missed = sorted({miss.scenario + 1 for miss in result.misses})
    mark = f" - target out of reach in scenario {', '.join(map(str, missed))}" if missed else ""
    run.write(
        "forecast.txt",
        write_forecast(ForecastFile(f"{inputs.title} - {run.id}{mark}", result.years, blocks, result.ssb)),
    )
    run.write(
        "by_age.txt",
        as_text(
            run.about["title"],
            run.id,
            [by_age_table(RunData(run.figures, Description(title=""), (), to_plain(run.about)))],
        ),
    )
