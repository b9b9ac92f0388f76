"""Whether a forecast is simulated, and its draws, from the settings."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.commands.loading.practices import averaging_options
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.stf import settings as s_stf
from icestools.core.arrays import span
from icestools.core.prediction import Prediction
from icestools.errors import InputError, warn
from icestools.forecast import averaging, recruits
from icestools.forecast.stochastic.draws import Draws, RecruitPool, Sampling
from icestools.forecast.stochastic.replicates import draw_recruits_only, draw_replicates
from icestools.forecast.stochastic.state_space import draw_state_space
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import FLAG, Settings
from icestools.settings.simulation import seed_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation:
    """`inputs` have the pool's mean as their recruits. `varying` says in words what differs between simulations."""

    inputs: Prediction
    sampling: Sampling
    pool: RecruitPool | None
    draws: Draws
    varying: list[str]
    is_state_space: bool


def load_simulation(data: ForecastData, year_count: int, settings: Settings) -> Simulation | None:
    """None for a deterministic forecast."""
    has_replicates = data.uncertainty is not None and settings.is_given(s_stf.SIMULATIONS)
    if not (data.state_space or has_replicates or settings.get(s_stf.RESAMPLE_RECRUITS)):
        return None
    if not settings[s_forecast.STOCHASTIC]:
        return None
    inputs, pool = _recruitment(data, settings)
    years = range(inputs.first_year, inputs.first_year + year_count)
    sampling = Sampling()
    if settings[s_uncertainty.NOISE]:
        sampling = Sampling(simulations=settings[s_stf.SIMULATIONS], seed=seed_of(settings, s_stf.SEED))
    draws, varying = _draws(data, inputs, years, pool=pool, sampling=sampling, settings=settings)
    if pool and set(years) <= inputs.recruits.keys():
        if settings.is_given(s_stf.RESAMPLE_RECRUITS):
            warn(
                f"resample_recruits had no effect: each of {span(years)} has recruits of its own. Remove some of them."
            )
    elif pool and sampling.has_noise:
        pool.warn_if_even()
        varying.append("recruitment")
    return Simulation(
        inputs=inputs,
        sampling=sampling,
        pool=pool,
        draws=draws,
        varying=varying,
        is_state_space=data.state_space is not None,
    )


def _recruitment(data: ForecastData, settings: Settings) -> tuple[Prediction, RecruitPool | None]:
    """The inputs with the recruits of the years that have none of their own, and the pool if they are resampled."""
    has_mean = settings.is_given(s_inputs.MEAN_RECRUITS)
    settings.derive(s_stf.RESAMPLE_RECRUITS, data.state_space is not None and not has_mean, "the kind of input")
    if not settings[s_stf.RESAMPLE_RECRUITS]:
        return data.inputs, None
    if data.aligned is None:
        raise InputError(
            "resample_recruits: expected an input with past recruitments, found prediction inputs only.\n"
            "Give the assessment itself, or remove the setting."
        )
    if has_mean:
        raise InputError("Expected mean_recruits or resample_recruits, found both.\nRemove one of them.")
    stock = data.aligned.stock
    pool = RecruitPool.of(stock, recruits.geometric_mean_recruits(stock, settings[s_inputs.RECRUIT_YEARS]).years)
    settings.derive(s_inputs.MEAN_RECRUITS, pool.mean, "arithmetic mean")
    numbers = data.inputs.numbers.copy()
    numbers[0] = data.inputs.recruits.get(data.inputs.first_year, np.nan)
    basis = f"{'resampled from' if settings[s_uncertainty.NOISE] else 'arithmetic mean of'} {span(pool.years)}"
    return recruits.with_mean_recruits(replace(data.inputs, numbers=numbers), pool.mean, basis), pool


def _draws(
    data: ForecastData,
    inputs: Prediction,
    years: range,
    *,
    pool: RecruitPool | None,
    sampling: Sampling,
    settings: Settings,
) -> tuple[Draws, list[str]]:
    """The draws, and in words what varies in them besides recruitment."""
    if fit := data.state_space:
        f_noise = sampling.has_noise and fit.fixed_selection is None and settings[s_uncertainty.F_NOISE]
        varying = [f"N and F of {inputs.first_year}", "survival", *map(str, fit.uncertainty.latent_tables)]
        if f_noise:
            varying.append("the random walk of F")
        return draw_state_space(fit, inputs, pool=pool, sampling=sampling, f_noise=f_noise), varying
    if not sampling.has_noise:
        return draw_recruits_only(inputs, years, pool=pool, sampling=sampling), []
    is_lower_bound = data.uncertainty is not None and data.uncertainty.is_lower_bound
    has_own_sd = is_lower_bound and settings.is_given(s_stf.SSB_SD)
    wants_replicates = settings.is_given(s_stf.SIMULATIONS) and not has_own_sd
    if wants_replicates and data.uncertainty and inputs.first_year < data.uncertainty.estimates.years.start:
        wants_replicates = False
        warn(
            f"The assessment's uncertainty starts in {data.uncertainty.estimates.years.start}, so a forecast from "
            f"{inputs.first_year} does not draw from it. Change first_year, or give --ssb-sd."
        )
    if data.uncertainty and data.aligned and wants_replicates:
        if is_lower_bound and settings.get(s_stock.BLIM) is not None:
            warn(
                "The assessment's errors are a lower bound, so P(SSB < Blim) is too near 0 or 1. "
                "Give --ssb-sd, the s.d. of log SSB, in their place."
            )
        options = averaging_options(data.aligned.stock, settings)
        draws = draw_replicates(
            inputs,
            years,
            aligned=data.aligned,
            estimates=data.uncertainty.estimates,
            average=lambda stock: averaging.from_history(stock, inputs.first_year, inputs.fbar_ages, options),
            pool=pool,
            sampling=sampling,
        )
        return draws, ["the assessment's replicate"]
    start_sd = settings.get(s_stf.SSB_SD)
    if start_sd is None and settings.get(s_stock.BLIM) is not None:
        warn(
            "Only recruitment varies, so P(SSB < Blim) takes the assessment as exact and is too near 0 or 1. "
            "Give --ssb-sd, the s.d. of log SSB."
        )
    varying = [f"the starting numbers (a log s.d. of {start_sd:g})"] if start_sd else []
    return draw_recruits_only(inputs, years, pool=pool, sampling=sampling, start_sd=start_sd), varying


def warn_of_unused_inputs(data: ForecastData, settings: Settings) -> None:
    """For keys of the settings file that belong to the other kind of forecast. Flags are reported for every run."""
    candidates = s_inputs.ALL if data.state_space else (*s_inputs.STATE_SPACE, s_uncertainty.F_NOISE)
    unused = ", ".join(
        setting.key
        for setting in candidates
        if settings.is_given(setting) and settings.origin(setting) != FLAG and setting.name not in settings.read
    )
    if unused and data.state_space:
        warn(
            f"{unused} had no effect: the simulated forecast of a fit takes average_years and fixed_selection_years. "
            "For the ordinary averaging, give --no-stochastic."
        )
    elif unused:
        warn(f"{unused} had no effect, since this is no simulated forecast of a state-space fit such as SAM's.")
