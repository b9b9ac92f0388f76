"""`hcr` with an assessment in the loop, as users run it. No other program gives these figures, so they are proved."""

import re
import shlex
from dataclasses import replace

import numpy as np
import pytest
from support import DATASETS

import icestools
from icestools.core.stock import AgeTable, FleetHistory, Role, Stock, Survey
from icestools.errors import InputError
from icestools.formats import lowestoft
from icestools.formats.stock_writer import write_stock
from icestools.formats.text.file import TextFile

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

YEARS, AGES, M = range(2001, 2021), range(1, 9), 0.2
# Ages 1 and 2 are neither fished nor mature to speak of, so the year classes that XSA cannot know change no quota.
SELECTION = np.array([1e-5, 1e-5, 0.5, 1, 1, 1, 1, 1])
MATURITY = np.array([0, 0, 0.5, 1, 1, 1, 1, 1])
WEIGHT = np.array([0.1, 0.4, 1, 2, 3, 4, 5, 6])
RULE = "--fmsy 0.3 --btrigger 150000 --blim 60000 --recruitment mean --start-sd 0 --years 7 --seed 1"
KEYWORDS = {"fmsy": 0.3, "btrigger": 150000, "recruitment": "mean", "years": 6, "seed": 1, "simulations": 4}


def exact_stock():
    """Its catches and its survey have no error."""
    recruits = 1e5 * np.exp(0.4 * np.random.default_rng(1).standard_normal(len(YEARS)))
    f = np.outer(0.5 + 0.1 * np.sin(np.arange(len(YEARS))), SELECTION)
    n = np.outer(np.ones(len(YEARS)), 1e5 * np.exp(-0.5 * np.arange(len(AGES))))
    for year in range(1, len(YEARS)):
        alive = n[year - 1] * np.exp(-f[year - 1] - M)
        n[year] = [recruits[year], *alive[:-2], alive[-2:].sum()]
    values = {Role.CATCH_N: n * f / (f + M) * (1 - np.exp(-f - M)), Role.CATCH_WT: WEIGHT, Role.STOCK_WT: WEIGHT}
    values |= {Role.M: M, Role.MATURITY: MATURITY, Role.PF: 0, Role.PM: 0}
    tables = {role: AgeTable("", YEARS, AGES, np.ones_like(n) * each) for role, each in values.items()}
    survey = Survey("Exact", AgeTable("", YEARS, AGES[:-1], n[:, :-1] / 1000), np.ones(len(YEARS)), 0.0, 0.0)
    return Stock("Exact", "", tables=tables, surveys=(survey,))


@pytest.fixture(scope="module")
def exact(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exact")
    for name, text in write_stock(exact_stock(), "test").items():
        (folder / name).write_text(text, encoding="utf-8")
    icestools.xsa(folder, fbar=[4, 6], qage=4, exact=True, fse=100, shk_ages=2, uncertainty=False, out=folder / "xsa")
    return folder / "xsa"


@pytest.fixture(scope="module")
def cod(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cod") / "xsa"
    icestools.xsa(DATASETS / "simulated_cod", fse=0.8, tsrange=15, out=folder)
    return folder


@pytest.fixture
def hcr(run, exact):
    return lambda flags: run(f"hcr {exact.as_posix()} {RULE} {flags}")


def at_fixed_f(data):
    """The numbers that give the catches if Fbar is always 0.5."""
    catch, m = data.catch_n, data.m
    f = np.ones_like(catch) * 0.5 * SELECTION[:, None]
    n = np.full((len(catch) + 1, *catch.shape[1:]), np.nan)
    n[:-1] = catch * (f + m) / f / (1 - np.exp(-f - m))
    n[-1, 1:] = (n[-2] * np.exp(-f[-1] - m[-1]))[:-1]
    return n, f


def table(path):
    return lowestoft.read_data(TextFile.read(path)).table


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--interim catch=60000 --max-increase 10 --max-decrease 10 --tac 60000 --limit-when always",
        "--advice-interval 2 --first-quota 30000 --interim fbar=0.4",
        "--banking 10 --trigger 50000",
    ],
)
def test_exact_data_give_the_shortcut_without_error(hcr, flags):
    refitted = hcr(f"--simulations 5 --assessment xsa {flags}")
    shortcut = hcr(f"--simulations 5 --assessment-cv 0 {flags}").figures
    for quantity in ("quota", "ssb", "f"):
        labels = {"year": range(2022, 2028), "statistic": ("mean", "p50", "p95")}
        assert refitted.figures.array(quantity, **labels) == pytest.approx(shortcut.array(quantity, **labels), rel=1e-3)
    assert shortcut.value("ssb", year=2027, statistic="sd") > 1000
    assert abs(refitted.figures.value("assessment_bias")) < 1e-3
    assert refitted.figures.value("assessment_cv") < 1e-3
    assert not re.search("failed|quota in force was", refitted.stderr)
    assert not shortcut.has("assessment_bias")


def test_several_fleets_with_discards_give_the_shortcut_too(run, tmp_path):
    stock = exact_stock()
    tables = dict(stock.tables)
    catch, weight = tables.pop(Role.CATCH_N), tables.pop(Role.CATCH_WT)

    def times(table, factor):
        return table.holding(factor * table.values)

    trawl = FleetHistory("Trawl", times(catch, 0.7), times(catch, 0.5), weight, times(catch, 0.2), times(weight, 0.5))
    nets = FleetHistory("Nets", times(catch, 0.3), times(catch, 0.3), times(weight, 1.5))
    for name, text in write_stock(replace(stock, tables=tables, fleets=(trawl, nets)), "test").items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    run("xsa index.txt --fbar 4-6 --qage 4 --exact --fse 100 --shk-ages 2 --no-uncertainty --retro 0", out="xsa")
    start = f"hcr xsa {RULE} --years 4 --simulations 2 --interim landings=50000"
    refitted, shortcut = (
        run(f"{start} {flag}").figures.array("quota", statistic="mean", year=range(2022, 2025))
        for flag in ("--assessment xsa", "--assessment-cv 0")
    )
    assert refitted == pytest.approx(shortcut, rel=1e-3)


def test_the_written_data_give_the_estimates_of_the_loop_through_xsa(run, cod):
    flags = "--fmsy 0.3 --btrigger 250000 --years 6 --simulations 3 --seed 1 --weight-cv 0.1 --catch-error-cv 0.1"
    folder = run(f"hcr {cod.as_posix()} {flags} --assessment xsa --write-data 2025 --write-simulation 2").folder
    figures = run(f"xsa {folder.as_posix()}/assessment_data").figures
    for quantity, last_year in (("n", 2025), ("f", 2024)):
        used = table(folder / "assessment_data" / f"loop_{quantity}.txt")
        assert used.years == range(1985, last_year + 1)
        found = figures.array(quantity, year=used.years, age=used.ages)
        assert found == pytest.approx(used.values, rel=1e-4, nan_ok=True)


def test_the_written_data_give_the_estimates_of_the_loop_through_sam(run, use):
    use("sam_roundfish")
    flags = "--fmsy 0.3 --btrigger 500000 --recruitment mean --years 4 --simulations 1 --seed 1 --weight-cv 0.1"
    folder = run(f"hcr . {flags} --assessment sam --write-data 2028").folder
    figures = run(f"sam {folder.as_posix()}/assessment_data").figures
    for quantity, last_year in (("n", 2028), ("f", 2027)):
        used = table(folder / "assessment_data" / f"loop_{quantity}.txt")
        assert used.years[-1] == last_year
        assert figures.array(quantity, year=used.years, age=used.ages) == pytest.approx(used.values, rel=1e-3)


def test_the_written_data_are_those_of_that_simulation_in_the_evaluation(exact, tmp_path):
    seen = []

    def spy(data):
        if data.years.stop == 2023:
            seen.append(data.catch_n)
        return at_fixed_f(data)

    keywords = KEYWORDS | {"simulations": 130, "years": 4, "write_data": 2023, "write_simulation": 128}
    icestools.hcr(exact, assessment=spy, workers=1, out=tmp_path / "out", **keywords)
    evaluated = np.concatenate(seen[1:], axis=-1)
    assert evaluated.shape[-1] == 130
    assert table(tmp_path / "out/assessment_data/canum.txt").values == pytest.approx(evaluated[..., 127])


def test_an_unreported_catch_makes_xsa_underestimate_the_stock(hcr, exact, tmp_path):
    # A VPA counts the fish from their catches, so in the long run it finds only the reported share: 1 / 1.3.
    settings = (exact / "icestools.toml").read_text(encoding="utf-8")
    model = '\n[[hcr.operating_model]]\nname = "black"\nunreported_catch = 0.3\n'
    (tmp_path / "models.toml").write_text(settings + model, encoding="utf-8")
    done = hcr("--simulations 1 --assessment xsa --settings models.toml --years 20")
    assert "Operating model 'base': Error that emerged" in done.stdout
    figures = done.figures
    assert abs(figures.value("om_assessment_bias", area="base")) < 1e-3
    assert figures.value("om_assessment_bias", area="black") < -0.05
    assert figures.value("om_assessment_bias", area="black", year=2039) == pytest.approx(1 / 1.3 - 1, abs=0.03)


def test_the_first_quota_is_the_catch_that_stf_gives(run, cod):
    practice = f"{cod.as_posix()} --selection-years 5 --rescale-f --weight-years 2 --recruit-years 2005-2018"
    catch = run(f"stf {practice} --option fbar=0.3").figures.value("catch", scenario="fbar=0.3", year=2022)
    figures = run(f"hcr {practice} --assessment xsa --rule constant_f -f 0.3 --years 2 --simulations 2").figures
    assert figures.value("quota", statistic="mean", year=2022) == pytest.approx(catch, rel=1e-6)


def test_a_later_quota_is_the_catch_that_xsa_and_stf_give_on_the_written_data(run, cod):
    practice = "--selection-years 5 --weight-years 2"
    rule = "--rule constant_f -f 0.3 --years 6 --simulations 1 --seed 1 --weight-cv 0.1"
    done = run(f"hcr {cod.as_posix()} {practice} {rule} --assessment xsa --write-data 2025")
    in_force, advised = done.figures.array("quota", statistic="mean", year=[2025, 2026])
    run(f"xsa {done.folder.as_posix()}/assessment_data --retro 0", out="by_hand")
    figures = run(f"stf by_hand {practice} --interim catch={in_force} --option fbar=0.3").figures
    assert figures.value("catch", scenario="fbar=0.3", year=2026) == pytest.approx(advised, rel=1e-3)


def test_one_wild_estimate_is_warned_of_and_does_not_set_the_error(exact):
    def once_wild(data):
        n, f = at_fixed_f(data)
        if data.years.stop == 2024:
            n[..., 0] /= 10_000
        return n, f

    keywords = KEYWORDS | {"rule": "constant_catch", "catch": 75000, "simulations": 100, "start_sd": 0, "years": 5}
    sound, wild = (icestools.hcr(exact, assessment=each, **keywords) for each in (at_fixed_f, once_wild))
    # One of 400 errors at a bound of ln 3 or more adds at least 0.003 to the variance; at ln 10000 it would add 0.2.
    added = wild.figures.value("assessment_cv") ** 2 - sound.figures.value("assessment_cv") ** 2
    assert 0.002 < added < 0.01
    assert wild.figures.value("assessment_cv", year=2024) > 0.9
    assert "In 1 of the assessments, the estimate was off" in " ".join(wild.warnings)
    assert "was off" not in " ".join(sound.warnings)


def test_a_fit_without_the_recruits_of_the_mean_has_failed(exact):
    def recent_only(data):
        n, f = at_fixed_f(data)
        n[:-3] = np.nan
        return n, f

    with pytest.raises(InputError, match="recruits of recruit_years"):
        icestools.hcr(exact, assessment=recent_only, recruit_years=[2001, 2010], **KEYWORDS)


def test_the_printed_error_can_be_given_to_the_shortcut(run, cod):
    start = f"hcr {cod.as_posix()} --fmsy 0.3 --btrigger 250000 --years 5 --simulations 10 --seed 1"
    done = run(f"{start} --assessment xsa")
    flags = re.search(r"Error that emerged: (.*)", done.stdout)[1]
    rows = [done.figures.value(f"assessment_{name}") for name in ("bias", "cv", "rho")]
    assert [float(word) for word in shlex.split(flags)[1::2]] == pytest.approx(rows, abs=5e-4)
    pasted = run(f"{start} {flags}")
    assert f"log s.d. {round(rows[1], 3):g}" in " ".join(pasted.stdout.split())


def test_fits_are_made_only_for_advice_and_have_the_data_of_every_year(exact):
    years = []

    def spy(data):
        years.append((data.years, data.surveys[0].years))
        return at_fixed_f(data)

    result = icestools.hcr(exact, assessment=spy, advice_interval=2, workers=1, **KEYWORDS)
    assert years == [(range(2001, stop),) * 2 for stop in (2021, 2023, 2025)]
    assert list(result.assessment.loc[""].index) == [2021, 2023, 2025]


def failing(how):
    """In 2023, in the simulation with the highest last catch of the youngest age."""
    highest = {}

    def assessment(data):
        n, f = at_fixed_f(data)
        year, youngest = data.years.stop, data.catch_n[-1, 0]
        is_hit = (year == 2023) & (youngest == highest.setdefault(year, youngest.max()))
        if how == "exception" and is_hit.any():
            raise ZeroDivisionError
        if how in ("nan", "negative"):
            n[-1, 3, is_hit] = np.nan if how == "nan" else -1
        return n, f, is_hit & (how == "flag")

    return assessment


@pytest.mark.parametrize("how", ["flag", "nan", "negative", "exception"])
def test_a_failed_fit_is_counted_and_warned_of(exact, how):
    result = icestools.hcr(exact, assessment=failing(how), workers=1, **KEYWORDS)
    assert list(result.assessment["failed_fits"]) == [0, 0, 1, 0, 0]
    assert result.figures.value("failed_fits", statistic="share") == 1 / 20
    warnings = " ".join(result.warnings)
    assert "failed in 5.0% of the assessments" in warnings
    assert ("raised ZeroDivisionError" in warnings) == (how == "exception")
    assert np.isfinite(result.quota.to_numpy()).all()


def only_at_first(data):
    return *at_fixed_f(data), np.full(data.catch_n.shape[-1], data.years.stop > 2021)


def test_after_a_failed_fit_the_rule_sees_the_last_forecast_carried_on(exact):
    stocks = []

    def rule(stock):
        stocks.append(stock)
        return 20000 + 1000 * len(stocks)

    icestools.hcr(exact, assessment=only_at_first, rule=rule, workers=1, **KEYWORDS)
    first, second = stocks[:2]
    assert second.current_numbers == pytest.approx(first.numbers)
    z = second.current_f + M
    assert WEIGHT @ (first.numbers * second.current_f / z * (1 - np.exp(-z))) == pytest.approx(21000)


@pytest.mark.parametrize(("failed_fit", "quotas"), [("hold", 1), ("carry", 5)])
def test_a_failed_fit_may_hold_the_quota(exact, failed_fit, quotas):
    result = icestools.hcr(exact, assessment=only_at_first, failed_fit=failed_fit, **KEYWORDS)
    assert result.quota["mean"].nunique() == quotas


def test_a_quota_beyond_the_estimated_stock_is_counted(hcr):
    done = hcr("--simulations 2 --assessment xsa --first-quota 400000 --years 4")
    assert list(done.figures.array("interim_capped", statistic="count", year=[2021, 2022, 2023])) == [0, 2, 0]
    assert "more than the estimated stock could yield in 33.3%" in done.stderr


def test_the_status_quo_overlooks_a_cut_of_the_quota(hcr):
    quotas = [
        hcr(f"--simulations 1 --assessment xsa --years 3 --first-quota 0 {flag}").figures.value(
            "quota", year=2023, statistic="mean"
        )
        for flag in ("", "--forecast-interim status_quo")
    ]
    assert quotas[1] < 0.8 * quotas[0]


def test_poor_recruitment_is_judged_by_the_estimates_and_not_by_their_mean(exact):
    def poor_lately(data):
        n, f = at_fixed_f(data)
        n[-2, 0] = 10
        return n, f

    keywords = KEYWORDS | {"low_recruits": 1000, "low_years": 1}
    for assessment, share in ((poor_lately, 1), (at_fixed_f, 0)):
        assert icestools.hcr(exact, assessment=assessment, **keywords).set_by["poor_recruitment"].iloc[0] == share


def test_a_function_gives_the_same_figures_on_workers_and_cannot_be_rerun(exact, run, tmp_path):
    keywords = KEYWORDS | {"simulations": 130, "years": 3}
    here = icestools.hcr(exact, assessment=at_fixed_f, workers=1, out=tmp_path / "first", **keywords)
    assert icestools.hcr(exact, assessment=at_fixed_f, workers=2, **keywords).ssb.equals(here.ssb)
    assert "needs the function itself" in run("rerun first/hcr.log").stderr


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda data: None, "found NoneType"),
        (lambda data: (data.catch_n, data.catch_n), r"shapes \(21, 8, 1\).*found \(20, 8, 1\)"),
        (lambda data: at_fixed_f(data) if data.years.stop < 2023 else "n", "in 2023: expected"),
        (lambda data: (*at_fixed_f(data), [True]), "to fit the input's own data"),
    ],
)
def test_what_a_function_returns_is_checked(exact, function, message):
    with pytest.raises(InputError, match=message):
        icestools.hcr(exact, assessment=function, **KEYWORDS)


def test_an_exception_on_the_real_data_reaches_the_author(exact):
    with pytest.raises(ZeroDivisionError):
        icestools.hcr(exact, assessment=lambda data: 1 / 0, **KEYWORDS)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--first-year 2020", "first_year: expected 2021"),
        ("--no-plus-group", "plus_group"),
        ("--write-data 2027", "expected a year with an assessment (2021-2026)"),
        ("--write-data 2022 --advice-interval 3", "(2021, 2024)"),
        ("--write-data 2022 --write-simulation 3", "expected 1 to 2"),
    ],
)
def test_what_the_loop_cannot_do_is_refused(hcr, flags, message):
    done = hcr(f"--assessment xsa --simulations 2 {flags}")
    assert done.status != 0
    assert message in done.stderr


def test_an_input_without_data_is_refused(run, exact):
    inputs = run(f"stf {exact.as_posix()}").folder / "inputs.csv"
    assert "found prediction inputs" in run(f"hcr {inputs.as_posix()} {RULE} --assessment xsa").stderr
    assert "found a Prost deck" in run(f"hcr {(DATASETS / 'prost_rule').as_posix()} --assessment sam").stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--assessment xsa --assessment-cv 0.3 --forecast-biology true", "--assessment-cv, --forecast-biology had no"),
        ("--failed-fit hold --write-data 2022", "--failed-fit, --write-data had no effect"),
        ("--assessment xsa --mohn-rho 0.2", "Only the true stock starts from the numbers corrected by mohn_rho"),
    ],
)
def test_a_setting_that_the_manager_does_not_use_is_warned_of(hcr, flags, message):
    assert message in hcr(f"--simulations 1 --years 3 {flags}").stderr


def test_a_sound_run_gives_no_warning(hcr):
    assert "Warning" not in hcr("--assessment xsa --simulations 2").stderr


def test_the_first_quota_is_free_of_the_limits_and_binds_the_next(hcr):
    flags = "--simulations 3 --tac 60000 --first-quota 10000 --max-increase 10 --max-decrease 10 --limit-when always"
    figures = hcr(f"{flags} --advice-interval 2").figures
    quotas = figures.array("quota", statistic="mean", year=range(2022, 2027))
    assert quotas == pytest.approx([10000, 10000, 11000, 11000, 12100])
    assert figures.value("catch", statistic="mean", year=2022) == pytest.approx(10000)
    assert figures.value("rule", statistic="p_dec", year=2022) == 0
