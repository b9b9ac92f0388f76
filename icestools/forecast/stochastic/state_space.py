"""The draws of a state-space model's forecast, as in SAM (Nielsen and Berg 2014, Fisheries Research 158: 96-101)."""

from dataclasses import dataclass, field, replace

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.prediction import Catches, Prediction, Rates
from icestools.core.stock import Role
from icestools.core.uncertainty import normal_errors
from icestools.forecast.stochastic.draws import Draws, RecruitPool, Sampling, Source, drawn_recruits, starting_numbers
from icestools.forecast.stochastic.state_space_inputs import StateSpaceInputs, from_latent, latent_rows

_SOURCES = {Role.STOCK_WT: Source.STOCK_WT, Role.CATCH_WT: Source.CATCH_WT, Role.MATURITY: Source.MATURITY}


@dataclass(frozen=True, eq=False)
class _WeighedAsCatch(Rates):
    """The whole catch has a weight of its own, in kg by (age, simulation), and discards are what the landings leave."""

    catch_weight: Array = field(kw_only=True)

    def yields(self, landed: Array, discarded: Array) -> Catches:
        landings = (landed * self.landings_weight).sum(axis=1)
        rest = ((landed + discarded) * self.catch_weight).sum(axis=1) - landings
        return Catches(landings=landings, discards=self.discarding.all_discards(landings, rest))


def draw_state_space(
    fit: StateSpaceInputs, inputs: Prediction, *, pool: RecruitPool | None, sampling: Sampling, f_noise: bool = True
) -> Draws:
    """The starting states, process errors, recruits and biology of each simulation.

    Parameters
    ----------
    fit
        From `state_space_inputs`.
    inputs
        Its `prediction`, with any recruits and numbers laid over it.
    pool
        The recruits to resample in the years that have none of their own.
    f_noise
        Whether ln F goes on with the fit's random walk. It never does under a fixed selection.

    Notes
    -----
    The base year's ln N and ln F are drawn jointly. With k the year's multiplier and S its F at a multiplier of 1::

        N[age + 1, year + 1] = N exp(-k S - M[year + 1]) exp(error of N)
        S[year + 1] = S exp(step of ln F)

    The M is that of the year that is entered, as in SAM. A fixed selection replaces S by its pattern times the Fbar of
    S, already for the survivors of the base year.
    """
    years, process = inputs.tabulated_years, fit.uncertainty.process
    assert process is not None
    sampling.require_room(inputs, years)
    numbers, f = _base_states(fit, sampling)

    selections = [f]
    for year in years[1:]:
        if fit.fixed_selection is not None:
            selections.append(fit.fixed_selection[:, None] * dynamics.mean_f(f, inputs.ages, inputs.fbar_ages))
        elif f_noise and sampling.has_noise:
            steps = normal_errors(process.f_covariance, sampling.generator(Source.FISHING, year), sampling.simulations)
            selections.append(selections[-1] * np.exp(steps))
        else:
            selections.append(f)

    tables = _weights_and_maturity(fit, sampling)

    def rates(t: int, selection: Array) -> Rates:
        share, catch_weight = fit.landed_share[t, :, None], tables[Role.CATCH_WT][t]
        weight_error = ratio(catch_weight, fit.catch_weight[t, :, None], otherwise=1.0)
        drawn = replace(
            inputs.rates(years[t]),
            maturity=tables[Role.MATURITY][t],
            stock_weight=tables[Role.STOCK_WT][t],
            landings_selection=(selection * share)[None],
            discards_selection=(selection * (1 - share))[None],
            landings_weight=(fit.landings_weight[t, :, None] * weight_error)[None],
        )
        return _WeighedAsCatch(**vars(drawn), catch_weight=catch_weight)

    by_year = [rates(t, selection) for t, selection in enumerate(selections)]
    fished = by_year[1:] if fit.fixed_selection is not None else by_year[:-1]
    return Draws(
        numbers=starting_numbers(inputs, drawn=numbers, estimated=fit.prediction.numbers, pool=pool, sampling=sampling),
        rates=by_year,
        survival_rates=[replace(year, m=entered.m) for year, entered in zip(fished, by_year[1:], strict=True)],
        survival_errors=[_survival_errors(process.n_sd, year, sampling) for year in years[1:]],
        recruits=[drawn_recruits(inputs, year, pool, sampling) for year in years[1:]],
    )


def _base_states(fit: StateSpaceInputs, sampling: Sampling) -> tuple[Array, Array]:
    """N and F of the base year, each by (age, simulation)."""
    point = fit.prediction
    if not sampling.has_noise:
        return point.numbers[:, None], point.fleets[0].selection[0, :, None]
    generator = sampling.generator(Source.ESTIMATES)
    drawn = fit.uncertainty.estimates.draw(point.first_year, generator, sampling.simulations)
    row = drawn.years.index(point.first_year)
    return drawn.tables[Role.N][row], drawn.tables[Role.F][row]


def _survival_errors(n_sd: Array, year: int, sampling: Sampling) -> Array:
    """Lognormal factors by (age, simulation). Recruits get none, since they are resampled."""
    if not sampling.has_noise:
        return np.ones((len(n_sd), 1))
    normal = sampling.generator(Source.SURVIVAL, year).standard_normal((len(n_sd), sampling.simulations))
    errors: Array = np.exp(n_sd[:, None] * normal)
    errors[0] = 1
    return errors


def _weights_and_maturity(fit: StateSpaceInputs, sampling: Sampling) -> dict[Role, Array]:
    """Each by (year, age, simulation). One that the fit estimates is drawn jointly over its years and ages."""
    point = fit.prediction
    given = {Role.STOCK_WT: point.stock_weight, Role.CATCH_WT: fit.catch_weight, Role.MATURITY: point.maturity}
    tables = {role: values[..., None] for role, values in given.items()}
    if not sampling.has_noise:
        return tables
    for role, latent in fit.uncertainty.latent_tables.items():
        rows = latent_rows(role, latent, point.tabulated_years)
        cells = slice(rows.start * len(point.ages), rows.stop * len(point.ages))
        errors = normal_errors(
            latent.covariance[cells, cells], sampling.generator(_SOURCES[role]), sampling.simulations
        )
        tables[role] = from_latent(role, latent.mean[rows, :, None] + errors.reshape(*given[role].shape, -1))
    return tables
