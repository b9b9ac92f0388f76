"""Settings in other units than the stock's are warned of by name, and real extremes are not."""

import re
from math import exp

import numpy as np
import pytest
from forecast_stocks import one_fleet, two_fleets
from support import read, write

from icestools.commands.base import load
from icestools.commands.loading import units
from icestools.commands.registry import COMMANDS
from icestools.core.recruitment import ParameterSets
from icestools.errors import collecting_warnings
from icestools.forecast.stock_scale import StockScale

MTP = "mtp --recruitment mean --no-noise --years 4 --workers 1"
HCR = "hcr --recruitment mean --no-noise --years 4 --workers 1"


def out_of_scale(outcome):
    assert outcome.status == 0, outcome.stderr
    return [line for line in outcome.stderr.splitlines() if "out of scale" in line or "in percent" in line]


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("stf --recruits 1999=2.7e10", "recruits (27000000000)"),
        ("prepare --mean-recruits 27000", "mean_recruits (27000)"),
        ("stf --numbers 3=123", "numbers at age 3 (123)"),
        ("stf --blim 100 --bpa 140 --option ssb_next=bpa", "blim (100) and bpa (140) are"),
        ("stf --btrigger 1.4e8", "btrigger (140000000)"),
        ("stf --tac 135 --interim catch=120", "tac (135) and catch in interim (120)"),
        ("stf --option catch=tac*1150", "catch in option"),
        ("stf --option ssb_next=150 --option ssb_next=200", "ssb_next in option (150 to 200)"),
        ("stf --option Ind:landings=7", "landings in option (7)"),
        ("stf --fpa 70 --flim 100", "fpa (70) and flim (100)"),
        ("stf --interim fmult=80", "fmult in interim (80)"),
        ("stf --tac-changes=-0.15,0.15", "tac_changes is in percent"),
        (f"{MTP} --target catch=100", "catch in target (100)"),
        (f"{MTP} --f-levels 20,40", "f_levels (20 to 40)"),
        (f"{MTP} --rebuild-year 2001 --rebuild-ssb 140", "ssb in rebuild_ssb (140)"),
        (f"{HCR} --trigger 140,200", "trigger (140 to 200)"),
        (f"{HCR} --max-tac 200", "max_tac (200)"),
        (f"{HCR} --low-recruits 9e9", "low_recruits (9000000000)"),
        (f"{HCR} --implementation-bias 10", "implementation_bias (10)"),
        ("ypr --blim 100", "blim (100)"),
        ("ypr --spr 0.45", "spr is in percent"),
    ],
)
def test_a_slip_is_named_once(haddock, run, command, named):
    (warning,) = out_of_scale(run(command))
    assert named in warning


@pytest.mark.parametrize(
    "command",
    [
        "stf --blim 5e6 --bpa 7e6 --btrigger 7e6",  # A collapsed stock.
        "stf --tac 0 --advice 0 --interim catch=1500 --option Ind:catch=100",  # By-catch only.
        "stf --recruits 1999=2e9,2000=5e5",  # A record year class, and a failed one.
        f"{HCR} --trigger 0",
    ],
)
def test_real_extremes_are_quiet(haddock, run, command):
    assert out_of_scale(run(command)) == []


def test_a_scenario_is_named(haddock, run):
    scenario = '[[stf.scenario]]\nname = "Low"\ntargets = { 1999 = "catch=90" }\n'
    write("icestools.toml", read("icestools.toml") + scenario)
    assert "catch in scenario 'Low' (90)" in out_of_scale(run("stf"))[0]


def test_prediction_inputs_have_a_scale_without_a_history(haddock, run):
    run("prepare", out="inputs")
    assert out_of_scale(run("stf inputs")) == []
    found = "\n".join(out_of_scale(run("stf inputs --recruits 1999=27000 --blim 100 --numbers 2=4.8e8")))
    assert all(name in found for name in ("recruits (27000)", "blim (100)", "numbers at age 2"))


@pytest.mark.parametrize(("ssb", "recruits", "named"), [(200, 2e7, "SSB"), (2e5, 2e10, "recruitment"), (2e5, 2e7, "")])
def test_pairs_in_other_units(haddock, run, ssb, recruits, named):
    rows = "".join(f"{1990 + n},{ssb * (1 + n / 10)},{recruits}\n" for n in range(6))
    write("pairs.csv", f"year_class,ssb,recruits\n{rows}")
    found = out_of_scale(run("ypr --stock-recruit pairs.csv"))
    assert [f"the recent {named} of pairs.csv" in warning for warning in found] == ([True] if named else [])


def test_the_scales_of_a_small_stock_by_hand():
    stock = StockScale(inputs=one_fleet())
    assert (stock.ssb.lowest, stock.ssb.highest) == pytest.approx((1000 / 30, 1000 * 200))
    assert stock.catch().lowest == pytest.approx(2000 * 0.5 * (1 - exp(-0.4)) / 250)
    # The 500 at age 2 were 500 exp(0.4) recruits.
    assert (stock.recruits.lowest, stock.recruits.highest) == pytest.approx((500 * exp(0.4) / 30, 1000 * 30))
    second = StockScale(inputs=two_fleets()).catch((1,))
    assert second.lowest == pytest.approx((200 + 100) / 0.6 * (1 - exp(-0.6)) / 250)


@pytest.mark.parametrize(
    ("curve", "named"),
    [
        (("segreg", 1, 800), ""),
        (("segreg", 1000, 800), "the recruitment that"),
        (("segreg", 1000, 0.8), "the break of"),
        (("ricker", 2, 1), "the recruitment that"),
    ],
)
def test_curves_in_other_units(curve, named):
    found = []
    with collecting_warnings(found), np.errstate(under="ignore"):
        StockScale(inputs=one_fleet()).check_curves(ParameterSets.single(*curve), "sets.csv")
    assert [named in warning for warning in found] == ([True] if named else [])


def test_every_setting_with_a_unit_is_listed():
    listed = {
        *(*units.SSB, *units.CATCH, *units.RECRUITS, *units.FBAR, *units.MULTIPLIERS, *units.SHARES),
        *(*units.PERCENTAGES, *units.TARGETS, *units.SCENARIOS, *units.TARGET_VALUES, "inputs.numbers", "sr.break"),
        *("inputs.marked_numbers", "inputs.past_ssb"),  # The program writes these.
    }
    assert listed <= {setting.name for name in COMMANDS for setting in load(name).settings}
    for name in ("stf", "mtp", "hcr", "prepare"):
        numbers = [setting for setting in load(name).settings if not setting.is_file]
        assert {setting.name for setting in numbers if re.search("tonnes|thousands", setting.help)} <= listed


@pytest.mark.parametrize("command", ["mtp --years 4 --sr", "eqsim --years 100 --f-scan 0:1:0.5 --sr-sets"])
def test_a_file_of_curves_in_other_units(haddock, run, command):
    for a, count in ((140, 0), (140_000, 1)):
        write("sets.csv", f"model,a,b,c,cv\nsegreg,{a},200000,,0.5\n")
        assert len(out_of_scale(run(f"{command} sets.csv --simulations 10 --workers 1"))) == count


def test_generators_in_other_units(haddock, run):
    for plateau, count in ((2.7e7, 0), (2.7e4, 1)):
        generator = f"[RecruitmentGenerator] firstyear 1999 type ockham a {plateau} b 1e5 error none"
        write("rec.dat", f"[Recruitment] generators 1 {generator}")
        assert len(out_of_scale(run("hcr --years 5 --generators rec.dat --simulations 2 --workers 1"))) == count


def test_a_scan_in_percent(haddock, run):
    (warning,) = out_of_scale(run("eqsim --years 100 --f-scan 0:40:20 --simulations 4 --workers 1"))
    assert "f_scan (40)" in warning
