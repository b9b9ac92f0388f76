"""The point estimates that the forecast of a state-space model is simulated about."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, overlap, ratio, span, within
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import AgeTable, Role, Stock
from icestools.core.uncertainty import LatentTable, Uncertainty
from icestools.errors import InputError
from icestools.forecast.means import require_complete
from icestools.wording import listing

# SAM's defaults: so many of the fit's last years are averaged, and so many give the recruits to resample.
AVERAGE_YEARS = 5
POOL_YEARS = 10
# SAM keeps the covariance of so many last years.
_BASE_YEARS = 2


@dataclass(frozen=True, kw_only=True)
class StateSpaceOptions:
    """The choices of SAM's forecast.

    Attributes
    ----------
    years
        Those of the forecast. The first is the base year: the fit's last, or the one before.
    average_years
        A year for which the fit has no biology takes the mean of these.
    fixed_selection_years
        After the base year, F at age has the pattern of the mean of these, and no noise.
    """

    years: range
    average_years: range
    fixed_selection_years: range | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class StateSpaceInputs:
    """A fit, ready to be simulated.

    Attributes
    ----------
    prediction
        The point estimates, with a row for each year. Its discards weigh what the catch leaves after the landings.
    landed_share, landings_weight, catch_weight
        By (year, age): the share of the catch in numbers, and kg.
    fixed_selection
        F at age for an Fbar of 1, if the selection is fixed.
    """

    prediction: Prediction
    uncertainty: Uncertainty
    landed_share: Array
    landings_weight: Array
    catch_weight: Array
    fixed_selection: Array | None


def state_space_inputs(
    aligned: Aligned, uncertainty: Uncertainty, fbar_ages: range, options: StateSpaceOptions
) -> StateSpaceInputs:
    """The base year's N (thousands) and F (per year), and the biology of each forecast year, as SAM takes them.

    Notes
    -----
    A year has the fit's own row of a table if there is one, and else the mean of those `average_years` that have one.
    So has a missing cell. Each table is averaged by itself. Weights and maturity that the fit estimates take its
    prediction; the landings then keep the share of the catch's weight that they have in the data.
    """
    stock, years, ages = aligned.stock, options.years, aligned.ages
    _require_base_year(stock, uncertainty, years.start)
    _require_fitted(stock, "average_years", options.average_years)
    latent = uncertainty.latent_tables

    def table(role: Role, otherwise: Array | None = None) -> Array:
        if role in latent:
            return from_latent(role, latent[role].mean[latent_rows(role, latent[role], years)])
        if otherwise is not None and role not in stock.tables:
            return otherwise
        return _own_or_mean(stock.need(role), ages, options, otherwise)

    numbers, f = (aligned.values(role, years[:1])[0] for role in (Role.N, Role.F))
    catch_weight = table(Role.CATCH_WT)
    landed_share = np.minimum(table(Role.LANDED_SHARE, np.ones_like(catch_weight)), 1)
    landings_weight = table(Role.LANDINGS_WT, catch_weight)
    if Role.CATCH_WT in latent:
        observed = landed_share * landings_weight + (1 - landed_share) * table(Role.DISCARDS_WT, landings_weight)
        landings_weight = catch_weight * ratio(landings_weight, observed, otherwise=1.0)

    selection, pattern = np.tile(f, (len(years), 1)), None
    if options.fixed_selection_years:
        _require_fitted(stock, "fixed_selection_years", options.fixed_selection_years)
        mean_f = aligned.values(Role.F, options.fixed_selection_years).mean(axis=0)
        pattern = ratio(mean_f, _fbar(mean_f, ages, fbar_ages), otherwise=0.0)
        selection[1:] = pattern * _fbar(f, ages, fbar_ages)

    discards_weight = np.maximum(ratio(catch_weight - landed_share * landings_weight, 1 - landed_share, 0.0), 0)
    fleet = Fleet(
        name=ALL_FLEETS,
        landings_selection=selection * landed_share,
        discards_selection=selection * (1 - landed_share),
        landings_weight=ratio(catch_weight - (1 - landed_share) * discards_weight, landed_share, otherwise=0.0),
        discards_weight=discards_weight,
        fbar_ages=fbar_ages,
    )
    prediction = Prediction(
        title=stock.title,
        first_year=years.start,
        ages=ages,
        plus_group=aligned.plus_group,
        fbar_ages=fbar_ages,
        numbers=numbers,
        m=table(Role.M),
        maturity=np.minimum(table(Role.MATURITY), 1),
        pf=table(Role.PF),
        pm=table(Role.PM),
        stock_weight=table(Role.STOCK_WT),
        fleets=(fleet,),
        basis=_basis(latent, options),
    )
    return StateSpaceInputs(
        prediction=prediction,
        uncertainty=uncertainty,
        landed_share=landed_share,
        landings_weight=landings_weight,
        catch_weight=catch_weight,
        fixed_selection=pattern,
    )


def latent_rows(role: Role, latent: LatentTable, years: range) -> slice:
    """Where the forecast's years lie in a table that the fit estimates."""
    if not covers(latent.years, years):
        raise InputError(
            f"years: expected a forecast within {span(latent.years)}, for which the fit predicts {role}, found "
            f"{span(years)}.\nLower years."
        )
    return within(years, latent.years)


def from_latent(role: Role, field: Array) -> Array:
    """Maturity from its logit, or kg from their log."""
    return np.exp(-np.logaddexp(0, -field) if role is Role.MATURITY else field)


def _fbar(f: Array, ages: range, fbar_ages: range) -> Array:
    # Ages outside the stock's are refused with the rest of the inputs.
    return dynamics.mean_f(f, ages, fbar_ages if covers(ages, fbar_ages) else ages)


def _own_or_mean(table: AgeTable, ages: range, options: StateSpaceOptions, otherwise: Array | None) -> Array:
    """By (forecast year, age). A cell with neither a value nor a mean takes `otherwise`, or is refused."""
    own = table.at(options.years, ages)
    values = np.where(np.isnan(own), known_mean(table.at(options.average_years, ages)), own)
    if otherwise is not None and (table.every_year or overlap(table.years, options.average_years)):
        values = np.where(np.isnan(values), otherwise, values)
    require_complete(values, source=table.source, years=options.average_years, ages=ages)
    return values


def _require_base_year(stock: Stock, uncertainty: Uncertainty, year: int) -> None:
    possible = uncertainty.estimates.years[-_BASE_YEARS:]
    if year not in possible:
        raise InputError(
            f"first_year: expected {' or '.join(map(str, possible))}, for which {stock.source} has the covariance "
            f"of N and F, found {year}.\nChange first_year, or forecast from the point estimates with --no-stochastic."
        )


def _require_fitted(stock: Stock, key: str, years: range) -> None:
    fitted = stock.need(Role.F).years
    if not covers(fitted, years):
        raise InputError(f"{key}: expected years of the fit ({span(fitted)}), found {span(years)}.\nChange {key}.")


def _basis(latent: Mapping[Role, LatentTable], options: StateSpaceOptions) -> dict[str, str]:
    base_year = options.years.start
    selection = f"the fit's F at age of {base_year}"
    if options.fixed_selection_years:
        selection += f", then the pattern of {span(options.fixed_selection_years)}"
    biology = f"the fit's own where it has the year, else the mean of {span(options.average_years)}"
    if latent:
        biology += f"; {listing([str(role) for role in latent])} as the fit predicts them"
    return {"numbers": "the fit's estimate", "selection": selection, "weights": biology, "biology": biology}
