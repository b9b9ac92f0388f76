"""The parts of `hcr` that Prost lacks, against a separate scalar model and closed forms."""

import math
import warnings

import numpy as np
import pytest
from hcr_model import HEADER, MATURITY, MODEL, WEIGHT, YEARS, Model, assert_same, ices
from scipy.optimize import brentq
from scipy.stats import norm
from support import read, write

import icestools


def escapement(n, *_):
    def surplus(f):
        return MODEL.ssb(MODEL.step(n, f), 0) - 900

    return MODEL.catch(n, brentq(surplus, 0, 2, xtol=1e-14)) if surplus(0) > 0 else 0


RULES = {
    "": lambda n, *_: ices(n),
    "--rule hockey --closure-ssb 600 --floor-f 0.1 --trigger 1000": lambda n, *_: MODEL.catch(
        n, np.interp(MODEL.ssb(n, 0), [600, 1000], [0.1, 0.5])
    ),
    "--rule constant_f": lambda n, *_: MODEL.catch(n, 0.5),
    "--rule constant_catch --catch 2021=200,2024=900": lambda n, f, last, turn: 200 if turn < 3 else 900,
    "--rule constant_catch --cap-f 0.35": lambda n, *_: min(300, MODEL.catch(n, 0.35)),
    "--rule escapement --escapement 900": escapement,
    "--max-increase 5 --max-increase-tonnes 14 --max-decrease-tonnes 10 --limit-when always": (
        lambda n, f, last, turn: min(max(ices(n), last - 10), last * 1.05, last + 14)
    ),
    "--max-increase 1": lambda n, f, last, turn: ices(n) if MODEL.ssb(n, 0) < 800 else min(ices(n), last * 1.01),
    "--advice-interval 3": lambda n, f, last, turn: last if turn % 3 else ices(n),
    "--assessment-bias 0.3": lambda n, *_: ices([1.3 * x for x in n]),
    "--max-tac 320": lambda n, *_: min(ices(n), 320),
}


@pytest.mark.parametrize("flags", RULES)
def test_rules(run, flags):
    MODEL.write()
    assert_same(run(f"hcr --no-noise {flags}").figures, MODEL.run(RULES[flags]))


def test_mortality_before_spawning(run):
    model = Model(pf=0.6, pm=0.4)
    model.write()
    assert_same(run("hcr --no-noise").figures, model.run(lambda n, f, *_: ices(n, f, model)))


def test_recruits_at_age_0_come_from_the_same_year(run):
    model = Model(first_age=0, pf=0.6)
    model.write()
    figures = run("hcr --no-noise --rule constant_catch").figures
    ssb, recruits, catch = (figures.array(q, year=YEARS, statistic="mean") for q in ("ssb", "recruitment", "catch"))
    assert recruits == pytest.approx(model.recruits(ssb), rel=1e-9)
    assert catch == pytest.approx(300, rel=1e-9)


@pytest.mark.parametrize(
    ("flags", "take"),
    [
        ("--implementation-bias 0.1", lambda quota, turn: 1.1 * quota),
        ("--banking 10", lambda quota, turn: 270 if turn == 0 else 360 if turn % 2 else 240),
        ("--banking 10 --banking-scheme borrow", lambda quota, turn: 330 if turn == 0 else 300),
    ],
)
def test_what_is_taken_of_the_quota(run, flags, take):
    MODEL.write()
    assert_same(run(f"hcr --no-noise --rule constant_catch {flags}").figures, MODEL.run(lambda *_: 300, take))


def test_a_rule_of_ones_own(run):
    MODEL.write()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = icestools.hcr(rule=lambda stock: np.minimum(0.2 * stock.ssb, stock.catch(0.3)), noise=False, out="own")
        with pytest.raises(icestools.InputError, match="quota of 0 or more"):
            icestools.hcr(rule=lambda stock: -stock.ssb, noise=False)
    assert_same(result.figures, MODEL.run(lambda n, *_: min(0.2 * MODEL.ssb(n, 0), MODEL.catch(n, 0.3))))
    assert "needs the function itself" in run("rerun own").stderr


def test_assessment_error_has_its_size_and_autocorrelation(run):
    MODEL.write()
    seen = []

    def spy(stock):
        seen.append(stock.ssb)
        return 0

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        true = icestools.hcr(
            rule=spy, assessment_cv=0.3, assessment_rho=0.7, assessment_bias=0.1, simulations=2500, workers=1
        )
    errors = np.log(np.array(seen[:-1]).T / true.figures.array("ssb", year=YEARS, statistic="mean"))
    assert (errors.mean(), errors.std()) == pytest.approx((math.log(1.1), 0.3), abs=0.015)
    assert np.corrcoef(errors[:, 1:].ravel(), errors[:, :-1].ravel())[0, 1] == pytest.approx(0.7, abs=0.015)


def test_risks_and_catch_change_for_independent_years(run):
    """Only last year's recruits spawn, so SSB is lognormal and independent between years."""
    write("inputs.csv", HEADER + "1,1000,0,0,0,0,1,0,0,1,0\n2,1000,0,1,0,0,1,0.3,0,1,0\n")
    base = "--fbar 2-2 --no-plus-group --first-year 2020 --mean-recruits 1000 --years 8"
    base += " --periods p=2023-2027 -r 1 -i 10000"
    value = run(f"hcr {base} --recruit-cv 0.5 --assessment-cv 0 --rule constant_f -f 0.3 --blim 500").figures.value
    p = norm.cdf(math.log(0.5) / 0.5)
    for name, expected in {"risk1": p, "risk2": 1 - (1 - p) ** 5, "risk3": p}.items():
        assert abs(value("ssb", name="p", statistic=name) - expected) < 3.5 * value(
            "ssb", name="p", statistic=f"{name}_se"
        )
    assert value("ssb", name="p", statistic="risk1_se") == pytest.approx(math.sqrt(p * (1 - p) / 50000), rel=0.05)
    sd = 0.5 * math.sqrt(2)
    assert value("catch", name="p", statistic="iav") == pytest.approx(
        math.exp(sd**2 / 2) * (2 * norm.cdf(sd) - 1), rel=0.02
    )


def test_resampled_m_and_selection_take_the_values_of_past_years(haddock, run):
    rows = "".join(" ".join([str(0.2 + 0.3 * (year % 2))] * 11) + "\n" for year in range(1963, 1998))
    write("natural_mortality.dat", f"M\n1 5\n1963 1997\n0 10\n1\n{rows}")
    base = "hcr -r 1 -i 400 --years 2 --numbers-cv 0 --resample-years 1996-1997"
    varied = run(f"{base} --resample m").figures.array("catch", year=1998, statistic=["p95", "p05"])
    fixed = []
    for m in (0.2, 0.5):
        write("natural_mortality.dat", f"M\n1 5\n1963 1997\n0 10\n3\n{m}\n")
        fixed.append(run("stf").figures.value("catch", scenario="1", year=1998))
    assert varied == pytest.approx(fixed, rel=1e-9)
    figures = run(f"{base} --resample selection").figures
    assert figures.value("f", year=1998, statistic="sd") < 1e-12 < figures.value("catch", year=1998, statistic="sd")


def test_density_dependence_from_the_settings(run):
    MODEL.write()
    effect = '[[hcr.density]]\nfunction = "stockweight"\nages = [2, 3]\nalpha = -1000\nbeta = [2, 3]\nmax = [9, 1.5]\n'
    write("icestools.toml", read("icestools.toml") + effect)
    n = MODEL.step([1000, 400, 150], 0.4)
    tsb = 0.2 * n[0] + (2 - 1000 * 900 / 1e6) * n[1] + 1.5 * n[2]
    assert run("hcr --no-noise").figures.value("tsb", year=2021, statistic="mean") == pytest.approx(tsb, rel=1e-12)


def test_grid_marks_the_best_safe_rule_on_common_random_numbers(haddock, run):
    base = "hcr -r 2 -i 400 --years 20"
    outcome = run(f"{base} -f 0.2,0.45,1.5 --trigger 140000,200000 --report txt")
    figures = outcome.figures
    names = figures.labels("scenario")
    catch, risk = (
        figures.array("catch", scenario=names, name="long", statistic="p50"),
        figures.array("ssb", scenario=names, name="long", statistic="risk3"),
    )
    (best,) = np.flatnonzero(figures.array("best", scenario=names))
    assert risk.max() > 0.05 >= risk[best]
    assert catch[best] == catch[risk <= 0.05].max()
    assert run(f"{base} -f 0.45").figures.value("catch", name="long", statistic="p50") == catch[2]
    steps = [
        value for key, value in figures.rows.items() if key[:2] == (names[0], "long") and key[-1].startswith("set_by")
    ]
    assert sum(steps) == pytest.approx(1)


def test_a_quota_beyond_the_stock_hurts_it_and_is_counted(run):
    MODEL.write()
    outcome = run("hcr --no-noise --rule constant_catch --catch 1e5")
    assert outcome.figures.array("f", year=YEARS, statistic="mean") == pytest.approx(2)
    assert "larger than the stock, or than the fish of some age, in 9 of 9 years" in outcome.stderr


@pytest.mark.parametrize("rule", ["constant_catch", "constant_f", "escapement --escapement 900"])
def test_min_f_and_banking_stop_below_the_trigger_under_every_rule(run, rule):
    MODEL.write()
    figures = run(f"hcr --no-noise --rule {rule} --trigger 1e6 --min-f 1.5 --banking 10").figures
    assert_same(figures, MODEL.run(RULES.get(f"--rule {rule}", lambda *_: 300)))


def test_the_trigger_sets_no_quota_at_constant_f(run):
    MODEL.write()
    figures = run("hcr --no-noise --rule constant_f --trigger 1e6").figures
    assert figures.value("rule", name="short", statistic="set_by_target") == 1


def test_the_manager_knows_a_selection_that_is_given_by_year(run):
    MODEL.write()
    rows = read("inputs.csv").splitlines()[1:]
    later = [row.replace(",0.4,0.0,2,", ",1.2,0.0,2,") for row in rows]
    assert later != rows
    by_year = [f"{year},{row}\n" for year, table in ((2020, rows), (2021, rows), (2022, later)) for row in table]
    write("inputs.csv", f"year,{HEADER}{''.join(by_year)}")
    f = run("hcr --no-noise --rule constant_f").figures.array("f", year=YEARS, statistic="mean")
    assert f == pytest.approx([0.5] * len(YEARS))


@pytest.mark.parametrize("years", [2, 4])
def test_there_is_one_interim_year_whatever_the_forecast_has(run, years):
    MODEL.write()
    write("icestools.toml", read("icestools.toml") + f'[stf]\nyears = {years}\ninterim = "fbar=0.1"\n')
    outcome = run("hcr --no-noise")
    assert outcome.figures.value("f", year=2020, statistic="mean") == pytest.approx(0.1)
    assert "starts the rule in 2021" in outcome.stderr


def test_cyclic_recruits_follow_the_mean_weight_on_1_january(run):
    class Cyclic(Model):
        def step(self, n, f):
            mean_weight = np.average(WEIGHT, weights=np.multiply(n, MATURITY))
            recruits, *older = super().step(n, f)
            return [recruits * math.exp(0.8 * (mean_weight - 1.5)), *older]

    model = Cyclic(pf=0.6, pm=0.4)
    model.write()
    write(
        "rec.dat",
        "[Recruitment] generators 1 [RecruitmentGenerator] firstyear 2021 type bevertonholt-cyclic "
        "a 1600 b 400 amplitude 0 period 7 phase 0 k 0.8 w 1.5 error none",
    )
    figures = run("hcr --generators rec.dat --assessment-cv 0 --simulations 2").figures
    assert_same(figures, model.run(lambda n, f, *_: ices(n, f, model)))


@pytest.mark.parametrize(
    ("flags", "quantity", "statistic"),
    [
        ("--rule escapement --escapement 480 --blim 480", "ssb", "p_below_blim"),
        ("--rule escapement --escapement 800 --max-increase 1000", "rule", "p_bpa"),
        ("--rule constant_f --flim 0.5", "f", "p_above_flim"),
        ("--rule constant_f --flim 0.5 --implementation-age-cv 0", "f", "p_above_flim"),
        ("--rule constant_catch --catch 9000 --max-f 0.5 --flim 0.5 --implementation-age-cv 0.1", "f", "p_above_flim"),
        ("--rule constant_f --max-f 0.5", "at_max_f", "share"),
        ("--rule constant_f --max-f 0.5 --implementation-age-cv 0", "at_max_f", "share"),
        ("--rule constant_f --min-f 0.5 --lookahead 1 --trigger 1", "rule", "set_by_min_f"),
        ("--rule constant_f --cap-f 0.5 --lookahead 1", "rule", "set_by_cap_f"),
    ],
)
def test_a_value_on_a_bound_is_not_past_it(run, flags, quantity, statistic):
    MODEL.write()
    write("sets.csv", "model,a,b,cv\nbevholt,4,0.0025,0.05\n")
    rows = run(f"hcr --simulations 100 --assessment-cv 0 {flags}").figures.rows
    assert {value for key, value in rows.items() if key[-2:] == (quantity, statistic)} == {0}


def test_an_own_rule_may_overflow_on_its_way_and_ask_for_one_catch(run):
    MODEL.write()
    result = icestools.hcr(
        "inputs.csv", noise=False, rule=lambda stock: stock.catch(stock.f_for(250.0)) + 1 / np.exp(10 * stock.ssb)
    )
    assert result.figures.array("catch", year=YEARS, statistic="mean") == pytest.approx(250)


@pytest.mark.parametrize("field", ["ssb", "last_quota", "numbers", "selection"])
def test_an_own_rule_may_change_its_arrays_in_place(run, field):
    def rule(stock):
        quota, values = 0.1 * stock.ssb, getattr(stock, field)
        values *= 0.01
        return quota

    def limited(n, f, last, turn):
        return max(0.1 * MODEL.ssb(n, 0), 0.9 * last)

    MODEL.write()
    assert_same(icestools.hcr(rule=rule, noise=False, max_decrease=10, trigger=100).figures, MODEL.run(limited))


@pytest.mark.parametrize(("trigger", "share"), [(1e6, 1), (1, 0)])
@pytest.mark.parametrize(
    "flags",
    [
        "--max-decrease 1 --limit-when always",
        "--rule constant_f",
        "--rule constant_catch --advice-interval 2",
        "--rule escapement --escapement 1e5",
    ],
)
def test_p_bpa_is_the_chance_of_an_estimate_below_the_trigger(run, flags, trigger, share):
    MODEL.write()
    outcome = run(f"hcr --no-noise --trajectories --trigger {trigger} {flags}")
    assert outcome.figures.array("rule", year=YEARS, statistic="p_bpa").tolist() == [share] * len(YEARS)
    labels = [line[-3:] for line in read(outcome.folder / "rule.csv").splitlines()[1:]]
    assert set(labels) - {"Dec"} <= {"Bpa" if share else " - "}
