"""From a stock's history to prediction inputs, against hand arithmetic."""

import math

import pytest
from support import edit, read, write

import icestools
from icestools.core.aligned import Aligned
from icestools.reference_points.pooling import PoolOptions, pools_from_history


def data_file(name, kind, rows, first_year=2001):
    last = first_year + len(rows) - 1
    table = "\n".join(" ".join(map(str, row)) for row in rows)
    write(name, f"Invented\n1 {kind}\n{first_year} {last}\n1 {len(rows[0])}\n1\n{table}\n")


@pytest.fixture
def prepared(run):
    """Inputs to age 3; N and F to age 2."""
    data_file("canum.dat", 2, [[10, 30, 10], [10, 10, 30]])
    data_file("weca.dat", 3, [[1, 2, 4], [3, 2, 6]])
    data_file("west.dat", 4, [[1, 2, 2], [1, 2, 2]])
    data_file("natmor.dat", 5, [[0.4, 0.2, 0.2], [0.2, 0.2, 0.2]])
    data_file("matprop.dat", 6, [[0, 1, 1], [0.5, 1, 1]])
    data_file("fprop.dat", 7, [[0.1] * 3, [0.3] * 3])
    data_file("mprop.dat", 8, [[0] * 3, [0] * 3])
    data_file("f.dat", 12, [[0.1, 0.3], [0.3, 0.5]])
    data_file("n.dat", 13, [[100, 50], [400, 80]])
    names = ["canum", "weca", "west", "natmor", "matprop", "fprop", "mprop", "f", "n"]
    write("index.txt", "Invented\n1\n" + "".join(f"{name}.dat\n" for name in names))
    return lambda more="", command="prepare": run(
        f"{command} --fbar 1-2 --selection-years 2 --weight-years 2 --biology-years 2 {more}"
    )


def column(outcome, name, year=2003):
    return outcome.figures.array(name, year=year, age=[1, 2]).tolist()


def test_means_plus_group_and_survivors(prepared):
    outcome = prepared()
    assert column(outcome, "land_wt") == pytest.approx([2, (2.5 + 5) / 2])
    assert column(outcome, "m") == pytest.approx([0.3, 0.2])
    assert column(outcome, "pf") == [0.3, 0.3]
    assert column(outcome, "sel_land") == pytest.approx([0.2, 0.4])
    assert column(outcome, "n") == pytest.approx([200, 400 * math.exp(-0.5) + 80 * math.exp(-0.7)])


def test_without_a_plus_group_older_ages_are_dropped(prepared):
    outcome = prepared("--no-plus-group")
    assert column(outcome, "land_wt") == [2, 2]
    assert column(outcome, "n")[1] == pytest.approx(400 * math.exp(-0.5))


def test_rescaling_gives_the_last_fbar(prepared):
    assert column(prepared("--rescale-f"), "sel_land") == pytest.approx([0.2 * 4 / 3, 0.4 * 4 / 3])


def test_f_is_split_before_it_is_averaged(prepared):
    data_file("lf.dat", 1, [[0.5, 1, 1], [0.1, 1, 0.5]])
    edit("index.txt", "f.dat\n", "f.dat\nlf.dat\n")
    outcome = prepared()
    assert column(outcome, "sel_land") == pytest.approx([(0.05 + 0.03) / 2, (0.3 + 0.5 * 25 / 40) / 2])
    assert column(outcome, "sel_disc") == pytest.approx([(0.05 + 0.27) / 2, 0.5 * 15 / 40 / 2])


@pytest.mark.parametrize("gap", ["-1", "0", "NA"])
def test_a_missing_weight_never_enters_a_mean(prepared, gap):
    edit("weca.dat", "1 2 4", f"{gap} 2 4")
    outcome = prepared()
    assert column(outcome, "land_wt")[0] == 3
    assert "weca.dat: the mean of 2001-2002 leaves out" in outcome.stderr


def test_files_are_aligned_by_their_own_years(prepared):
    data_file("natmor.dat", 5, [[9] * 3, [0.4, 0.2, 0.2], [0.2] * 3, [7] * 3], first_year=2000)
    assert column(prepared(), "m") == pytest.approx([0.3, 0.2])


def test_control_file_yields_to_settings_and_flags(prepared):
    write("control.txt", "Control\n4\n1 2\n11 22 33 44\n1\n0\n50\n0.5\n")
    edit("index.txt", "n.dat\n", "n.dat\ncontrol.txt\n")
    write("icestools.toml", "[inputs]\nrecruits = { 2004 = 5, 2005 = 6 }\n")
    figures = prepared("--recruits 2005=7", "stf").figures
    assert figures.array("recruitment", scenario="1", year=range(2003, 2007)).tolist() == [11, 5, 7, 44]
    assert figures.value("landings", scenario="1", year=2003) == pytest.approx(50, rel=1e-10)
    assert figures.value("fmult", scenario="1", year=2004) == 0.5


def test_an_index_without_n_and_f_says_how_to_supply_them(prepared):
    expected = column(prepared(), "n")
    edit("index.txt", "f.dat\nn.dat\n", "")
    assert "--n n.dat --f f.dat" in prepared().stderr
    write("natage.csv", "Year,1,2+\n2001,100,50\n2002,400,80\n")
    write("faytable.csv", '"","1","2"\n"2001",0.1,0.3\n"2002",0.3,0.5\n')
    assert column(prepared("--n natage.csv --f faytable.csv"), "n") == expected


def test_f_past_the_catches_is_the_interim_year(prepared):
    data_file("f.dat", 12, [[0.1, 0.3], [0.3, 0.5], [3, 3]])
    data_file("n.dat", 13, [[100, 50], [400, 80], [70, 90]])
    outcome = prepared()
    assert (column(outcome, "n"), column(outcome, "sel_land")) == ([70, 90], pytest.approx([0.2, 0.4]))
    assert "starts in 2003" in outcome.stderr


def test_percentages_are_refused(prepared):
    data_file("matprop.dat", 6, [[0, 100, 100]] * 2)
    outcome = prepared()
    assert (outcome.status, "matprop.dat" in outcome.stderr, "divide them by 100" in outcome.stderr) == (1, True, True)


def test_sen_file(run):
    entries = {"N": (100, 50), "sH": (0.1, 0.2), "sD": (0.1, 0), "sI": (0.05, 0), "WH": (1, 2), "WD": (0.5, 0)}
    entries |= {"WI": (0.2, 0), "WS": (1, 2), "M": (0.2, 0.2), "MT": (0, 1)}
    lines = [f"'{label}{age}',{v},0.1" for label, values in entries.items() for age, v in enumerate(values, 1)]
    lines += ["R00,70,0.5", "R01,80,0.5", "HF99,0.5,0", "HF00,1,0", "HF01,1,0", "K99,1,0", "K00,1,0", "K01,1,0"]
    write("stock.sen", "Invented\n1,2,1999,3\n1,1,1\n" + "\n".join(lines) + "\nName\n1\n1 2 1\n1\nx\n1 2\n1960 1998\n")
    assert "--pf" in run("stf stock.sen").stderr
    figures = run("stf stock.sen --pf 0 --pm 0").figures
    assert figures.array("f", scenario="1", year=[1999, 2000]) == pytest.approx([0.125, 0.225])
    assert figures.array("recruitment", scenario="1", year=[2000, 2001]).tolist() == [70, 80]


@pytest.mark.parametrize("writer", ["prepare", "stf"])
def test_stf_on_the_written_inputs_equals_stf_on_the_index(haddock, run, writer):
    flags = "--years 5 --interim catch=100000 --selection-years 5 --rescale-f"
    inputs = run(f"{writer} {flags}").folder
    assert run(f"stf {inputs.name}").figures.rows == run(f"stf {flags}").figures.rows


def test_python_api_writes_nothing_unless_asked(haddock):
    before = set(haddock.iterdir())
    frame = icestools.stf(haddock / "index.txt", multipliers=[0.2, 1], fbar=(2, 6)).to_frame()
    row = frame.query("scenario == '0.2' and name == 'Hcons' and year == 1999 and quantity == 'landings'")
    assert row.value.item() == pytest.approx(21044, rel=0.002)
    assert set(haddock.iterdir()) == before
    assert icestools.stf(haddock, out=haddock / "kept").run_id in read(haddock / "kept" / "forecast.txt")


def test_an_interim_year_that_a_flag_leaves_out_keeps_the_control_files_target(prepared):
    write("control.txt", "Control\n4\n1 2\n11 22 33 44\n1\n0\n50\n0.5\n")
    edit("index.txt", "n.dat\n", "n.dat\ncontrol.txt\n")
    figures = prepared("--interim 2004=fmult=0.7", "stf").figures
    assert figures.value("landings", scenario="1", year=2003) == pytest.approx(50, rel=1e-10)
    assert figures.value("fmult", scenario="1", year=2004) == 0.7


def test_a_history_needs_no_weight_at_an_age_that_is_never_fished(prepared):
    data_file("canum.dat", 2, [[0, 30, 10], [0, 10, 30]])
    data_file("weca.dat", 3, [["NA", 2, 2], ["NA", 2, 2]])
    data_file("f.dat", 12, [[0, 0.3], [0, 0.5]])
    assert column(prepared(), "land_wt") == [0, 2]
    aligned = Aligned.to_assessment(icestools.read_stock("index.txt"), plus_group=True)
    assert pools_from_history(aligned, range(2, 3), PoolOptions()).catch_weight.tolist() == [[0, 2], [0, 2]]
