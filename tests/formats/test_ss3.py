"""Report.sso, against the model that wrote it."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mutations import fuzz
from ss3_reports import FLEETS, report

import icestools
from icestools.assessment.morphs import Morphs, f_from_catch, merge
from icestools.core import limits
from icestools.core.aligned import Aligned
from icestools.core.history import from_assessment
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats.ss3 import read_report

PLAIN, _ = report()


@pytest.fixture
def read(tmp_path):
    def call(content):
        path, warnings = tmp_path / "Report.sso", []
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with collecting_warnings(warnings):
            return read_report(path).stock, warnings

    return call


@pytest.mark.parametrize(
    ("model", "warned"),
    [
        ({}, []),
        ({"month": 4}, []),
        ({"first_age": 1}, []),
        ({"sexes": (1, 2)}, ["two sexes are merged"]),
        ({"sexes": (1, 2), "month": 7}, ["two sexes are merged"]),
        ({"sexes": (1, 1, 1)}, ["3 morphs", "TIME_SERIES: the catch that N, F and M give by up to 1."]),
        ({"retained": 0.9}, ["10.0% of the dead catch"]),
        ({"eggs": 0.01}, ["in eggs"]),
        ({"eggs": 500}, ["do not use the total biomass"]),
    ],
)
def test_the_past_is_the_models_own(read, model, warned):
    text, truth = report(**model)
    stock, warnings = read(text)
    series = from_assessment(Aligned.to_assessment(stock, plus_group=True), None).series
    for key in ("ssb", "catch") if model.get("eggs", 1) > 1 else truth:
        assert series[key] == pytest.approx(truth[key], rel=2e-5)
    assert series["recruitment"].min() > 600
    assert len(warnings) == len(warned)
    assert all(words in warning for words, warning in zip(warned, warnings, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace("F_AT_AGE", "OTHER"),
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.replace("\n", " \r\n").encode("utf-16"),
    ],
    ids=["plain", "without F", "gzipped", "UTF-16"],
)
def test_f_and_maturity(read, content):
    stock, warnings = read(content)
    assert stock.tables[Role.F].values[2] == pytest.approx(1.2 * (FLEETS[1] + FLEETS[2]), rel=1e-4)
    assert stock.tables[Role.MATURITY].values[-1] == pytest.approx([0, 0.2, 0.7, 1, 1.002])
    assert not warnings


@pytest.mark.parametrize(
    ("old", "new", "missed"),
    [("Spawn_month: 1", "Spawn_month: 2", "SSB (SpawnBio)"), ("1 1 1 1 0.4 0.3 ", "1 1 1 1 0.4 0.6 ", "survivors")],
)
def test_a_report_that_misses_its_own_totals(read, old, new, missed):
    (warning,) = read(PLAIN.replace(old, new))[1]
    assert missed in warning


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("N_seasons: 1", "N_seasons 4", "4 seasons"),
        ("N_areas: 1", "N_areas: 2", "2 areas"),
        ("1 2003 TIME 1", "2 2003 TIME 1", "2 areas"),
        ("#V3.30.20.00", "#V3.24U", "version 3.24"),
        ("\n NUMBERS_AT_AGE", "\n OTHER", "the table NUMBERS_AT_AGE"),
        ("2001 1 B TIME 1000", "2001 1 B TIME -nan", "line 31: expected a number"),
        ("2004 1 B TIME", "2004 1 M TIME", "missing in 2004"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN.replace(old, new))


def test_gzip_is_limited_and_whole(read, monkeypatch):
    packed = gzip.compress(PLAIN.encode())
    with pytest.raises(InputError, match="cut short"):
        read(packed[:-50])
    monkeypatch.setattr(limits, "FILE_BYTES", len(PLAIN) - 1)
    with pytest.raises(InputError, match="when unpacked"):
        read(packed)


def test_two_sexes_by_hand():
    def both(female, male):
        return np.array([female, male], dtype=float).reshape(2, 1, 1)

    half = np.log(2)
    tables = {"n": both(100, 300), "m": both(0, half), "f": both(half, 0), "stock_weight": both(2, 1)}
    merged = merge(Morphs(**tables, fecundity=both(2, 0), catch_n=both(50, 0), catch_weight=both(3, 9)))
    found = [merged[role].item() for role in (Role.M, Role.F, Role.STOCK_WT, Role.MATURITY, Role.CATCH_WT)]
    assert found == pytest.approx([np.log(400 / 250), np.log(250 / 200), 1.25, 0.4, 3])


@given(f=st.floats(0, 5), m=st.floats(0.01, 2))
def test_f_is_recovered_from_its_catch(f, m):
    catch = 1000 * f / (f + m) * (1 - np.exp(-f - m))
    assert f_from_catch(np.array([catch]), np.array([1000.0]), np.array([m])) == pytest.approx([f], abs=1e-8)


def test_commands_and_python_take_a_report(run):
    Path("Report.sso.gz").write_bytes(gzip.compress(PLAIN.encode()))
    forecast = run("stf . --fbar 1-3")
    assert (forecast.status, "Warning" in forecast.stderr) == (0, False)
    assert "Report.sso.gz:harvest" in run("check Report.sso.gz").stdout
    assert icestools.read_stock(".").tables[Role.N].values[0, 0] == 1000
    assert "--fbar" in run("stf Report.sso.gz").stderr
    Path("Report.sso.gz").unlink()
    assert "figures agree" in run(f"rerun {forecast.folder.name}").stdout


def test_fuzz_report(run):
    Path("Report.sso").write_text(report(sexes=(1, 2))[0], encoding="utf-8")
    fuzz(run, "stf Report.sso --fbar 1-3 --multipliers 1", ["Report.sso"], rounds=40)
