"""The change in the advised catch, split among its causes."""

import json
import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import one_fleet, row, two_fleets
from matplotlib.figure import Figure
from support import DATA

import icestools
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.previous_views import previous_blocks
from icestools.core.discarding import Discarding
from icestools.core.targets import Target
from icestools.errors import InputError, collecting_warnings
from icestools.forecast.advice_change import FACTORS, AdviceBasis, shapley_values, split_change
from icestools.forecast.options import ForecastOptions
from icestools.forecast.revisions import fishery_at_age, warn_of_other_scale
from icestools.forecast.short_term import forecast
from icestools.forecast.totals import fishery_totals
from icestools.report.descriptions import RunData
from icestools.report.waterfall import draw_waterfall
from icestools.runs.plain import from_plain

PART = "advice_change_part"


def basis(inputs, f=0.3, interim=("fmult", 1)):
    """With the catch of an ordinary forecast."""
    target = Target(*interim)
    options = ForecastOptions(interim=target.text, multipliers=[1], extra_targets=[f"fbar={f}"])
    catch = fishery_totals(inputs, forecast(inputs, options).projection).catch[1, 1]
    return AdviceBasis(inputs=inputs, interim=[(target,)], target_f=f, catch=catch)


def with_fleet(**changes):
    return one_fleet(fleets=(replace(one_fleet().fleets[0], **changes),))


@pytest.mark.parametrize(
    ("factor", "inputs", "options"),
    [
        ("numbers", one_fleet(numbers=np.array([1000.0, 900.0])), {}),
        ("numbers", one_fleet(m=row(0.4, 0.3)), {}),
        ("recruitment", one_fleet(numbers=np.array([3000.0, 500.0])), {}),
        ("recruitment", one_fleet(first_year=2021, recruits={2022: 100.0}), {}),
        ("weights", with_fleet(landings_weight=row(1.5, 2.2)), {}),
        ("selection", with_fleet(landings_selection=row(0.1, 0.3)), {}),
        ("selection", one_fleet(discarding=Discarding(rate=0.2)), {}),
        (
            "selection",
            with_fleet(landings_selection=row(0.1, 0.2), discards_selection=row(0.1, 0), discards_weight=row(0.4, 0)),
            {},
        ),
        ("interim", with_fleet(landings_selection=row(0.5, 0.5)), {}),
        ("interim", one_fleet(), {"interim": ("catch", 700)}),
        ("target_f", one_fleet(), {"f": 0.1}),
        ("target_f", one_fleet(), {"f": 0}),
    ],
)
def test_a_factor_that_changes_alone_gets_the_whole_change(factor, inputs, options):
    before, now = basis(one_fleet()), basis(inputs, **options)
    assert abs(now.catch - before.catch) > 10
    expected = dict.fromkeys(FACTORS, 0) | {factor: now.catch - before.catch}
    assert split_change(before, now) == pytest.approx(expected, abs=1e-8)


def test_two_factors_by_hand():
    # 800 recruits of 1 kg, and 1500 exp(-0.4) survivors of 2 kg. Each factor is tried before and after the other.
    biomass = 800 + 2 * 1500 * math.exp(-0.4)
    low, high = (f / (f + 0.2) * (1 - math.exp(-f - 0.2)) for f in (0.3, 0.5))
    parts = split_change(basis(one_fleet()), basis(with_fleet(landings_weight=row(2, 4)), f=0.5))
    assert parts["weights"] == pytest.approx(biomass * (low + high) / 2)
    assert parts["target_f"] == pytest.approx(1.5 * biomass * (high - low))


def test_an_effect_that_needs_three_factors_is_shared_equally():
    outcomes = np.zeros((2, 2, 2, 2))
    outcomes[1, 1, 1] = 6
    assert shapley_values(outcomes) == pytest.approx([2, 2, 2, 0])


def test_parts_add_up_and_turn_their_signs_when_the_runs_are_swapped():
    a, b = two_fleets().fleets
    fleets = (replace(a, landings_selection=row(0.3, 0.2), discards_weight=row(0.7, 0)), b)
    inputs = replace(
        two_fleets(), first_year=2021, numbers=np.array([700.0, 900.0]), fleets=fleets, fbar_ages=range(2, 3)
    )
    before, now = basis(two_fleets()), basis(inputs, f=0.45, interim=("catch", 900))
    with collecting_warnings(warnings := []):
        parts = split_change(before, now)
    assert not warnings
    assert all(abs(part) > 0.1 for part in parts.values())
    assert sum(parts.values()) == pytest.approx(now.catch - before.catch)
    assert split_change(now, before) == pytest.approx({name: -part for name, part in parts.items()})


def test_a_median_and_a_limit_have_parts_of_their_own():
    before = basis(one_fleet())
    now = replace(before, is_simulated=True, unlimited_catch=before.catch + 7, catch=before.catch - 20)
    assert split_change(before, now) == pytest.approx(dict.fromkeys(FACTORS, 0) | {"simulation": 7, "limit": -27})


def test_a_mix_that_cannot_take_the_interim_catch_is_warned_of():
    large = basis(one_fleet(numbers=np.array([1000.0, 9000.0])), interim=("catch", 5000))
    with collecting_warnings(warnings := []):
        split_change(basis(one_fleet()), large)
    assert "in 16 of the 64 mixes" in warnings[0]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (basis(one_fleet(plus_group=False)), r"ages 1-2\+, like this one, found ages 1-2\."),
        (basis(two_fleets()), "fleets total, like this one, found A, B"),
        (replace(basis(one_fleet()), catch=5.0), "to give its catch of 5 t"),
    ],
)
def test_what_cannot_be_split_is_refused(other, message):
    with pytest.raises(InputError, match=message):
        split_change(other, basis(one_fleet()))


def test_fishery_at_age():
    at_age = fishery_at_age(two_fleets(), 2021, range(1, 3))
    assert at_age.selection == pytest.approx([1, 1])
    assert at_age.catch_weight == pytest.approx([(0.15 + 0.05 + 0.2) / 0.4, (0.75 + 0.2) / 0.4])


@pytest.mark.parametrize(("factor", "count"), [(1000, 1), (3, 0)])
def test_other_units_are_warned_of(factor, count):
    with collecting_warnings(warnings := []):
        warn_of_other_scale(one_fleet(), one_fleet(numbers=factor * one_fleet().numbers))
    assert len(warnings) == count


STF = "stf --fmsy 0.3 --btrigger 400000 --multipliers 1"


def advised(figures, year):
    return figures.value("catch", scenario="MSY approach", year=year)


def parts_of(figures, year):
    return {name: figures.value(PART, name=name, year=year) for name in figures.labels("name", quantity=PART)}


@pytest.fixture
def peel(use, run):
    """The forecast of the assessed cod without its last year, in the folder `old`."""
    use("assessed_cod")
    return run(f"{STF} --first-year 2020", out="old")


def test_a_stock_and_its_peel(peel, run):
    done = run(f"{STF} --previous old")
    figures, before = done.figures, peel.figures
    parts = parts_of(figures, 2022)
    assert list(parts) == list(FACTORS)
    assert sum(parts.values()) == pytest.approx(advised(figures, 2022) - advised(before, 2021))
    assert "Why the advised catch changed" in done.stdout
    assert "previous" not in done.stderr
    assert "setting advice" not in done.stdout
    assert "previous" not in (done.folder / "icestools.toml").read_text(encoding="utf-8")
    last_f = (peel.folder.parent / "f.txt").read_text(encoding="utf-8").strip().splitlines()[-1].split()
    assert figures.value("previous_f", year=2020) == before.value("f", scenario="1", year=2020)
    assert figures.value("current_f", year=2020) == pytest.approx(sum(map(float, last_f[2:6])) / 4)
    assert figures.value("previous_n", year=2021, age=3) == before.value("n", scenario="1", year=2021, age=3)
    shutil.rmtree("old")
    assert "The figures agree" in run(f"rerun {done.folder.name}").stdout


def test_a_run_in_a_subfolder_and_a_limit(peel, run, tmp_path):
    before = advised(peel.figures, 2021)
    (tmp_path / "advice").mkdir()
    shutil.move("old", "advice/stf")
    free = advised(run(STF).figures, 2022)
    done = run(f"{STF} --previous advice --tac 1000 --advice 1000 --max-increase 10 --limit-when always")
    parts = parts_of(done.figures, 2022)
    assert parts["limit"] == pytest.approx(1100 - free)
    assert sum(parts.values()) == pytest.approx(1100 - before)
    assert "setting advice, 1000 t" in done.stdout


def test_a_simulated_forecast_that_starts_earlier(peel, run):
    figures = run(f"{STF} --previous old --years 4 --resample-recruits --ssb-sd 0.2 --simulations 21 --seed 1").figures
    parts = parts_of(figures, 2023)
    assert list(parts) == [*FACTORS, "simulation"]
    assert sum(parts.values()) == pytest.approx(advised(figures, 2023) - advised(peel.figures, 2021))


@pytest.mark.parametrize(
    ("command_line", "message"),
    [
        (f"{STF} --previous old --name Plaice", "expected a forecast of 'Plaice' as previous"),
        (f"{STF} --previous old --first-year 2019", "found advice for 2021"),
        ("stf --previous old", "this forecast has none"),
        (f"{STF} --previous {(DATA / 'stored/0.3.0/stf_stock').as_posix()!r}", "found one without"),
        (f"{STF} --previous {(DATA / 'stored/0.3.0/sam').as_posix()!r}", "found a run of sam"),
        (f"{STF} --previous index.txt", "found a file"),
    ],
)
def test_a_run_that_does_not_serve_is_refused(peel, run, command_line, message):
    done = run(command_line)
    assert done.status and message in done.stderr
    assert not done.folder.exists()


def test_a_previous_run_that_is_damaged_or_did_not_converge(peel, run):
    path = peel.folder / "run.json"
    stored = json.loads(path.read_text(encoding="utf-8"))
    path.write_text(json.dumps(stored | {"warnings": ["The fit did not converge."]}), encoding="utf-8")
    assert "old rests on a fit that did not converge" in run(f"{STF} --previous old").stderr
    stored["about"]["inputs"]["stock_wt"] = [1.0]
    path.write_text(json.dumps(stored), encoding="utf-8")
    assert "found a damaged one" in run(f"{STF} --previous old").stderr


def test_a_result_as_previous_in_python(haddock):
    before = icestools.stf(haddock / "index.txt", multipliers=[1], name="Haddock 1997")
    now = icestools.stf(haddock / "index.txt", multipliers=[1], name="haddock, 1998", fmsy=0.35, previous=before)
    change = now.advice.catch.iloc[0] - before.advice.catch.iloc[0]
    assert now.advice_change.tonnes.to_dict() == pytest.approx(
        dict.fromkeys(FACTORS, 0) | {"target_f": change}, abs=1e-6
    )
    assert now.advice_change.percent.sum() == pytest.approx(100 * change / before.advice.catch.iloc[0])
    assert now.revisions.loc[("recruitment", 1999)].tolist() == [26770000, 26770000]
    assert now.revisions_by_age.loc[1, "current_n"] == 1861600
    assert before.advice_change.empty and before.revisions.empty and before.revisions_by_age.empty


def test_the_waterfall_leads_from_one_advice_to_the_other(peel):
    result = icestools.stf("index.txt", fmsy=0.3, btrigger=400000, multipliers=[1], previous="old")
    data = RunData(result.figures, from_plain(StfDescription, result.about))
    blocks = {block.key: block for block in previous_blocks(data)}
    assert list(blocks) == [
        "advice_change",
        "advice_waterfall",
        "previous_assessment",
        "previous_assumptions",
        "previous_at_age",
    ]
    (waterfall,) = blocks["advice_waterfall"].panels[0].marks
    axes = Figure().subplots()
    draw_waterfall(axes, waterfall)
    first, *_, last_step, last = axes.patches
    assert 1000 * first.get_width() == pytest.approx(advised(peel.figures, 2021))
    assert 1000 * last.get_width() == pytest.approx(advised(result.figures, 2022))
    assert last_step.get_x() + last_step.get_width() == pytest.approx(last.get_width())
