"""Gadget's likelihood components, on a deck small enough to work by hand. Gadget 2.3.99 gives the same figures.

The fish neither grow nor die, and weigh twice their length. The fleet takes a tenth of them in each of three steps:

    area  stock  age  length  number
    1     imm    1    15      100
    1     imm    2    25      50
    1     mat    2    25      150
    2     mat    3    35      200
"""

from math import log
from pathlib import Path

import numpy as np
import pytest
from support import edit, write

from icestools.ecosystem.likelihood.distributions import multinomial
from icestools.ecosystem.likelihood.scoring import evaluate
from icestools.ecosystem.model_run import run_model
from icestools.errors import InputError, collecting_warnings
from icestools.formats.gadget.main import read_model

STOCK = """stockname {0}\nlivesonareas 1 2\nminage 1\nmaxage 3\nminlength 10\nmaxlength 40\ndl 10\nrefweightfile refw
growthandeatlengths len.agg\ndoesgrow 0\nnaturalmortality 0 0 0\niseaten 1\npreylengths len.agg\ndoeseat 0
initialconditions\nminage 1\nmaxage 3\nminlength 10\nmaxlength 40\nnormalparamfile {0}.init
doesmigrate 0\ndoesmature 0\ndoesmove 0\ndoesrenew 0\ndoesspawn 0\ndoesstray 0
"""
STEPS = [f"2000 {step} {area}" for step in (1, 2, 3) for area in (1, 2)]
FILES = {
    "main": "timefile time\nareafile area\nprintfiles\n[stock]\nstockfiles imm mat\n[tagging]\n[otherfood]\n"
    "[fleet]\nfleetfiles fleet\n[likelihood]\nlikelihoodfiles likelihood\n",
    "time": "firstyear 2000\nfirststep 1\nlastyear 2000\nlaststep 3\nnotimesteps 3 4 4 4\n",
    "area": "areas 1 2\nsize 1 1\ntemperature\n" + "".join(f"{step} 5\n" for step in STEPS),
    "imm": STOCK.format("imm"),
    "mat": STOCK.format("mat"),
    "refw": "10 1\n40 1\n",
    "imm.init": "1 1 0.01 1#young 15 0.1 2 1\n2 1 0.005 1 25 0.1 2 1\n",
    "mat.init": "2 1 0.015 1 25 0.1 2 1\n3 2 0.02 1 35 0.1 2 1\n",
    "fleet": "[component]\nlinearfleet net\nlivesonareas 1 2\nmultiplicative 0.3#effort\nsuitability\n"
    "imm function constant 1\nmat function constant 1\namount effort\n",
    "effort": "".join(f"{step} net 1\n" for step in STEPS),
    "north.agg": "north 1\n",
    "each.agg": "north 1\nsouth 2\n",
    "both.agg": "both 1 2\n",
    "age.agg": "a1 1\na2 2\na3 3\n",
    "allages.agg": "all 1 2 3\n",
    "len.agg": "small 10 20\nmedium 20 30\nlarge 30 40\n",
    "alllen.agg": "all 10 40\n",
    "cut.agg": "low 12 27\nhigh 27 42\n",
}


@pytest.fixture(autouse=True)
def _in_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def catch(kind, function, *, areas="north", ages="allages", lengths="len", options=""):
    by_length = "" if kind == "catchstatistics" else f"lenaggfile {lengths}.agg\n"
    return (
        f"{kind}\ndatafile data\nfunction {function}\n{options}\nareaaggfile {areas}.agg\nageaggfile {ages}.agg\n"
        f"{by_length}fleetnames net\nstocknames imm mat"
    )


def survey(fit, *, areas="north", groups="lenaggfile alllen.agg", options=""):
    kind = "ages" if groups.startswith("age") else "lengths"
    return (
        f"surveyindices\ndatafile data\nsitype {kind}\n{options}\nareaaggfile {areas}.agg\n{groups}\n"
        f"stocknames imm mat\nfittype {fit}"
    )


def write_deck(component, rows, effort=0.3):
    """`rows` are those of the year 2000, with commas between them."""
    for name, text in FILES.items():
        write(name, text.replace("0.3#effort", f"{effort}#effort"))
    write("likelihood", f"[component]\nname it\nweight 2\ntype {component}\n")
    write("data", "".join(f"2000 {row.strip()}\n" for row in rows.split(",") if row))


def value_and_warnings():
    warnings = []
    with collecting_warnings(warnings):
        model = read_model(Path("main"))
    likelihoods = evaluate(model, model.switches.values[None])
    return likelihoods.components[0, 0], [*warnings, *likelihoods.warnings]


SQUARES = catch("catchdistribution", "sumofsquares")
HALVES = "1 north all small 2, 1 north all medium 2"
HALVES_SQUARES = 2 * (1 / 6) ** 2
UNIT_SLOPE = "fixedslopeloglinearfit slope 1"
IDENTITY = "fixedloglinearfit slope 1 intercept 0"
MEANS = "1 both a1 4 17, 1 both a2 9 24"
WORKED = {
    "squares": (SQUARES, HALVES, HALVES_SQUARES),
    "the last of repeats counts": (SQUARES, f"1 north all small 9, {HALVES}", HALVES_SQUARES),
    "a time with only a zero is scored": (SQUARES, f"{HALVES}, 2 north all small 0", HALVES_SQUARES + 1 / 9 + 4 / 9),
    "squares over all ages and lengths": (
        catch("catchdistribution", "sumofsquares", areas="both", ages="age"),
        "1 both a1 small 1, 1 both a3 large 3",
        (0.25 - 0.2) ** 2 + 0.4**2 + (0.75 - 0.4) ** 2,
    ),
    "multinomial": (catch("catchdistribution", "multinomial"), HALVES, -2 * log(6 * (1 / 3) ** 2 * (2 / 3) ** 2)),
    "the floor is by cells": (
        catch("catchdistribution", "multinomial", options="minimumprobability 20"),
        "1 north all small 1, 1 north all large 1",
        -2 * log(2 * (1 / 3) * (1 / 60)),
    ),
    "multinomial over ages, and 0 without catch": (
        catch("catchdistribution", "multinomial", ages="age"),
        "1 north a1 medium 1, 1 north a2 medium 2, 1 north a3 large 5, 1 north a2 large 5",
        -2 * log(3 * (1 / 30)),
    ),
    "stocks within each cell": (
        catch("stockdistribution", "sumofsquares"),
        "1 north imm all medium 1, 1 north mat all medium 1",
        1 + 2 * 0.25**2,
    ),
    "multinomial over stocks": (
        catch("stockdistribution", "multinomial"),
        "1 north imm all medium 1, 1 north mat all medium 1",
        -2 * log(2 * 0.25 * 0.75),
    ),
    "length": (catch("catchstatistics", "lengthnostddev", areas="both", ages="age"), MEANS, 4 * 2**2 + 9),
    "weight": (catch("catchstatistics", "weightnostddev", areas="both", ages="age"), MEANS, 4 * 13**2 + 9 * 26**2),
    "an age that is not caught counts, an sd of 0 does not": (
        catch("catchstatistics", "lengthgivenvar", ages="age"),
        "1 north a1 4 17 0, 1 north a2 9 24 3, 1 north a3 2 30 5",
        9 / 3**2 + 2 * 30**2 / 5**2,
    ),
    "a mean of 0 counts": (
        catch("catchstatistics", "weightgivenstddev", ages="age"),
        "1 north a1 4 0 3",
        4 * 30**2 / 9,
    ),
    "the model's variance": (
        catch("catchstatistics", "lengthcalcstddev"),
        "1 north all 6 20",
        6 * (65 / 3 - 20) ** 2 / (200 / 9),
    ),
    "fixed line": (survey(IDENTITY), "1 north all 540, 2 north all 243", log(2) ** 2),
    "biomass": (survey(IDENTITY, options="biomass 1"), "1 north all 11700, 2 north all 31590", log(3) ** 2),
    "a line for each area": (
        survey(UNIT_SLOPE, areas="each"),
        "1 north all 540, 2 north all 243, 1 south all 1.8, 2 south all 1.62",
        log(2) ** 2 / 2,
    ),
    "a negative slope is kept": (
        survey("loglinearfit"),
        "1 north all 1, 2 north all 4, 3 north all 4",
        log(4) ** 2 / 6,
    ),
    "by ages, without pairs of zeros": (
        survey(UNIT_SLOPE, groups="ageaggfile age.agg"),
        "1 north a1 90, 2 north a1 81, 1 north a2 180, 2 north a2 81",
        log(2) ** 2 / 2,
    ),
    "penalty": ("penalty\ndatafile data", "", 0),
    "no understocking": ("understocking", "", 0),
}
# At an effort of 3 the fleet asks for all fish, and gets 95%. The areas start with a biomass of 13,000 and 14,000.
SHORT = [biomass * 0.05**step for biomass in (13_000, 14_000) for step in (1, 2, 3)]
AT_EFFORT = {
    "understocking": ("understocking", "", 3, sum(each**2 for each in SHORT)),
    "powercoeff": ("understocking\npowercoeff 1", "", 3, sum(SHORT)),
    "a catch below 1e-20 is none": (SQUARES, HALVES, 2.4e-22, 2 * 0.5**2),
}
WARNED = {
    "an area without rows": (
        catch("catchdistribution", "sumofsquares", areas="each"),
        HALVES,
        HALVES_SQUARES + 1,
        "it finds no row for the area south",
    ),
    "cut": (
        catch("catchdistribution", "sumofsquares", areas="both", lengths="cut"),
        "1 both all low 3, 1 both all high 1",
        2 * 0.25**2,
        "cut.agg, line 1: the edge 12 cuts a length group",
    ),
    "label": (
        SQUARES,
        f"{HALVES}, 1 north all lrage 4",
        HALVES_SQUARES,
        "no component that reads this file has the length label lrage",
    ),
    "step": (SQUARES, f"{HALVES}, 4 north all large 4", HALVES_SQUARES, "line 3: a year has no step 4"),
    "no row": (SQUARES, "1 1 all small 2", 0, "it has no data, and scores 0: its area labels are north, but the rows"),
    "empty": (survey(IDENTITY), "", 0, "the file has no rows"),
    "one time": (survey(IDENTITY), "1 north all 540", 0, "it has indices at one time only"),
    "index of 0": (survey(IDENTITY), "1 north all 0, 2 north all 243", (20 + log(270)) ** 2, "its log counts as -20"),
}


@pytest.mark.parametrize("name", WORKED)
def test_a_component_has_its_worked_value_and_no_warning(name):
    component, rows, expected = WORKED[name]
    write_deck(component, rows)
    assert value_and_warnings() == (pytest.approx(expected, rel=1e-10), [])


@pytest.mark.parametrize("name", AT_EFFORT)
def test_a_component_has_its_worked_value_at_an_extreme_effort(name):
    component, rows, effort, expected = AT_EFFORT[name]
    write_deck(component, rows, effort)
    assert value_and_warnings() == (pytest.approx(expected, rel=1e-10), [])


@pytest.mark.parametrize("name", WARNED)
def test_doubtful_data_are_scored_with_one_warning(name):
    component, rows, expected, words = WARNED[name]
    write_deck(component, rows)
    value, (warning,) = value_and_warnings()
    assert value == pytest.approx(expected, rel=1e-10)
    assert words in warning
    with collecting_warnings([]):
        (fit,) = run_model(read_model(Path("main")), with_fits=True).fits
    assert fit.by_axes(fit.observed).shape == fit.by_axes(fit.fitted).shape


def test_cutting_edges_of_several_files_are_one_warning():
    second = survey(IDENTITY, groups="lenaggfile odd.agg").replace("datafile data", "datafile indices")
    write_deck(f"{WARNED['cut'][0]}\n[component]\nname other\nweight 1\ntype {second}", WARNED["cut"][1])
    write("odd.agg", "all 12 42")
    write("indices", "2000 1 north all 5\n2000 2 north all 4")
    (warning,) = value_and_warnings()[1]
    assert "and so do edges in odd.agg" in warning


@pytest.mark.parametrize(("flag", "small", "medium"), [(0, 100, 350), (1, 95, 190)])
def test_overconsumption_1_compares_the_catch_after_the_cap(flag, small, medium):
    write_deck(catch("catchdistribution", "sumofsquares", options=f"overconsumption {flag}"), HALVES, effort=6)
    edit("fleet", "imm function constant 1", "imm function constant 0.5")
    assert value_and_warnings()[0] == pytest.approx(2 * (0.5 - small / (small + medium)) ** 2)


def test_rows_of_other_components_and_other_years_are_skipped_quietly():
    second = catch("catchdistribution", "sumofsquares", areas="both")
    write_deck(f"{SQUARES}\n[component]\nname other\nweight 0\ntype {second}", f"{HALVES}, 1 BOTH all large 1")
    edit("data", "2000 1 BOTH", "2001 1 elsewhere all small -1\n2000 1 BOTH")
    assert value_and_warnings() == (pytest.approx(HALVES_SQUARES), [])
    model = read_model(Path("main"))
    likelihoods = evaluate(model, model.switches.values[None])
    assert likelihoods.components[0, 1] == pytest.approx(0.2**2 + 0.4**2 + 0.6**2)
    assert likelihoods.totals[0] == pytest.approx(2 * HALVES_SQUARES)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("allages.agg", "1 2 3", "7", "imm and mat can have no fish of that age"),
        ("data", "2000", "1999", "no row is in the simulated period"),
        ("fleet", "imm function constant 1\n", "", "no fleet of it has a suitability"),
    ],
)
def test_data_that_the_model_cannot_meet_are_warned_of(name, old, new, words):
    write_deck(SQUARES, "1 north all small 2")
    edit(name, old, new)
    if name == "fleet":
        edit("likelihood", "imm mat", "imm")
    assert any(words in warning for warning in value_and_warnings()[1])


@pytest.mark.parametrize(
    ("component", "words"),
    [
        ("catchinkilos", "line 4: type 'catchinkilos' is not supported"),
        (catch("catchdistribution", "pearson"), "line 6: function 'pearson' is not supported"),
        (catch("catchstatistics", "weightgivenstddevlen"), "function 'weightgivenstddevlen' is not supported"),
        (SQUARES.replace("\n\n", "\naggregationlevel 1\n"), "line 7: aggregationlevel 1 is not supported"),
        (survey(IDENTITY).replace("sitype lengths", "sitype fleets"), "line 6: sitype 'fleets' is not supported"),
        (survey("linearfit"), "line 11: fittype 'linearfit' is not supported"),
        ("understocking\npowercoeff 1\nfleetnames net", "line 6: fleetnames is not supported"),
        ("understocking\npredatornames net", "line 5: predatornames is not supported"),
        ("understocking\n[component]\nname IT", "line 6: expected a new name"),
        (SQUARES.replace("net", "nett"), "Did you mean net"),
    ],
    ids=range(10),
)
def test_a_component_is_refused_by_name(component, words):
    write_deck(component, HALVES)
    with pytest.raises(InputError, match=words):
        read_model(Path("main"))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("cut.agg", "low 10 25\nhigh 25 40", "line 1: expected no edge on the midpoint"),
        ("cut.agg", "low 10 32\nhigh 32 40", "line 2: expected a length group at least as wide"),
        ("cut.agg", "low 10 20\nhigh 30 40", "line 2: expected 20, where low ends"),
        ("cut.agg", "low 100 200", "expected length groups that hold at least one"),
        ("cut.agg", "low 10 20\nLOW 20 40", "line 2: expected each label once"),
        ("north.agg", "north 3", r"line 1: expected an area of the area file \(1 2\)"),
        ("allages.agg", "all 1 2 2", "expected each age once"),
        ("allages.agg", "; nothing", "expected the label of a group"),
        ("data", "2000 1 north all low -1", "line 1: expected a number of 0 or more"),
    ],
)
def test_faulty_groups_and_data_are_refused(name, text, words):
    write_deck(catch("catchdistribution", "sumofsquares", lengths="cut"), "1 north all low 1")
    write(name, text)
    with pytest.raises(InputError, match=words):
        read_model(Path("main"))


@pytest.mark.parametrize("name", [*WORKED, "understocking", "powercoeff"])
def test_the_squared_residuals_differ_from_the_total_by_a_constant(name):
    write_deck(*(WORKED.get(name) or AT_EFFORT[name])[:2])
    model = read_model(Path("main"))
    sets = model.switches.values * np.array([[1, 1], [0.01, 2], [30, 11], [1, 0]])
    likelihoods = evaluate(model, sets, with_residuals=True)
    constants = likelihoods.totals - (likelihoods.residuals**2).sum(axis=1)
    assert constants == pytest.approx(
        constants[0] if "multinomial" in Path("likelihood").read_text("utf-8") else 0, abs=1e-6
    )
    assert evaluate(model, sets).residuals is None


@pytest.mark.parametrize("by_cells", [False, True])
def test_deviance_residuals_allow_for_the_floor_and_for_empty_samples(by_cells):
    random = np.random.default_rng(1)
    counts = random.poisson(0.7, (30, 4)) * random.uniform(0.1, 9, (30, 4))
    caught = random.lognormal(0, 4, (20, 30, 4)) * (random.random((20, 30, 1)) > 0.2)
    score = multinomial(counts, caught, minimum_probability=3, by_cells=by_cells)
    assert np.ptp(score.value - (score.residuals() ** 2).sum(axis=1)) < 1e-9


def test_a_fit_has_the_decks_labels_on_its_axes():
    write_deck(catch("stockdistribution", "multinomial", areas="each"), "2 north mat all medium 8")
    with collecting_warnings([]):
        (fit,) = run_model(read_model(Path("main")), with_fits=True).fits
    assert (fit.kind, fit.times) == ("stock distribution", [(2000, 2)])
    assert {axis.name: axis.labels for axis in fit.axes} == {
        "area": ("north", "south"),
        "age": ("all",),
        "length": ("small", "medium", "large"),
        "stock": ("imm", "mat"),
    }
    assert fit.by_axes(fit.observed)[0, 0, 0, 1].tolist() == [0, 8]
    assert fit.by_axes(fit.fitted)[0, 0, 0, 1] == pytest.approx([2, 6])


STANDING_STILL = "doesgrow 1 growthfunction lengthvbsimple growthparameters 50 0 1 3 beta 1 maxlengthgroupgrowth 1"


@pytest.mark.parametrize(("fish", "weight", "is_kept"), [(1e-15, 1, True), (1e-19, 1000, False), (1e-16, 1e-3, False)])
def test_growth_empties_a_cell_of_negligible_number_or_biomass(fish, weight, is_kept):
    """The fleet asks for the whole cell in each step, and leaves 5%. That counts from step 2 on only if it is kept."""
    write_deck("understocking\npowercoeff 1", "", effort=3)
    write("imm", FILES["imm"].replace("doesgrow 0", STANDING_STILL))
    write("imm.init", f"1 1 {fish / 10_000} 1 15 0.1 {weight} 0\n")
    write("mat.init", "2 1 0 1 25 0.1 2 1\n")
    opening = [1, 0.05, 0.05**2] if is_kept else [1]
    assert value_and_warnings()[0] == pytest.approx(0.05 * fish * weight * sum(opening), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("stock", "fish", "mean_length"), [("mat", 1e-15, 15), ("mat", 1.2e-20, 0), ("imm", 1e-15, 15), ("imm", 3e-20, 0)]
)
def test_a_negligible_number_of_fish_neither_matures_nor_stays(stock, fish, mean_length):
    """A share of 0.5 x 4.5 x 1/3 matures in step 1. The uncapped catch of them in step 2 has their length, or 0."""
    component = catch("catchstatistics", "lengthnostddev").replace("imm mat", stock)
    write_deck(component, "2 north all 1 20", effort=30)
    write("effort", "2000 2 1 net 1\n")
    matures = "doesmature 1 maturityfunction continuous maturityfile maturity"
    write("imm", FILES["imm"].replace("doesgrow 0", STANDING_STILL).replace("doesmature 0", matures))
    write("maturity", "maturestocksandratios mat 1 coefficients 0 0 4.5 1\n")
    write("imm.init", f"1 1 {fish / 10_000} 1 15 0.1 10 0\n")
    write("mat.init", "2 1 0 1 25 0.1 2 1\n")
    assert value_and_warnings()[0] == pytest.approx((20 - mean_length) ** 2)
