"""Small stocks and scans with closed forms, for the direct tests of `icestools.reference_points`."""

import math
from contextlib import contextmanager

import numpy as np

from icestools.core.history import History, Pairs
from icestools.core.recruitment import ParameterSets
from icestools.errors import collecting_warnings
from icestools.reference_points.equilibrium_model import EquilibriumData, RecruitmentCurves
from icestools.reference_points.pools import Pools
from icestools.reference_points.scan import Scan

HOCKEY_SSB = (400, 600, 800, 1000, 1300, 1600, 2000, 2500, 3000)


@contextmanager
def warnings_raised():
    messages = []
    with collecting_warnings(messages):
        yield messages


def pairs_of(ssb, recruits, source="pairs"):
    return Pairs(source, tuple(range(2000, 2000 + len(ssb))), np.array(ssb, float), np.array(recruits, float))


def history_of(source="pairs", fbar_ages=range(1, 3), **series):
    arrays = {key: np.array(values, float) for key, values in series.items()}
    return History(source, range(2000, 2000 + max(map(len, arrays.values()))), 1, fbar_ages, arrays)


def flat_pools(**changes):
    """Ages 1 and 2+ alike: M 0.2, all mature, 1 kg, half of F before spawning."""
    ones = np.ones((1, 2))
    values = dict.fromkeys(
        ("maturity", "stock_weight", "catch_weight", "landings_weight", "selection", "landed_share"), ones
    )
    values |= {"m": 0.2 * ones, "pf": np.full(2, 0.5), "pm": np.zeros(2)}
    return Pools(ages=range(1, 3), fbar_ages=range(1, 3), plus_group=True, **values | changes)


def spawners_per_recruit(f):
    """That of `flat_pools`."""
    return math.exp(-0.5 * f) / -math.expm1(-f - 0.2)


def hockey_data(**changes):
    """Recruits are 0.5 SSB up to 1000 t, and 500 after, with no scatter."""
    pairs = pairs_of(HOCKEY_SSB, 0.5 * np.minimum(HOCKEY_SSB, 1000))
    curve = ParameterSets.single("segreg", 0.5, 1000)
    values = {
        "pools": flat_pools(),
        "curves": RecruitmentCurves(sets=curve, fits=curve),
        "pairs": pairs,
        "fitted_pairs": pairs,
    }
    return EquilibriumData(**values | changes)


def scan_of(targets, **by_target):
    """A scan of one pooled year. Each quantity has a value, or a row of replicates, for each target."""
    series = {name: np.array(values, float).reshape(len(targets), 1, -1) for name, values in by_target.items()}
    return Scan(np.array(targets, float), series)


def ssb_with_risks(percents):
    """For each target 100 replicates, of which so many are at 50 t and the others at 200 t."""
    return [[50] * count + [200] * (100 - count) for count in percents]
