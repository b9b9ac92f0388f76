"""SAM's data as the loop holds them, and one simulation's data as SAM takes them."""

from dataclasses import replace

import numpy as np

from icestools.assessment.sam.data import Observations, SamData
from icestools.core.arrays import Array, Indices, Mask, known_mean, overlap, within
from icestools.simulation.management.assessed.data import AssessmentData, SurveyData

# A fleet goes on as in so many of its last years: enough to bridge a chance gap at an age.
RECENT_YEARS = 5


def real_data(real: SamData) -> AssessmentData:
    """The data of the input run. A missing catch is NaN, and that of an age outside the catch's is 0."""
    catch, *surveys = real.fleets
    rows = within(catch.years, real.years)
    catch_n = np.zeros((len(catch.years), len(real.ages)))
    catch_n[:, catch_columns(real)] = catch.values
    return AssessmentData(
        years=catch.years,
        ages=real.ages,
        catch_n=catch_n[..., None],
        catch_weight=real.catch_weight[rows, :, None],
        stock_weight=real.stock_weight[rows, :, None],
        m=real.m[rows, :, None],
        maturity=real.maturity[rows, :, None],
        surveys=tuple(
            SurveyData(
                name=survey.name,
                years=survey.years,
                ages=survey.ages,
                start=survey.time,
                end=survey.time,
                index=survey.values[..., None],
            )
            for survey in surveys
        ),
    )


def simulation_data(real: SamData, data: AssessmentData, simulation: int) -> SamData:
    """One simulation's data, with what only the `real` ones have: observation weights and the time of spawning.

    The years always include that after the last catch, for its N. A year without observations changes no estimate.
    A year that neither has the biology of takes that of the year before.
    """
    years = range(real.years.start, max([data.years.stop + 1, *(survey.years.stop for survey in data.surveys)]))

    def own(values: Array) -> Array:
        return values[..., simulation if values.shape[-1] > 1 else 0]

    def biology(of_real: Array, simulated: Array | None = None) -> Array:
        table = _carried_on(of_real, len(years))
        if simulated is not None:
            table[within(data.years, years)] = own(simulated)
            known = max(data.years.stop, real.years.stop) - years.start
            table[known:] = table[known - 1]
        return table

    catch_weight = np.full((len(years), len(real.ages)), np.nan)
    catch_weight[within(data.years, years)] = own(data.catch_weight)
    fleets = [_continued(real.fleets[0], data.years, own(data.catch_n)[:, catch_columns(real)])]
    for fleet, survey in zip(real.fleets[1:], data.surveys, strict=True):
        fleets.append(_continued(fleet, survey.years, own(survey.index)))
    return SamData(
        years=years,
        ages=real.ages,
        fleets=tuple(fleets),
        m=biology(real.m, data.m),
        maturity=biology(real.maturity, data.maturity),
        pf=biology(real.pf),
        pm=biology(real.pm),
        stock_weight=biology(real.stock_weight, data.stock_weight),
        catch_weight=catch_weight,
    )


def simulation_count(data: AssessmentData) -> int:
    """How many simulations the data hold."""
    tables = (data.catch_n, data.catch_weight, data.stock_weight, data.m, data.maturity)
    return max(int(table.shape[-1]) for table in (*tables, *(survey.index for survey in data.surveys)))


def catch_columns(real: SamData) -> slice:
    """The ages of the catch among those of the model."""
    return within(real.fleets[0].ages or real.ages, real.ages)


def later_weights(fleet: Observations) -> Array | None:
    """By column: the weight of a simulated observation, which is the mean over the fleet's recent years."""
    return None if fleet.weights is None else known_mean(fleet.weights[_recent(fleet)])


def still_sampled(survey: Observations, last_catch_year: int) -> Mask:
    """By column: whether a survey has recent values there. One without any since the catch's last year has ended."""
    observed = ~np.isnan(survey.values)
    goes_on = observed[np.array(survey.years) >= last_catch_year].any()
    return np.asarray(observed[_recent(survey)].any(axis=0) & goes_on)


def _recent(fleet: Observations) -> Indices:
    """The last rows that have observations."""
    return np.flatnonzero(~np.isnan(fleet.values).all(axis=1))[-RECENT_YEARS:]


def _continued(fleet: Observations, years: range, values: Array) -> Observations:
    """SAM fits logs, so a 0 is missing."""
    weights, later = None, later_weights(fleet)
    if fleet.weights is not None and later is not None:
        weights, shared = np.tile(later, (len(years), 1)), overlap(years, fleet.years)
        # A real row without observations may be one that the loop has filled.
        given = fleet.weights[within(shared, fleet.years)]
        observed = ~np.isnan(fleet.values[within(shared, fleet.years)])
        weights[within(shared, years)] = np.where(observed, given, later)
    return replace(fleet, years=years, values=np.where(values > 0, values, np.nan), weights=weights)


def _carried_on(table: Array, year_count: int) -> Array:
    return table[np.minimum(np.arange(year_count), len(table) - 1)]
