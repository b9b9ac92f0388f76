"""Prediction inputs and the [uncertainty] settings, as a population to simulate."""

from dataclasses import replace

import numpy as np

from icestools.commands.loading.practices import averaging_options, warn_of_uncorrected_replicates
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.recruitment import recruitment_options, unused_sr_sentences
from icestools.commands.loading.young_fish import load_young_fish
from icestools.core.arrays import Array, covers, span, within
from icestools.core.separable_estimates import SeparableEstimates
from icestools.core.uncertainty import has_fixed_estimates
from icestools.errors import InputError, warn
from icestools.formats.age_matrix import read_age_matrix
from icestools.formats.text.file import TextFile
from icestools.settings import carried as s_carried
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import FLAG, FORMER_DEFAULT, Settings
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.distributions import log_sd
from icestools.simulation.population_building import BuiltPopulation, StockPast, build_population
from icestools.simulation.recruitment import Recruitment
from icestools.simulation.uncertainty import (
    NumbersCovariance,
    NumbersError,
    NumbersReplicates,
    Resampling,
    SsbError,
    Uncertainty,
)
from icestools.simulation.varying_tables import default_resampled_years


def load_population(
    data: ForecastData,
    years: range,
    settings: Settings,
    seed: int,
    max_f: float,
    recruitment: tuple[Recruitment, str] | None = None,
) -> BuiltPopulation:
    """`recruitment` is a ready-made model and a sentence on it, in place of the one that the settings describe."""
    uncertainty = _uncertainty(data, years, settings, with_recruitment=recruitment is None)
    past = StockPast(pairs=data.pairs, history=data.history, assessment=data.aligned, ssb=data.past_ssb)
    built = build_population(
        data.inputs, years, uncertainty, past=past, seed=seed, max_f=max_f, recruitment=recruitment
    )
    if uncertainty.noise:
        _warn_of_unused(settings)
    return built._replace(assumptions=built.assumptions + unused_sr_sentences(settings))


def _uncertainty(data: ForecastData, years: range, settings: Settings, *, with_recruitment: bool) -> Uncertainty:
    """Only the settings that have an effect are read, so that the run can warn of the others."""
    young_fish = load_young_fish(data, settings, with_recruitment=with_recruitment)
    options = Uncertainty(noise=settings[s_uncertainty.NOISE], young_fish=young_fish)
    if with_recruitment:
        options = replace(options, recruitment=recruitment_options(data, settings))
        if settings[s_uncertainty.FOLLOW_SR]:
            options = replace(options, lag=settings.get(s_pairs.LAG))
    if not options.noise:
        return options
    if any(year in data.inputs.recruits for year in years[1:]):
        options = replace(options, known_recruits_cv=settings[s_uncertainty.KNOWN_RECRUITS_CV])
    numbers = _numbers_error(data, settings)
    if isinstance(numbers, AssessedErrors) and numbers.uncertainty.is_lower_bound:
        options = replace(options, least_start_sd=_least_start_sd(numbers, settings))
    if isinstance(numbers, AssessedErrors) and settings[s_uncertainty.REPLICATE_F]:
        options = replace(options, f_averaging=averaging_options(numbers.assessment.stock, settings))
    if isinstance(numbers, AssessedErrors) and settings[s_uncertainty.REPLICATE_RECRUITMENT]:
        # Pairs from a file need not be those of this assessment.
        has_own_pairs = not settings.is_given(s_stock.STOCK_RECRUIT)
        options = replace(options, replicate_ssb=True, replicate_curves=has_own_pairs)
    return replace(
        options,
        numbers=numbers,
        survival_sd=_survival_sd(data, settings),
        resampling=_resampling(data, settings),
        weight_cv=settings[s_uncertainty.WEIGHT_CV],
        m_cv=settings[s_uncertainty.M_CV],
        maturity_cv=settings[s_uncertainty.MATURITY_CV],
        selection_cv=settings[s_uncertainty.SELECTION_CV],
    )


def _survival_sd(data: ForecastData, settings: Settings) -> Array | None:
    """A plus group that `last_age` has lowered takes the s.d. of its first age."""
    if data.uncertainty is None or data.uncertainty.process is None or not settings[s_uncertainty.SURVIVAL_NOISE]:
        return None
    ages, fitted_ages = data.inputs.ages, data.uncertainty.estimates.ages
    if not covers(fitted_ages, ages):
        warn(f"The assessment's process error does not cover ages {span(ages)}, so survival has none. Check n and f.")
        return None
    return data.uncertainty.process.n_sd[within(ages, fitted_ages)]


def _least_start_sd(errors: AssessedErrors, settings: Settings) -> float:
    if (sd := settings.get(s_uncertainty.LEAST_START_SD)) is not None:
        return sd
    if isinstance(errors.uncertainty.estimates, SeparableEstimates):
        return 0.0  # ICP draws from ICA's covariance alone.
    sigma_ssb = settings.get(s_carried.SIGMA_SSB)
    return SsbError.sd if sigma_ssb is None else sigma_ssb


def _numbers_error(data: ForecastData, settings: Settings) -> NumbersError:
    ages = data.inputs.ages
    kinds = (
        s_uncertainty.START_SD,
        s_uncertainty.NUMBERS_CV,
        s_uncertainty.NUMBERS_COVARIANCE,
        s_uncertainty.NUMBERS_BOOTSTRAP,
    )
    given = [setting.key for setting in kinds if settings.is_given(setting)]
    if len(given) > 1:
        raise InputError(f"Expected one kind of uncertain starting numbers, found {' and '.join(given)}.\nRemove one.")
    if path := settings.get(s_uncertainty.NUMBERS_BOOTSTRAP):
        warn_of_uncorrected_replicates(settings)
        return NumbersReplicates(rows=read_age_matrix(TextFile.read(path), ages), source=str(path), name=path.name)
    if path := settings.get(s_uncertainty.NUMBERS_COVARIANCE):
        matrix = read_age_matrix(TextFile.read(path), ages, signed=True)
        return NumbersCovariance(matrix=matrix, source=str(path), name=path.name)
    if not given and (errors := _assessed_errors(data, settings)):
        return errors
    # A SEN file has CVs of its own.
    if not given and data.numbers_cv is not None and not np.isnan(data.numbers_cv).any():
        return dict(zip(ages, data.numbers_cv.tolist(), strict=True))
    if (cv := settings.get(s_uncertainty.NUMBERS_CV)) is not None:
        return cv
    if not given and (sigma_ssb := settings.get(s_carried.SIGMA_SSB)) is not None:
        settings.derive(s_uncertainty.START_SD, sigma_ssb, "sigma_ssb under [refpts]")
    sd = settings.get(s_uncertainty.START_SD)
    return SsbError() if sd is None else SsbError(sd=sd)


def _assessed_errors(data: ForecastData, settings: Settings) -> AssessedErrors | None:
    if data.uncertainty is None or data.aligned is None or has_fixed_estimates(data.uncertainty):
        return None
    first_year = data.inputs.first_year
    errors = AssessedErrors(uncertainty=data.uncertainty, assessment=data.aligned, first_year=first_year)
    if not errors.can_be_drawn:
        warn(
            f"The assessment's uncertainty does not cover ages {span(data.inputs.ages)} in {errors.year}, so the "
            "starting numbers do not use it. Change first_year, or set start_sd."
        )
        return None
    if errors.year < first_year and first_year in data.inputs.recruits:
        return replace(errors, recruits_sd=float(log_sd(settings[s_uncertainty.KNOWN_RECRUITS_CV])))
    return errors


def _resampling(data: ForecastData, settings: Settings) -> Resampling | None:
    tables = settings.get(s_uncertainty.RESAMPLE)
    if not tables:
        return None
    if data.aligned is not None:
        years = default_resampled_years(data.aligned, data.inputs.first_year)
        settings.derive(s_uncertainty.RESAMPLE_YEARS, [years.start, years.stop - 1], "the last years")
    return Resampling(
        tables=tuple(tables),
        years=settings.get(s_uncertainty.RESAMPLE_YEARS),
        in_order=settings[s_uncertainty.RESAMPLE_IN_ORDER],
    )


def _warn_of_unused(settings: Settings) -> None:
    """An error that the file asks for and the run leaves out would understate the risk. Every run checks its flags."""
    unused = [
        setting.key
        for setting in s_uncertainty.FOR_PROJECTIONS
        if settings.is_given(setting)
        and setting.name not in settings.read
        and settings.origin(setting) not in (FLAG, FORMER_DEFAULT)
    ]
    if unused:
        warn(f"With this input and these settings, {', '.join(unused)} under [uncertainty] had no effect.")
