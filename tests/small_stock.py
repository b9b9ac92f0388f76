"""A stock small enough to project by hand, for the direct tests of the simulations."""

from dataclasses import replace

import numpy as np

from icestools.core.history import Pairs
from icestools.core.prediction import Fleet, Prediction

YEARS = range(2020, 2025)


def fleet(name="all", landed=(0.0, 0.3), discarded=(0.0, 0.0), weight=1.0):
    return Fleet(
        name=name,
        landings_selection=np.array([landed]),
        discards_selection=np.array([discarded]),
        landings_weight=np.full((1, 2), weight),
        discards_weight=np.full((1, 2), weight / 2),
        fbar_ages=range(2, 3),
    )


def prediction(**changes):
    """Ages 1 and 2 of 1 kg, with M = 0.2 and no plus group. Only age 2 is mature, and it is fished at F = 0.3.

    So the SSB is 500 t in 2020, and then the year before's recruits times exp(-0.2), whatever the fishing.
    """
    usual = Prediction(
        title="small",
        first_year=YEARS.start,
        ages=range(1, 3),
        plus_group=False,
        fbar_ages=range(2, 3),
        numbers=np.array([1000.0, 500.0]),
        m=np.full((1, 2), 0.2),
        maturity=np.array([[0.0, 1.0]]),
        pf=np.zeros((1, 2)),
        pm=np.zeros((1, 2)),
        stock_weight=np.ones((1, 2)),
        fleets=(fleet(),),
        recruits={2020: 1000.0},
        mean_recruits=1000.0,
    )
    return replace(usual, **changes)


def pairs(ssb, recruits, last_year=2019):
    years = tuple(range(last_year - len(ssb) + 1, last_year + 1))
    return Pairs(source="pairs", years=years, ssb=np.array(ssb, dtype=float), recruits=np.array(recruits, dtype=float))
