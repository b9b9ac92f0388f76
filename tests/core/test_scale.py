import math

import pytest

from icestools.core import scale
from icestools.errors import collecting_warnings

SSB = [4000, 9000, 12000, 8000, 7000, 5000]
RECRUITS = [300, 9000, 1200, 800, 2000, 1500]


def warnings_of(chosen, values):
    found = []
    with collecting_warnings(found):
        chosen.check(values)
    return found


@pytest.mark.parametrize(
    ("chosen", "real", "slips"),
    [
        (scale.ssb_scale(SSB), [0, 1000, 6000, 100_000], [6, 6e6]),
        (scale.ssb_scale([100]), [50, 10_000], [0.05, 50_000]),
        (scale.numbers_scale(RECRUITS), [0, 50, 80_000], [1.5, 1.5e6]),
        (scale.numbers_scale([1000, math.nan, 0]), [50, 25_000], [1, 1e6]),
        (scale.catch_scale(catch=3000, biomass=15000), [0, 20, 3000, 50_000], [3, 3e6]),
        (scale.catch_scale(catch=0, biomass=15000), [0.1], [3e6]),
        (scale.f_scale([0.2, 0.5]), [0.001, 2.5], [4, 30]),
        (scale.f_scale([1.5]), [5], [30]),
        (scale.multiplier_scale(0.5), [0.01, 10], [80]),
        (scale.multiplier_scale(0.01), [80], [8000]),
    ],
)
def test_real_values_fit_and_slips_do_not(chosen, real, slips):
    assert all(map(chosen.fits, real))
    assert not any(map(chosen.fits, slips))


def test_anything_fits_a_stock_of_which_nothing_is_known():
    for chosen in (scale.ssb_scale([]), scale.numbers_scale([math.nan]), scale.catch_scale(0, 0)):
        assert warnings_of(chosen, {"low": 1e-9, "high": 1e12}) == []


def test_one_warning_names_all_that_do_not_fit():
    assert warnings_of(scale.ssb_scale(SSB), {"blim": 6, "bpa": 8.4, "btrigger": 8400, "trigger": None}) == [
        "blim (6) and bpa (8.4) are out of scale with the stock's SSB (4000 to 12000). Check that they are in tonnes."
    ]


def test_a_long_list_is_cut():
    (warning,) = warnings_of(scale.f_scale(), {f"f{n}": 10 + n for n in range(13)})
    assert "f8 (18) and 4 more are" in warning
