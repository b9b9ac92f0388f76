"""The draws from a separable fit, and how they are stored."""

import json
from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import stock_of

from icestools.core.separable import SeparableYears
from icestools.core.separable_estimates import SeparableEstimates
from icestools.core.stock import Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError
from icestools.formats.uncertainty_json import read_uncertainty, write_uncertainty

MODEL = SeparableYears(
    years=range(2001, 2003),
    ages=range(1, 5),
    ref_age=2,
    terminal_s=(1.5,),
    second_share=np.zeros(2),
    m=np.full((2, 4), 0.2),
    plus_catch=np.array([5.0, 8.0]),
)
# f by year; the selection at age 1; N of 2002 by true age; N at age 3 in 2001; and a catchability.
PARAMETERS = np.log([0.3, 0.4, 0.5, 1000, 400, 100, 90, 1e-3])


def estimates(model=MODEL):
    """Only the last f is uncertain, and the eighth parameter."""
    return SeparableEstimates.of_fit(model, PARAMETERS, np.diag([0, 0.04, 0, 0, 0, 0, 0, 0.09]))


def test_a_draw_gives_survivors_and_the_plus_group_under_its_own_f():
    drawn = estimates().draw(2003, np.random.default_rng(1), 2000)
    n, f = drawn.tables[Role.N], drawn.tables[Role.F]
    level = f[1, 1]
    assert drawn.years == range(2001, 2004)
    assert (np.median(level), np.log(level).std()) == pytest.approx((0.4, 0.2), rel=0.05)
    assert f[1] == pytest.approx(np.outer([0.5, 1, 1.5, 1.5], level))
    assert np.array_equal(f[2], f[1])
    z = 1.5 * level + 0.2
    plus_group = 8 * z / (1.5 * level * (1 - np.exp(-z)))
    assert n[2, 1] == pytest.approx(1000 * np.exp(-0.5 * level - 0.2))
    assert n[2, 3] == pytest.approx((100 + plus_group) * np.exp(-z))
    assert np.isnan(n[2, 0]).all()


def test_the_next_recruits_are_drawn_if_they_are_a_parameter():
    drawn = estimates(replace(MODEL, has_next_recruits=True)).draw(2003, np.random.default_rng(1), 2000)
    assert np.log(drawn.tables[Role.N][2, 0]).std() == pytest.approx(0.3, rel=0.05)


def stored(tmp_path, change=lambda entry: None):
    text = json.loads(write_uncertainty(Uncertainty(estimates=estimates()), stock_of(n=[[1] * 4]), "run"))
    change(text["uncertainty"]["separable"])
    path = tmp_path / "uncertainty.json"
    path.write_text(json.dumps(text), encoding="utf-8")
    return read_uncertainty(path)[0].estimates


def test_stored_estimates_give_the_same_draws(tmp_path):
    before, after = (one.draw(2003, np.random.default_rng(1), 5).tables for one in (estimates(), stored(tmp_path)))
    for role in (Role.N, Role.F):
        assert np.array_equal(before[role], after[role], equal_nan=True)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("mean", [0] * 6, "do not fit .* the parameters"),
        ("mean", [None] * 7, "missing or huge value in the parameters"),
        ("covariance", (-np.eye(7)).tolist(), "impossible covariance"),
        ("years", [], "without years"),
        ("ref_age", 3, "reference age"),
        ("terminal_s", [], "selection at the oldest"),
        ("terminal_s", [None], "selection at the oldest"),
        ("second_share", [0, 2], "above 1"),
        ("m", [[0.2] * 4], "ages of M"),
        ("plus_catch", [5, None], "catch of the plus group"),
        ("first_plus_n", -1, "first plus group"),
        ("has_next_recruits", True, "do not fit .* the parameters"),
    ],
)
def test_damaged_estimates_are_refused(tmp_path, key, value, message):
    def change(entry):
        (entry if key in entry else entry["model"])[key] = value

    with pytest.raises(InputError, match=message):
        stored(tmp_path, change)
