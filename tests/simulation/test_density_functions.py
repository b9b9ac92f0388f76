"""Prost's density functions, worked by hand for a stock of ages 5 to 8."""

import numpy as np
import pytest

from icestools.simulation.management.density import Crowding, Effect

WEIGHT = np.array([[1.0], [2.0], [3.0], [4.0]])
CROWDING = Crowding(
    ages=range(5, 9),
    last_tsb=np.array([2e6]),
    earlier_ssb=np.array([1000.0]),
    numbers=np.array([[1000.0], [100.0], [10.0], [1.0]]),
    tables={
        "stock_weight": WEIGHT,
        "landings_weight": WEIGHT[None] + 1,
        "maturity": np.zeros((4, 1)),
        "m": np.full((4, 1), 0.2),
    },
)


def applied(function, parameters, low=-np.inf, high=np.inf):
    """The table after an effect on ages 6 and 7."""
    arrays = {name: np.atleast_1d(np.array(value, dtype=float)) for name, value in parameters.items()}
    effect = Effect(function, ages=range(6, 8), parameters=arrays, low=np.array([low]), high=np.array([high]))
    return effect.apply(CROWDING).ravel()


@pytest.mark.parametrize(
    ("function", "parameters", "expected"),
    [
        ("stockweight", {"alpha": [-0.5, -9], "beta": 6}, [1, 5, 0, 4]),
        ("catchweight", {"alpha": 2, "beta": 0.5}, [2, 4.5, 6.5, 5]),
        # gamma age - kappa - T is 0 and 1, and 1 / (1 + exp(-ln 3)) = 3/4.
        ("densitydependent", {"alpha": np.log(3), "kappa": 4, "gamma": 1}, [0, 0.5, 0.75, 0]),
        ("weightdependent", {"lambda": np.log(3), "w50": 3}, [0, 0.25, 0.5, 0]),
        ("ssblag3", {"alpha": 1e-4, "beta": [0.05, -1]}, [0.2, 0.35, 0, 0.2]),
        # Ages 6 and 7 weigh 200 + 30 tonnes.
        ("biomass6and7", {"alpha": 1e-3, "beta": [0, -0.33]}, [0.2, 0.43, 0.1, 0.2]),
    ],
)
def test_each_function(function, parameters, expected):
    assert applied(function, parameters) == pytest.approx(expected)


def test_the_limits_hold_for_a_value_but_for_m_only_for_what_is_added():
    assert applied("stockweight", {"alpha": [-2, 2], "beta": 5}, low=2.5, high=7) == pytest.approx([1, 2.5, 7, 4])
    assert applied("ssblag3", {"alpha": [0, 1], "beta": 0}, low=0.1, high=0.3) == pytest.approx([0.2, 0.3, 0.5, 0.2])


def test_a_steep_maturity_curve_neither_overflows_nor_reaches_zero():
    found = applied("weightdependent", {"lambda": 2000, "w50": 2.5})
    assert found[1:3] == pytest.approx([np.exp(-700), 1], rel=1e-12, abs=0)
