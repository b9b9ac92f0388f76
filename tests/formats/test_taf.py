"""Finding the result in a TAF folder."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from mutations import fuzz
from ss3_reports import report
from support import DATA

from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats import stock_files

FORECAST = "--fbar 1-2 --pf 0 --pm 0 --multipliers 1"
RESULTS = {"natage": (1000, 500, 300), "fatage": (0.1, 0.2, 0.3)}
BIOLOGY = {
    "catage": (86, 82, 71),
    "wcatch": (1, 2, 3),
    "wstock": (1, 2, 3),
    "maturity": (0, 0.5, 1),
    "natmort": (0.2, 0.2, 0.2),
}


def write(name, content):
    path = Path("taf", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())


def write_tables(step, tables):
    for stem, row in tables.items():
        cells = ",".join(map(str, row))
        write(f"{step}/{stem}.csv", "Year,1,2,3+\n" + "".join(f"{year},{cells}\n" for year in range(2020, 2024)))


def located():
    warnings = []
    with collecting_warnings(warnings):
        return stock_files.locate(Path("taf")), warnings


@pytest.fixture(autouse=True)
def _in_scratch(run):
    write_tables("data", BIOLOGY)


def test_tables_come_from_output_and_data(run):
    write_tables("output", RESULTS)
    write_tables("report", RESULTS | {"natage": (1, 1, 1)})
    write("data/unused.csv", "not read")
    done = run(f"stf taf {FORECAST}")
    ssb = [value for key, value in done.figures.rows.items() if "ssb" in key and "2024" in key]
    by_hand = 1000 * np.exp(-0.3) * 2 * 0.5 + (500 * np.exp(-0.4) + 300 * np.exp(-0.5)) * 3
    assert ssb[0] == pytest.approx(by_hand)
    assert f"{Path('taf/output/natage.csv')} with fatage.csv, and not from {Path('taf/report')}" in done.stderr
    assert "unused" not in (done.folder / "stf.log").read_text(encoding="utf-8")
    shutil.rmtree("taf")
    assert "figures agree" in run(f"rerun {done.folder.name}").stdout


def test_the_folder_of_tables_can_be_named_or_be_the_current_one(run, monkeypatch):
    write_tables("output", RESULTS)
    assert "taken from" not in run(f"stf taf/output {FORECAST}").stderr
    monkeypatch.chdir("taf/output")
    assert Role.M in stock_files.read_stock(stock_files.locate(Path("index.txt"))).stock.tables


def test_missing_biology_is_named(run):
    write_tables("output", RESULTS)
    assert "found no" not in run("check taf").stderr
    Path("taf/data/natmort.csv").unlink()
    assert "found no natmort.csv" in run("check taf").stderr


def test_a_file_that_was_only_looked_at_stays_out_of_the_log(run):
    write("model/base/Report.sso", report()[0])
    write("data/broken.RData", (DATA / "sag/stock.rds").read_bytes()[:500])
    write("boot/data/last_year.rds", (DATA / "sag/stock.rds").read_bytes())
    path, (warning,) = located()
    assert path == Path("taf/model/base/Report.sso")
    assert "broken.RData could not be read" in warning
    done = run(f"stf taf {FORECAST}")
    assert (done.folder / "stf.log").read_text(encoding="utf-8").count("broken.RData") == 1
    shutil.rmtree("taf")
    assert "figures agree" in run(f"rerun {done.folder.name}").stdout


def test_two_results_are_listed():
    write("model/my stock.rds", (DATA / "sag/stock.rds").read_bytes())
    path, (warning,) = located()
    assert path == Path("taf/model/my stock.rds")
    assert f"taken from {path}." in warning
    write_tables("output", RESULTS)
    with pytest.raises(InputError, match="expected one assessment, found 2") as refusal:
        located()
    assert str(refusal.value).splitlines()[2:] == [
        f'  icestools check "{path}"',
        f"  icestools check {Path('taf/output')}",
    ]


def test_a_folder_without_a_result():
    with pytest.raises(InputError, match="TAF analysis"):
        located()


def test_fuzz_tables(run):
    write_tables("output", RESULTS)
    fuzz(run, f"stf taf {FORECAST}", list(Path("taf").rglob("*.csv")), rounds=15)
