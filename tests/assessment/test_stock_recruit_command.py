"""`icestools sr`, and the files of parameter sets."""

import numpy as np
import pytest

from icestools.errors import InputError
from icestools.formats.sr_sets import read_sets, write_sets
from icestools.formats.text.file import TextFile


def test_every_source_gives_the_same_fit(haddock, run):
    first = run("sr --seed 1 --bootstraps 50")
    for source in ("haddock.sum", first.folder.name, f"{first.folder.name}/stock_recruit.csv"):
        assert run(f"sr {source} --seed 1 --bootstraps 50").figures.rows == first.figures.rows
    for name in ("sr_sets.csv", "sr_fit.csv"):
        path = first.folder / name
        assert write_sets(read_sets(TextFile.read(path))) == path.read_text(encoding="utf-8")
    assert "parameter sets" in run(f"check {first.folder.name}/sr_sets.csv").stdout
    assert run(f"rerun {first.folder.name}").status == 0


def test_lag_removed_years_and_break(haddock, run):
    plain = run("sr --models geomean --bootstraps 0").figures
    done = run("sr --models geomean,segreg --bootstraps 0 --lag 1 --remove-years 1980 --break 150000")
    years = [int(year) for year in done.figures.labels("year") if year != "1980"]
    recruits = plain.array("recruitment", year=[year + 1 for year in years])
    assert done.figures.value("a", name="geomean") == pytest.approx(np.exp(np.log(recruits).mean()))
    assert done.figures.value("b", name="segreg") == 150000
    assert not (done.folder / "sr_sets.csv").exists()
    assert "expected year classes" in run("sr --remove-years 1880").stderr


@pytest.mark.parametrize("listed", ['"1970-1973,1980"', '["1970-1973", 1980]', "[[1970, 1973], 1980, 1972]"])
def test_ranges_of_removed_years(haddock, run, tmp_path, listed):
    command = "sr --models geomean --bootstraps 0"
    expected = run(f"{command} --remove-years 1970,1971,1972,1973,1980").figures.rows
    assert run(f"{command} --remove-years 1970-1973,1980").figures.rows == expected
    (tmp_path / "ranges.toml").write_text(f"[sr]\nremove_years = {listed}\n", encoding="utf-8")
    done = run(f"{command} --settings {(tmp_path / 'ranges.toml').as_posix()}")
    assert done.figures.rows == expected
    assert "Left out of the fit: 1970-1973, 1980" in done.stdout


def test_year_classes_cut_the_series(haddock, run):
    done = run("sr --models geomean --bootstraps 0 --year-classes 1980-1990 --remove-years 1970,1985")
    assert [int(year) for year in done.figures.labels("year")] == list(range(1980, 1991))
    recruits = done.figures.array("recruitment", year=[year for year in range(1980, 1991) if year != 1985])
    assert done.figures.value("a", name="geomean") == pytest.approx(np.exp(np.log(recruits).mean()))
    assert "year_classes: expected year classes of" in run("sr --year-classes 1980-2090").stderr
    assert "a range like" in run("sr --remove-years 1990-1980").stderr


def test_without_a_penalty_a_model_never_beats_one_that_contains_it(haddock, run):
    command = "sr --models geomean,segreg --bootstraps 100 --seed 1"
    assert run(command).figures.value("share", name="geomean") == 0
    assert run(f"{command} --weighting aicc").figures.value("share", name="geomean") > 0.5


def test_shares_agree_with_msy(use, run):
    use("assessed_cod")
    shares = run("sr --seed 1").figures.array("share", name=["ricker", "segreg", "bevholt"])
    assert shares == pytest.approx([0.2588, 0.2219, 0.5194], abs=0.06)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("rikcer,1,1,,0.3", "Did you mean ricker"),
        ("ricker,-1,1,,0.3", "above 0 under 'a'"),
        ("segreg,1,0,,0.3", "above 0 under 'b'"),
        ("shepherd,1,1,,0.3", "under 'c'"),
        ("ricker,1,1,2,0.3", "no 'c'"),
        ("ricker,1,1,,", "under 'cv'"),
    ],
)
def test_bad_sets_are_refused(tmp_path, row, message):
    path = tmp_path / "sets.csv"
    path.write_text(f"model,a,b,c,cv\n{row}\n", encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_sets(TextFile.read(path))
