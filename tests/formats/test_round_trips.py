"""What a writer writes, its reader reads back exactly."""

from dataclasses import astuple
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import numpy as np
from formats.samples import parse, text_file
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_equal

from icestools.core.prediction import Fleet
from icestools.core.stock import AgeTable, Summary, SummaryColumn, Survey
from icestools.formats import aberdeen, index, lowestoft, prediction_csv, standard_results, tuning
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile

TITLES = st.sampled_from(["Cod", "2019 run 3", "SSB, rec", "Tørsk: 4, 7d"])
SIZES = st.integers(1, 4)
SEEDS = st.integers(0, 10**6).map(np.random.default_rng)


def cells(rng, *shape):
    values = rng.random(shape) * 10.0 ** rng.integers(-8, 9, shape)
    return np.where(rng.random(shape) < 0.1, np.nan, values)


def table(rng, years, ages, layout=1, source="x.dat"):
    width = 1 if layout == 5 else ages
    values = cells(rng, years if layout in (1, 5) else 1, 1 if layout == 3 else width)
    labels = range(1998, 1998 + years), None if layout == 5 else range(ages)
    return AgeTable(source, *labels, np.broadcast_to(values, (years, width)), layout in (2, 3), layout == 3)


def read_back(reader, text, kind):
    assert kind_of(text_file(text)) is kind
    found, warnings = parse(reader, text)
    assert not warnings
    return found


@given(SEEDS, TITLES, SIZES, SIZES, st.sampled_from([1, 2, 3, 5]))
def test_data_files(rng, title, years, ages, layout):
    written = table(rng, years, ages, layout)
    found = read_back(lowestoft.read_data, lowestoft.write_data(title, 4, written), Kind.DATA)
    assert_equal(astuple(found), (title, 4, layout, astuple(written)))


@given(SEEDS, TITLES, SIZES, SIZES, st.integers(1, 3))
def test_fleet_files(rng, name, years, ages, blocks):
    written = lowestoft.FleetFile("Cod", 2, name, *(table(rng, years, ages) for _ in range(blocks)))
    assert_equal(astuple(read_back(lowestoft.read_fleet, lowestoft.write_fleet(written), Kind.FLEET)), astuple(written))


@given(SEEDS, st.lists(st.tuples(TITLES, SIZES, SIZES, st.sampled_from([1, 5])), min_size=1, max_size=3))
def test_tuning_files(rng, fleets):
    written = [
        Survey(name, table(rng, years, ages, layout, f"x.dat:{number}"), cells(rng, years), 0.25, 0.5)
        for number, (name, years, ages, layout) in enumerate(fleets, 1)
    ]
    found = read_back(tuning.read_tuning, tuning.write_tuning("Cod", written), Kind.TUNING)
    assert_equal([astuple(survey) for survey in found], [astuple(survey) for survey in written])


@given(TITLES, st.lists(st.sampled_from([None, "a.dat", "2019 catch.dat", "å.txt"]), min_size=1))
def test_index_files(title, names):
    with TemporaryDirectory() as folder:
        for name in filter(None, names):
            Path(folder, name).touch()
        found = index.read_index(TextFile(Path(folder, "index.txt"), index.write_index(title, names)))
    assert (found.title, [path.name for path in found.paths]) == (title, list(filter(None, names)))


@given(SEEDS, TITLES, SIZES)
def test_summary_files(rng, title, years):
    columns = {key: SummaryColumn(key, cells(rng, years), 1000.0) for key in aberdeen.SCALED}
    columns |= {key: SummaryColumn(key, cells(rng, years), 1.0, range(2, 5)) for key in aberdeen.MEAN_F}
    written = Summary("x.dat", title, range(1998, 1998 + years), 1, columns)
    found = read_back(aberdeen.read_summary, aberdeen.write_summary(written), Kind.SUMMARY)
    assert_equal(astuple(found), astuple(written))


@given(SEEDS, st.lists(TITLES, min_size=1, max_size=3), SIZES, SIZES)
def test_standard_results(rng, names, years, scenarios):
    def blocks():
        return tuple(standard_results.FleetBlock(n, 0.5, 0.1, range(2, 5), *cells(rng, 3, scenarios)) for n in names)

    if years == 1:
        written = standard_results.PerRecruitFile("Cod", blocks(), *cells(rng, 2, scenarios))
        text = standard_results.write_per_recruit(written)
    else:
        by_year = tuple(blocks() for _ in range(years - 1))
        written = standard_results.ForecastFile("Cod", range(1998, 1998 + years), by_year, cells(rng, years, scenarios))
        text = standard_results.write_forecast(written)
    assert_equal(astuple(read_back(standard_results.read_standard, text, Kind.STANDARD_RESULTS)), astuple(written))


@given(SEEDS, SIZES, st.integers(2, 5), st.sampled_from([["Trawl"], ["Gill net", "B, 2"]]))
def test_prediction_inputs(rng, years, count, names):
    ages, biology = range(1, count + 1), tuple(rng.random((5, years, count)))
    fleets = tuple(Fleet(name, *rng.random((4, years, count)), ages) for name in names)
    inputs = SimpleNamespace(
        **dict(zip(("m", "maturity", "pf", "pm", "stock_weight"), biology, strict=True)),
        numbers=1 + cells(rng, count) % 100,
        first_year=1998,
        ages=ages,
        fleets=fleets,
        has_named_fleets=True,
    )
    found = read_back(prediction_csv.read_inputs, prediction_csv.write_inputs(inputs), Kind.INPUTS)
    expected = prediction_csv.InputsFile(1998 if years > 1 else None, ages, inputs.numbers, biology, fleets)
    assert_equal(astuple(found), astuple(expected))
