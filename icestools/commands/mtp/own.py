"""`mtp` on our own inputs."""

import numpy as np

from icestools.commands.base import Run
from icestools.commands.loading import prediction
from icestools.commands.loading.horizon import horizon
from icestools.commands.loading.population import load_population
from icestools.commands.mtp import searches
from icestools.commands.mtp import settings as s_mtp
from icestools.commands.mtp.plans import Planner
from icestools.commands.shared import record
from icestools.commands.shared.summaries import FAN, add_risks, add_statistics
from icestools.core.arrays import Array, span, span_where
from icestools.core.targets import Scenario, require_distinct
from icestools.errors import warn
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty
from icestools.settings.simulation import seed_of
from icestools.simulation.blocks import Block
from icestools.simulation.fishery import is_missed
from icestools.simulation.medium_term import Simulator
from icestools.simulation.projection import Keep, Trajectories
from icestools.simulation.statistics import Totals, require_room

SIMULATIONS = 2000
_TOTALS = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")


def work(run: Run) -> None:
    settings = run.settings
    loaded = prediction.load_prediction(run.path, settings)
    inputs = loaded.inputs
    years = range(inputs.first_year, inputs.first_year + settings[s_mtp.YEARS])
    interim = {year: text for year, text in horizon(loaded, settings)[1].items() if year in years}
    settings.fix(s_mtp.SIMULATIONS, SIMULATIONS if settings[uncertainty.NOISE] else 1, "default")
    count, seed = settings[s_mtp.SIMULATIONS], seed_of(settings, s_mtp.SEED)
    points = s_stock.reference_points(settings)
    require_room(count, len(years) * len(_TOTALS) * len(settings.get(s_mtp.F_LEVELS) or ()), len(FAN) + 1)
    planner = Planner(years, [fleet.name for fleet in inputs.fleets], points, interim)
    scenarios, plan_text = planner.scenarios(settings, searches.is_asked(settings))
    by_fleet = ("catch", "landings", "discards") if len(inputs.fleets) > 1 else ()
    each = len(years) * (len(_TOTALS) + 1 + len(inputs.fleets) * len(by_fleet))
    require_room(count, each * (len(scenarios) + searches.scenario_count(settings)), len(FAN) + 1)
    population, varying = load_population(loaded, years, settings, seed, settings[s_mtp.MAX_F])

    totals = Totals(count)
    with run.workers.runner() as runner:
        simulator = Simulator(population, seed, count, runner)
        scenarios += searches.search(run, simulator, planner)
        require_distinct(scenarios)
        for block, parts in simulator.blocks(scenarios, Keep(_TOTALS, fleets=by_fleet), _kept, "Simulating"):
            totals.take(block, parts)

    names = [scenario.name for scenario in scenarios]
    percents = sorted({*FAN, *(settings.get(s_mtp.PERCENTILES) or ())})
    arrays = totals.arrays
    add_statistics(run, {name: arrays[name] for name in _TOTALS}, percents, scenario=names, year=years)
    fleets = {name.removeprefix("fleet "): values for name, values in arrays.items() if name.startswith("fleet ")}
    add_statistics(run, fleets, percents, scenario=names, year=years, name=population.fleets)
    add_risks(run, arrays["ssb"], points, scenario=names, year=years)
    record.describe(run, loaded, "Medium-term projection")
    said = record.assumptions(inputs, years, with_recruits=False) + varying + plan_text
    run.about |= {
        "assumptions": [*said, f"{count} simulation{'s' * (count > 1)}, seed {seed}."],
        "years": years,
        "scenarios": names,
        "recruit_unit": "thousands",
        "f_label": f"Fbar {span(inputs.fbar_ages)}",
        "missed": _misses(run, scenarios, years, arrays["shortfall"], arrays["f"]),
    }


def _kept(block: Block, trajectories: Trajectories) -> dict[str, Array]:
    fleets = {f"fleet {name}": values for name, values in trajectories.fleets.items()}
    return {**trajectories.totals, **fleets, "shortfall": trajectories.shortfall}


def _misses(run: Run, scenarios: list[Scenario], years: range, shortfall: Array, f: Array) -> dict[str, str]:
    """Count and report the simulations in which a quota, or an F for the whole fishery, was out of reach."""
    reasons = {}
    for scenario, short, reached in zip(scenarios, shortfall, f, strict=True):
        shares = np.zeros(len(years))
        for t, year in enumerate(years):
            targets = scenario.targets[year]
            missed = is_missed(targets, short[t])
            for target in targets:
                if target.kind == "fbar" and not target.fleets:
                    missed |= np.abs(reached[t] - target.value) > 1e-9
            shares[t] = missed.mean()
        run.figures.add("target_missed", shares, scenario=scenario.name, year=years, statistic="share")
        if shares.any():
            when = span_where(years, shares > 0)
            reasons[scenario.name] = (
                f"the target is out of reach in {when}, in up to {100 * shares.max():.3g}% of the simulations; "
                "they take the nearest result, and stay in the statistics."
            )
            where = f"Scenario {scenario.name!r}" if scenario.name else "In this run"
            warn(f"{where}: {reasons[scenario.name]}")
    return reasons
