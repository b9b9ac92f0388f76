"""The runs behind the ICES points: on a stock with closed forms, and which errors and trigger each one has."""

import math
from dataclasses import replace

import numpy as np
import pytest
from reference_point_stocks import (
    history_of,
    hockey_data,
    scan_of,
    spawners_per_recruit,
    ssb_with_risks,
    warnings_raised,
)
from scipy.optimize import brentq

from icestools.core.recruitment import ParameterSets
from icestools.reference_points.equilibrium_model import EquilibriumOptions, RecruitmentCurves, build_equilibrium
from icestools.reference_points.ices.biomass import BiomassOptions, biomass_points
from icestools.reference_points.ices.fishing import FishingOptions, fishing_points, flim_model, ssb_p05_at
from icestools.reference_points.scan import Scanner

EXACT = EquilibriumOptions(simulations=1, years=300, f_cv=0, f_scan=tuple(np.arange(201) / 250))


def points_of(data, biomass, options=None):
    with warnings_raised() as messages:
        points = fishing_points(
            data, biomass_points(data, biomass), options or FishingOptions(equilibrium=EXACT), seed=1
        )
    return points, " ".join(messages)


def f_at_ssb(ssb):
    """Above the break, SSB is 500 recruits times the SSB of each."""
    return brentq(lambda f: 500 * spawners_per_recruit(f) - ssb, 0, 2)


def test_with_a_high_blim_fmsy_is_capped():
    """At Blim the rule fishes at target x Blim / Btrigger, so Fp.05 is Flim x Bpa / Blim."""
    points, messages = points_of(hockey_data(), BiomassOptions(blim=2000))
    margin = math.exp(0.329)
    assert points.btrigger.value == pytest.approx(2000 * margin)
    assert points.fp05.value == pytest.approx(f_at_ssb(2000) * margin, abs=0.004)
    assert points.msy.fmsy.value == points.msy.upper.value == points.fpa.value == points.fp05.value
    assert "rests on FMSY before its cap" not in messages


def test_with_blim_at_the_break_flim_is_the_crash():
    points, messages = points_of(
        hockey_data(), BiomassOptions(stock_type=2), FishingOptions(equilibrium=EXACT, keep_flim=True)
    )
    assert (points.flim.value, points.msy.fmsy.value) == pytest.approx([f_at_ssb(1000)] * 2, abs=0.006)
    assert "Fpa is above Flim" in messages


def test_five_years_below_fmsy_raise_the_trigger():
    data = hockey_data(history=history_of(source="sum", f=[0.1] * 5))
    points, _ = points_of(data, BiomassOptions(blim=300))
    assert points.fished_at_fmsy
    assert points.btrigger.value == pytest.approx(500 * spawners_per_recruit(points.msy.fmsy.value))
    stated = FishingOptions(equilibrium=EXACT, fished_at_fmsy=False)
    assert points_of(data, BiomassOptions(blim=300), stated)[0].btrigger.value == pytest.approx(300 * math.exp(0.329))


def test_with_blim_above_the_unfished_ssb_there_is_no_fmsy():
    """Unfished, SSB is 500 / (1 - exp(-0.2)) = 2758 t."""
    points, messages = points_of(hockey_data(), BiomassOptions(blim=2800))
    assert not any(point.is_defined for point in (points.msy.fmsy, points.msy.lower, points.msy.upper, points.fp05))
    assert "there is no Fp.05" in messages


def test_without_blim_fmsy_stands_untested():
    points, messages = points_of(hockey_data(), BiomassOptions(stock_type=6, blim_from_bpa=False))
    assert (list(points.scans), points.btrigger.value, points.fpa.is_defined) == (["fmsy"], 400, False)
    assert points.msy.fmsy.is_defined
    assert "not tested for precaution" in messages


def test_each_run_has_its_own_errors_and_trigger(monkeypatch):
    models, run_scan = {}, Scanner.at

    def recorded(scanner, model, targets, stage):
        models[stage] = (model.f_cv, model.trigger, model.ssb_cv)
        return run_scan(scanner, model, targets, stage)

    monkeypatch.setattr(Scanner, "at", recorded)
    equilibrium = EquilibriumOptions(simulations=1, years=100, f_scan=(0, 0.1, 0.2, 0.8))
    options = FishingOptions(equilibrium=equilibrium, ssb_cv=0.1, fished_at_fmsy=True)
    points, _ = points_of(hockey_data(), BiomassOptions(blim=300), options)
    assert points.btrigger.value > 1000
    assert models == {
        "FMSY": (0.212, 0, 0),
        "MSY Btrigger": (0, 0, 0),
        "Flim": (0, 0, 0),
        "Fp.05": (0.212, points.btrigger.value, 0.1),
    }


def test_flim_has_a_segmented_regression_broken_at_blim():
    ricker = ParameterSets.single("ricker", 1, 1e-3)
    fitted = hockey_data(curves=RecruitmentCurves(sets=ricker.take(np.zeros(7, int)), fits=ricker))
    sets = flim_model(fitted, EXACT, blim=700, seed=1).sets
    assert (sets.names, sets.b.tolist()) == (["segreg"] * 7, [700] * 7)
    assert len(flim_model(hockey_data(curves=RecruitmentCurves(sets=ricker)), EXACT, blim=700, seed=1).sets) == 1000


def test_the_trigger_is_the_fifth_percentile_of_ssb():
    """A hundred levels of recruitment, 1 to 100, each for 50 years: the 5th percentile is 5.95."""
    sets = replace(ParameterSets.single("geomean", 1).take(np.zeros(100, int)), a=np.arange(1.0, 101))
    options = EquilibriumOptions(simulations=100, years=150)
    model = build_equilibrium(hockey_data(curves=RecruitmentCurves(sets=sets)), options)
    found = ssb_p05_at(model, 0.3, Scanner(options=options, seed=1))
    assert found == pytest.approx(5.95 * spawners_per_recruit(0.3))


def test_flim_is_fitted_without_the_removed_years():
    every = hockey_data().pairs
    data = hockey_data(fitted_pairs=replace(every, recruits=2 * every.recruits))
    assert flim_model(data, EXACT, blim=1000, seed=1).sets.a == pytest.approx([1])


@pytest.mark.parametrize(("percent_at_1", "flim_end", "fp05_end"), [(30, 2, 1), (4, 4, 2)])
def test_each_scan_is_lengthened_to_its_own_risk(monkeypatch, percent_at_1, flim_end, fp05_end):
    monkeypatch.setattr(Scanner, "at", scans_with_risk(percent_at_1))
    points, _ = points_of(hockey_data(), BiomassOptions(blim=100), FishingOptions())
    ends = {name: scan.targets[-1] for name, scan in points.scans.items()}
    assert ends == {"fmsy": 1, "flim": flim_end, "fp05": fp05_end}


def test_a_trigger_from_an_fmsy_that_is_then_capped_is_warned_of(monkeypatch):
    monkeypatch.setattr(Scanner, "at", scans_with_risk(30))
    points, messages = points_of(hockey_data(), BiomassOptions(blim=100), FishingOptions(fished_at_fmsy=True))
    assert (points.btrigger.value, points.msy.fmsy.value) == (200, points.fp05.value)
    assert "rests on FMSY before its cap" in messages


def scans_with_risk(percent_at_1):
    """In place of the simulation: landings peak at an F of 0.5, and the risk is in proportion to F."""

    def made_up(scanner, model, targets, stage):
        percents = [0] if stage == "MSY Btrigger" else np.minimum(percent_at_1 * targets, 100).astype(int)
        return scan_of(targets, landings=targets * (1 - targets), ssb=ssb_with_risks(percents))

    return made_up
