"""An FLStock as a stock: slots, units, labels and iterations."""

import warnings

import numpy as np
import pytest
from flr_samples import example, holding, labelled, save, scaled, texts, with_range, with_slots

import icestools
from icestools.core.stock import Role
from icestools.errors import InputError

STOCK, _ = example()
# As R prints stock.n(stk)["4", "2029"] and harvest(stk)["5", "2030"].
N, F = 11056.7457, 0.52154


@pytest.fixture
def read(tmp_path):
    def call(stock, **choice):
        save(tmp_path / "s.rds", stock)
        with warnings.catch_warnings(action="ignore", category=icestools.IcesWarning):
            return icestools.read_stock(tmp_path / "s.rds", **choice)

    return call


def cell(stock, role, year, age):
    return stock.tables[role].at(range(year, year + 1), range(age, age + 1))[0, 0]


def test_slots_and_range(read):
    stock = read(STOCK)
    assert (cell(stock, Role.N, 2029, 4), cell(stock, Role.F, 2030, 5)) == pytest.approx((N, F))
    assert (stock.title, stock.fbar_ages, stock.plus_group, stock.warnings) == ("Invented stock", range(2, 6), True, ())
    assert stock.uncertainty is None
    assert read(with_range(STOCK, plusgroup=np.nan)).plus_group is None
    assert Role.DISCARDS_N not in read(scaled(STOCK, "discards.n", np.nan)).tables


@pytest.mark.parametrize(
    ("slot", "role", "units", "factor"),
    [
        *(("stock.n", Role.N, units, 1) for units in ("thousands", "1000", "10^3", "1e3", "1e+03", "NA", "")),
        *(("stock.n", Role.N, units, 1000) for units in ("millions", "1e+06", "10^6")),
        ("stock.n", Role.N, "1", 0.001),
        ("stock.wt", Role.STOCK_WT, "g", 0.001),
        ("catch", Role.CATCH, "tonnes", 1),
        ("catch", Role.CATCH, "kg", 0.001),
        ("catch", Role.CATCH, "1000 t", 1000),
        ("harvest", Role.F, "NA", 1),
    ],
)
def test_units(read, slot, role, units, factor):
    stock = read(scaled(STOCK, slot, 1, units))
    assert stock.tables[role].values == pytest.approx(factor * STOCK.attribute(slot).array()[:, :, 0, 0, 0, 0].T)
    assert not stock.warnings


def test_garbled_units_are_one_warning(read):
    stock = read(scaled(scaled(STOCK, "stock.n", 1, "thousands * 10000"), "catch", 1, "tonnes NA"))
    (warning,) = stock.warnings
    assert "'tonnes NA' (catch) and 'thousands * 10000' (stock.n)" in warning
    assert cell(stock, Role.N, 2029, 4) == pytest.approx(N)


def shaped(*further):
    quant = STOCK.attribute("m")
    return with_slots(STOCK, {"m": holding(quant, quant.array() * np.ones((*further, 1)))})


def relabelled(axis, labels):
    return with_slots(STOCK, {"m": labelled(STOCK.attribute("m"), axis, labels)})


@pytest.mark.parametrize(
    ("stock", "message"),
    [
        (scaled(STOCK, "harvest", 1, "hr"), "found a harvest rate"),
        (scaled(STOCK, "harvest", 1, "z"), "found total mortality"),
        (scaled(STOCK, "harvest", 1, "t"), "found in units 't'"),
        (shaped(2, 1, 1), "s.rds:m: expected one unit, season and area, found 2 units"),
        (shaped(1, 4, 3), "found 4 seasons and 3 areas"),
        (relabelled(0, "1234566"), "each once; found the label '6'"),
        (relabelled(1, [f"{year}-Q1" for year in range(2021, 2031)]), "found the label '2021-Q1'"),
        (with_slots(STOCK, {"m": texts("0.2")}), "expected an FLQuant"),
        (scaled(scaled(STOCK, "m", [1, 1]), "mat", [1, 1, 1]), "expected 1 iteration or the 3"),
    ],
)
def test_refusals(read, stock, message):
    with pytest.raises(InputError, match=message):
        read(stock)


def test_labels_decide_the_place_of_a_value(read):
    stock = read(with_slots(STOCK, {"stock.n": labelled(STOCK.attribute("stock.n"), 0, "7654321")}))
    assert cell(stock, Role.N, 2030, 5) == pytest.approx(22896.39657)


def test_negative_values_are_missing(read):
    stock = read(scaled(STOCK, "catch.n", np.array([-1, *[1] * 9]).reshape(10, 1, 1, 1, 1)))
    assert np.isnan(stock.tables[Role.CATCH_N].values).sum(axis=1).tolist() == [7, *[0] * 9]
    assert "catch.n is negative or infinite in 2021." in stock.warnings[0]


def test_iterations(read):
    iterated = scaled(scaled(STOCK, "stock.n", [0.5, 1, 4]), "harvest", [3, 2, 1])
    stock = read(iterated)
    assert (cell(stock, Role.N, 2029, 4), cell(stock, Role.F, 2030, 5)) == pytest.approx((N, 2 * F))
    assert "3 iterations" in stock.warnings[0]
    drawn = stock.uncertainty.estimates.draw(2030, np.random.default_rng(1), 3).tables
    pairs = sorted(zip(drawn[Role.N][8, 3] / N, drawn[Role.F][9, 4] / F, strict=True))
    assert np.array(pairs) == pytest.approx(np.array([(0.5, 3), (1, 2), (4, 1)]))
    # The 2.5th and 97.5th percentiles of three values lie 5% of the way in from each end.
    recruits, interval = cell(stock, Role.N, 2021, 1), stock.uncertainty.intervals["recruitment"]
    assert (interval.low[0], interval.high[0]) == pytest.approx((0.525 * recruits, 3.85 * recruits))
    assert interval.log_se[0] == pytest.approx(np.log(2) * np.sqrt(7 / 3))
    assert set(stock.uncertainty.intervals) == {"recruitment", "ssb", "tsb", "f"}

    third = read(iterated, iteration=3)
    assert (cell(third, Role.N, 2029, 4), third.uncertainty, third.warnings) == (pytest.approx(4 * N), None, ())
    with pytest.raises(InputError, match="expected at most 3"):
        read(iterated, iteration=4)


def test_a_failed_iteration_is_not_drawn(read):
    stock = read(scaled(STOCK, "stock.n", [1, np.nan, 3]))
    assert cell(stock, Role.N, 2029, 4) == pytest.approx(2 * N)
    assert stock.uncertainty.estimates.stored.tables[Role.F].shape == (10, 7, 2)
    assert "1 of the 3 iterations lack" in stock.warnings[0]


def test_fbar_ages_that_were_never_set(run):
    save("s.rds", with_range(STOCK, minfbar=1, maxfbar=7))
    assert "gives all its ages, 1-7" in run("ypr s.rds").stderr
    assert "Warning" not in run("stf s.rds --fbar 1-7").stderr


def test_one_fish_in_every_cell_of_the_discards_is_a_placeholder(run):
    caught = STOCK.attribute("catch.n")
    placeholder = {
        "discards.n": holding(caught, np.full(caught.dim, 0.001)),
        "discards.wt": STOCK.attribute("catch.wt"),
    }
    stock = with_slots(
        STOCK, placeholder | {"discards": holding(STOCK.attribute("catch"), np.full((1, 10, 1, 1, 1, 1), 1e-4))}
    )
    save("none.rds", stock)
    assert "Warning" not in run("stf none.rds").stderr
    save("some.rds", scaled(scaled(stock, "landings.n", 0.75), "landings", 0.75))
    with pytest.warns(icestools.IcesWarning, match="The difference is taken as the discards"):
        options = icestools.stf("some.rds", multipliers=[1]).options
    assert (options["discards"] / options["catch"]).tolist() == pytest.approx([0.25])
