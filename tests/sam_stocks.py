"""Stocks simulated from SAM's model, whose truth is known."""

from dataclasses import replace

import numpy as np

from icestools.assessment.sam.configuration import FieldModel
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.sam.defaults import default_configuration
from icestools.assessment.sam.simulated import simulate_stock
from icestools.core.stock import Role

AGES = range(1, 6)
_WEIGHTS = np.array([0.3, 0.8, 1.5, 2.3, 3.2])
_MATURITY = np.array([0.1, 0.4, 0.7, 0.9, 0.95])


def _keyed(kind, values):
    return {f"{kind}_{key}": float(value) for key, value in enumerate(values)}


STOCK_PARAMETERS = {
    **_keyed("logFpar", [-5, -4.6, -4.4, -4.3, -6, -5.5]),
    **_keyed("logSdLogFsta", np.log([0.15])),
    **_keyed("logSdLogN", np.log([0.5, 0.15])),
    **_keyed("logSdLogObs", np.log([0.15, 0.25, 0.3])),
    "rec_pars_0": 12.0,
    "itrans_rho_0": 1.0,
}
FIELD_PARAMETERS = {
    **_keyed("logPhiSW", [1, 2]),
    "logSdProcLogSW_0": -0.7,
    **_keyed("meanLogSW", np.log(_WEIGHTS)),
    "logSdLogSW_0": -2.3,
    **_keyed("logPhiMO", [1.5, 1]),
    "logSdProcLogitMO_0": 0.2,
    **_keyed("meanLogitMO", np.log(_MATURITY / (1 - _MATURITY))),
    "logSdMO_0": -3.0,
}
FIELDS = {
    Role.STOCK_WT: FieldModel(mean_keys=np.arange(len(AGES)), sd_keys=np.zeros(len(AGES), dtype=int)),
    Role.MATURITY: FieldModel(mean_keys=np.arange(len(AGES)), sd_keys=None),
}


def design(year_count):
    """A catch, a survey that reaches one year further, and a survey of the young that starts later."""
    years = range(2025 - year_count, 2025)

    def fleet(name, own_years, ages, time=0.0):
        return Observations(
            name=name, years=own_years, ages=ages, values=np.ones((len(own_years), len(ages))), time=time
        )

    def table(by_age):
        return np.full((year_count, len(AGES)), by_age)

    catch_weight = table(_WEIGHTS)
    catch_weight[-1] = np.nan
    return SamData(
        years=years,
        ages=AGES,
        fleets=(
            fleet("catch", years[:-1], AGES),
            fleet("Spring", years, AGES, time=0.2),
            fleet("Autumn", years[year_count // 4 : -1], AGES[:3], time=0.8),
        ),
        m=table(0.2),
        maturity=table(_MATURITY),
        pf=table(0.1),
        pm=table(0.2),
        stock_weight=table(_WEIGHTS),
        catch_weight=catch_weight,
    )


def simulated(seed, year_count=30, *, with_fields=False, **changes):
    """A simulated stock and its model. `changes` are other values of parameters."""
    data = design(year_count)
    model = default_configuration(data, fbar_ages=range(2, 5))
    model = replace(model, recruitment_breaks=(), fields=FIELDS if with_fields else {})
    first_states = np.array([12, 11.6, 11.1, 10.5, 10.3, *np.log([0.1, 0.25, 0.35, 0.4])])
    parameters = STOCK_PARAMETERS | FIELD_PARAMETERS | changes
    generator = np.random.default_rng(seed)
    return simulate_stock(data, model, parameters, first_states=first_states, generator=generator), model


def covered(fit, truth, key):
    """For each year that has the series, whether its interval holds the truth. Without an interval, none does."""
    true = truth.series[key]
    interval = fit.intervals.get(key)
    inside = (interval.low < true) & (true < interval.high) if interval else np.zeros(len(true), dtype=bool)
    return inside[~np.isnan(true)]
