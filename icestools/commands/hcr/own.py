"""`hcr` on our own inputs."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.candidates import candidates, warn_of_shares
from icestools.commands.hcr.evaluation import Candidate, Evaluation, periods_of
from icestools.commands.hcr.system import managed_system
from icestools.commands.hcr.writing import simulate_to_files
from icestools.commands.loading import prediction
from icestools.commands.loading.horizon import horizon
from icestools.commands.shared import record
from icestools.compat.prost.control import Control
from icestools.compat.prost.files import Files
from icestools.core.arrays import ratio
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import parse_targets
from icestools.errors import InputError, warn
from icestools.settings import forecast as s_forecast
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of
from icestools.simulation.management.loop import Extent

SIMULATIONS = 2000


def work(run: Run) -> None:
    settings = run.settings
    loaded = prediction.load_prediction(run.path, settings)
    inputs = loaded.inputs
    years = range(inputs.first_year, inputs.first_year + settings[s_hcr.YEARS])
    interim = _first_target(loaded, settings)
    settings.fix(s_hcr.SIMULATIONS, SIMULATIONS if settings[uncertainty.NOISE] else 1, "default")
    count, seed = settings[s_hcr.SIMULATIONS], seed_of(settings, s_hcr.SEED)
    points = s_stock.reference_points(settings)
    first = parse_targets(interim, [fleet.name for fleet in inputs.fleets], points)
    if len(first) > 1 or first[0].kind.startswith("ssb") or 0 < len(first[0].fleets) < len(inputs.fleets):
        raise InputError(
            f"interim: expected one F or catch for the whole fishery, since hcr joins the fleets; found {interim!r}.\n"
            "Give --interim catch=NUMBER or --interim fbar=NUMBER."
        )
    rules, rule_text = candidates(run, loaded, years, points)
    joined = replace(loaded, inputs=_one_fleet(inputs))
    system, varying = managed_system(joined, years, settings, seed, replace(first[0], fleets=()))
    record.describe(run, loaded, "Harvest rule evaluation")
    _simulate(Evaluation(run, system, rules, seed, count, periods_of(settings, years), points), inputs)
    said = record.assumptions(inputs, years, with_recruits=False)
    said += ["All fleets share the quota under one multiplier."] * (len(inputs.fleets) > 1)
    said += [*varying, f"Interim year {years.start}: {interim}.", *rule_text]
    run.about |= {
        "assumptions": [*said, f"{count} simulation{'s' * (count > 1)}, seed {seed}."],
        "recruit_unit": "thousands",
    }


def _simulate(evaluation: Evaluation, inputs: Prediction) -> None:
    run, system, settings = evaluation.run, evaluation.system, evaluation.run.settings
    settings.derive(s_hcr.TRAJECTORIES, False, "the default for our own inputs")
    lines, detail = settings[s_hcr.TRAJECTORIES], settings[s_hcr.DETAIL]
    if not (lines or detail):
        # A user's function is asked in every year, the last included, though that quota is in no result.
        for _ in evaluation.simulate(extent=Extent.AHEAD if run.delivery.functions else Extent.YEARS):
            pass
        return
    files = Files(_control(evaluation, inputs), system.recorded_years, lines, detail)
    files.require_fits(system, evaluation.count, run.output is not None)
    simulate_to_files(evaluation, files, _prefixes(evaluation.candidates))


def _control(evaluation: Evaluation, inputs: Prediction) -> Control:
    """What a deck's stock.dat would say."""
    settings, population = evaluation.run.settings, evaluation.system.population
    warn_of_shares(settings, s_hcr.LARGE_INCREASE, s_hcr.LARGE_DECREASE)
    period = evaluation.periods[evaluation.choosing_period()]
    return Control(
        re.sub(r"\W+", "_", inputs.title),
        population.years,
        0,
        inputs.ages,
        inputs.fbar_ages,
        {key: evaluation.points.get(key, np.nan) for key in ("bpa", "blim", "flim")},
        settings[s_hcr.LARGE_INCREASE] / 100,
        settings[s_hcr.LARGE_DECREASE] / 100,
        population.max_f,
        range(max(period.start, population.years[1]), period.stop) or population.years[1:],
    )


def _prefixes(rules: Sequence[Candidate]) -> list[str]:
    """Like F0.3-B140000-, with the parts that vary in the grid."""
    parts = (("F", [rule.target_f for rule in rules]), ("B", [rule.trigger for rule in rules]))
    varied = [(letter, values) for letter, values in parts if len(set(values)) > 1]
    return ["".join(f"{letter}{values[place]:.12g}-" for letter, values in varied) for place in range(len(rules))]


def _first_target(loaded: prediction.ForecastData, settings: Settings) -> str:
    """The loop has exactly one interim year, however many the forecast has."""
    forecast_years, interim = horizon(loaded, settings)
    first = forecast_years.start
    given = settings[s_forecast.INTERIM]
    given = interim or given
    text: str = given if isinstance(given, str) else given.get(first, s_forecast.INTERIM.default)
    if len(interim) != 1:
        warn(
            f"The advice year of stf is {forecast_years[-2]}, but hcr fishes {first} at {text} and starts the rule in "
            f"{first + 1}. No other interim target is used, and any tac counts as that of {first}."
        )
    return text


def _one_fleet(inputs: Prediction) -> Prediction:
    """The fleets as one, with weights that keep landings and discards what they were."""
    fleets = inputs.fleets
    if len(fleets) == 1:
        return inputs
    landed, discarded = (
        np.sum([getattr(f, f"{part}_selection") for f in fleets], axis=0) for part in ("landings", "discards")
    )
    landed_weight = ratio(np.sum([f.landings_selection * f.landings_weight for f in fleets], axis=0), landed, 0.0)
    discarded_weight = ratio(np.sum([f.discards_selection * f.discards_weight for f in fleets], axis=0), discarded, 0.0)
    return replace(
        inputs, fleets=(Fleet(ALL_FLEETS, landed, discarded, landed_weight, discarded_weight, inputs.fbar_ages),)
    )
