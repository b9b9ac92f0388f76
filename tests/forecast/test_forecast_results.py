"""The tables of `icestools.stf` and `icestools.prepare`, against the published forecast of North Sea haddock."""

import pytest
from support import DATA, DATASETS

import icestools

HADDOCK = DATASETS / "haddock" / "index.txt"


@pytest.fixture(scope="module")
def forecast():
    return icestools.stf(HADDOCK, multipliers=[0.2, 1])


def test_options(forecast):
    options = forecast.options
    assert (options.index.name, list(options.index), forecast.advice_year) == ("scenario", ["0.2", "1"], 1999)
    assert options.loc["0.2", "ssb"] == pytest.approx(170804, rel=1e-4)
    assert options["fmult"].tolist() == [0.2, 1]
    assert options["catch"].tolist() == pytest.approx((options["catch_Hcons"] + options["catch_Ind"]).tolist())
    assert forecast.fleets.loc[("0.2", "Hcons", 1999), "landings"] == pytest.approx(21044, rel=0.002)


def test_advice(forecast):
    advice = forecast.advice
    assert list(advice.index[advice["is_basis"]]) == ["MSY approach"]
    assert advice.loc["MSY approach", "f"] == pytest.approx(0.3)
    assert advice.loc["SSB = Blim", "ssb_next"] == pytest.approx(100000)
    cut = advice.loc["TAC -15%", ["catch", "tac_change", "advice_change"]]
    assert cut.tolist() == pytest.approx([114750, -15, 100 * (114750 / 130000 - 1)])
    assert not advice["target_missed"].any()


def test_an_ssb_out_of_reach_has_no_figures():
    with pytest.warns(icestools.IcesWarning, match="out of reach"):
        row = icestools.stf(HADDOCK, multipliers=[1], bpa=4e5, btrigger=4e5).advice.loc["SSB = Bpa"]
    assert row["target_missed"]
    assert row[["catch", "f", "ssb_next"]].isna().all()


def test_tables_by_year_and_age(forecast):
    assert forecast.summary.loc[("1", 1999), ["recruitment", "ssb"]].tolist() == pytest.approx([26770000, 170804], 1e-4)
    assert forecast.n.loc[("1", 1998), 1] == forecast.inputs.loc[(1998, 1), "n"] == 1861600
    assert forecast.f.loc[("1", 1999), 2:6].mean() == pytest.approx(forecast.options.loc["1", "f"])
    assert forecast.by_age.loc[1999, "ssb"].sum() == pytest.approx(170804, rel=1e-4)


def test_tables_that_a_run_lacks_are_empty():
    plain = icestools.stf(DATA / "forecast/autumn-spawner/inputs.csv")
    assert (plain.advice.empty, plain.fleets.empty) == (True, True)
    assert plain.inputs.loc[(2031, 1), ["n", "m", "sel_land"]].tolist() == [3267526, 0.75, 0.0196]


def test_prepare(forecast):
    prepared = icestools.prepare(HADDOCK)
    assert prepared.recruitment["recruitment"].to_dict() == {1998: 8640000, 1999: 26770000, 2000: 26770000}
    assert prepared.inputs.equals(forecast.inputs)
