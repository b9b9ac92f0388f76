"""The managed stock on our own inputs, from the settings: its population, errors and density effects.

Only the settings that have an effect are read, so that the run can warn of the others.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from icestools.commands.hcr import assessment_settings as s_assessment
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.loading.horizon import horizon
from icestools.commands.loading.population import load_population
from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.core.targets import Target, parse_targets
from icestools.errors import InputError, warn
from icestools.formats.age_matrix import read_age_matrix
from icestools.formats.text.file import TextFile
from icestools.settings import forecast as s_forecast
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import Settings
from icestools.simulation.distributions import is_printed_covariance
from icestools.simulation.management.assessed.options import Refitting
from icestools.simulation.management.error_models import (
    AssessmentOptions,
    ImplementationOptions,
    assessment_model,
    implementation_model,
)
from icestools.simulation.management.system import Cycle, System
from icestools.simulation.management.system_building import (
    density_effect,
    join_fleets,
    keep_first_recruits,
    managed_system,
)
from icestools.simulation.population_building import BuiltPopulation
from icestools.simulation.uncertainty import CV


class BuiltSystem(NamedTuple):
    """A system, and sentences on what varies in its population."""

    system: System
    population_assumptions: list[str]


def interim_text(data: ForecastData, settings: Settings) -> str:
    """The target of the first year. The loop has exactly one interim year, however many the forecast has."""
    forecast_years, interim = horizon(data, settings)
    first = forecast_years.start
    given = settings[s_forecast.INTERIM]
    if interim:
        text = interim[first]
    elif isinstance(given, str):
        text = given
    else:
        text = given.get(first, s_forecast.INTERIM.default)
    if len(interim) != 1:
        warn(
            f"The advice year of stf is {forecast_years[-2]}, but hcr fishes {first} at {text} and starts the rule in "
            f"{first + 1}. No other interim target is used, and any tac counts as that of {first}."
        )
    return text


def interim_target(text: str, inputs: Prediction, points: Mapping[str, float]) -> Target:
    targets = parse_targets(text, [fleet.name for fleet in inputs.fleets], points)
    target = targets[0]
    names_some_fleets = 0 < len(target.fleets) < len(inputs.fleets)
    if len(targets) > 1 or target.kind.startswith("ssb") or names_some_fleets:
        raise InputError(
            f"interim: expected one F or catch for the whole fishery, since hcr joins the fleets; found {text!r}.\n"
            "Give --interim catch=NUMBER or --interim fbar=NUMBER."
        )
    return target


def load_system(
    data: ForecastData, settings: Settings, *, years: range, interim: Target, seed: int, refitting: Refitting | None
) -> BuiltSystem:
    inputs = join_fleets(data.inputs)
    built, cycle = _population(replace(data, inputs=inputs), settings, years, seed)
    density = [
        density_effect(table.function, table.ages, table.parameters, stock_ages=inputs.ages)
        for table in settings.get(s_hcr.DENSITY) or ()
    ]
    system = managed_system(
        built.population,
        interim,
        assessment=assessment_model(inputs, _assessment_options(settings, inputs.ages)),
        implementation=implementation_model(inputs.ages, _implementation_options(settings)),
        density=density,
        cycle=cycle,
    )
    assumptions = list(built.assumptions)
    if built.population.first_assumed and not refitting:
        assumptions.append("The first quota rests on the inputs' numbers of unknown year classes, not the drawn ones.")
    return BuiltSystem(replace(system, refitting=refitting), assumptions)


def _population(
    data: ForecastData, settings: Settings, years: range, seed: int
) -> tuple[BuiltPopulation, Cycle | None]:
    """With the recruitment of [uncertainty], or that of a Prost recruitment file, which may have a cycle."""
    max_f, path = settings[s_hcr.MAX_F], settings.get(s_hcr.GENERATORS)
    if path is None:
        return load_population(data, years, settings, seed=seed, max_f=max_f), None
    if not settings[s_uncertainty.NOISE]:
        raise InputError(f"noise = false cannot switch off the errors of {path}.\nWrite 'error none' there instead.")
    from icestools.compat.prost.recruitment import read_recruitment

    generators = read_recruitment(TextFile.read(path), years, lag=data.inputs.ages.start)
    recruitment = (generators.model, f"Recruitment: the generators of {path.name}.")
    built = load_population(data, years, settings, seed=seed, max_f=max_f, recruitment=recruitment)
    if not generators.covers_first_year:
        data.inputs.starting_numbers()  # Raises an error if they lack the first year's recruits.
        built = built._replace(population=keep_first_recruits(built.population))
    return built, generators.cycle


def _assessment_options(settings: Settings, ages: range) -> AssessmentOptions:
    if settings[s_assessment.ASSESSMENT] != s_assessment.SHORTCUT:
        return AssessmentOptions(cv=0.0)
    options = AssessmentOptions(
        bias=settings[s_hcr.ASSESSMENT_BIAS], cv=0.0, forecast_biology=settings[s_hcr.FORECAST_BIOLOGY]
    )
    if not settings[s_uncertainty.NOISE]:
        return options
    covariance = _covariance(settings, ages)
    options = replace(
        options,
        cv=settings[s_hcr.ASSESSMENT_CV],
        covariance=covariance,
        numbers_cv=settings[s_hcr.ASSESSMENT_NUMBERS_CV] if covariance is None else 0.0,
        f_cv=settings[s_hcr.ASSESSMENT_F_CV],
        recruits_cv=settings[s_hcr.ASSESSMENT_RECRUITS_CV],
    )
    if options.cv:
        options = replace(options, rho=settings[s_hcr.ASSESSMENT_RHO])
    if any(_is_above_zero(cv) for cv in (options.numbers_cv, options.f_cv, options.recruits_cv)):
        options = replace(options, truncation=settings[s_hcr.TRUNCATION])
    return options


def _covariance(settings: Settings, ages: range) -> Array | None:
    path = settings.get(s_hcr.ASSESSMENT_COVARIANCE)
    if path is None:
        return None
    covariance = read_age_matrix(TextFile.read(path), ages, signed=True)
    if len(covariance) != len(ages) or not is_printed_covariance(covariance):
        raise InputError(
            f"{path}: expected a covariance: {len(ages)} rows, symmetric and positive semi-definite; found "
            f"{len(covariance)} rows that are not.\nCorrect the file."
        )
    return covariance


def _implementation_options(settings: Settings) -> ImplementationOptions:
    bias, age_cv = settings[s_hcr.IMPLEMENTATION_BIAS], settings.get(s_hcr.IMPLEMENTATION_AGE_CV)
    if not settings[s_uncertainty.NOISE]:
        return ImplementationOptions(bias=bias, age_cv=None if age_cv is None else 0.0)
    options = ImplementationOptions(bias=bias, cv=settings[s_hcr.IMPLEMENTATION_CV], age_cv=age_cv)
    if age_cv is not None and _is_above_zero(age_cv):
        options = replace(options, truncation=settings[s_hcr.TRUNCATION])
    return options


def _is_above_zero(cv: CV) -> bool:
    """At any age."""
    return any(cv.values()) if isinstance(cv, Mapping) else cv > 0
