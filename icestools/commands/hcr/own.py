"""`hcr` on our own inputs."""

from dataclasses import replace

import numpy as np

from icestools.commands.base import Run
from icestools.commands.hcr.candidates import candidates
from icestools.commands.hcr.evaluation import Evaluation, periods_of
from icestools.commands.hcr.system import managed_system
from icestools.commands.loading import prediction, record
from icestools.commands.loading.horizon import horizon
from icestools.core.arrays import ratio
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import parse_targets
from icestools.errors import InputError, warn
from icestools.settings import hcr as s_hcr
from icestools.settings import stf as s_stf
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
    # A user's function is asked in every year, the last included, though that quota is in no result.
    extent = Extent.AHEAD if run.functions else Extent.YEARS
    for _ in Evaluation(run, system, rules, seed, count, periods_of(settings, years), points).simulate(extent=extent):
        pass
    said = record.assumptions(inputs, years, with_recruits=False)
    said += ["All fleets share the quota under one multiplier."] * (len(inputs.fleets) > 1)
    said += [*varying, f"Interim year {years.start}: {interim}.", *rule_text]
    run.about |= {
        "assumptions": [*said, f"{count} simulation{'s' * (count > 1)}, seed {seed}."],
        "recruit_unit": "thousands",
    }


def _first_target(loaded: prediction.Loaded, settings: Settings) -> str:
    """The loop has exactly one interim year, however many the forecast has."""
    forecast_years, interim = horizon(loaded, settings)
    first = forecast_years.start
    given = settings[s_stf.INTERIM]
    given = interim or given
    text: str = given if isinstance(given, str) else given.get(first, s_stf.INTERIM.default)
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
