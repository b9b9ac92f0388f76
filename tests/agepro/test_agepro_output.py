"""The files that an AGEPRO run leaves. Quoted lines and figures are those of AGEPRO 4.25."""

import shutil
import subprocess

import numpy as np
import pytest
from support import edit, read, write

REPORT_LINES = {
    "det_two_fleets": [
        "Number of Feasible Solutions:         20  of         20 Realizations",
        "Year  Type        Fleet-1    Fleet-2    ",
        "2033  Removals       1900       2300 ",
        "Spawning Stock Biomass  x       1000 MT",
        "2031       21.0253        2.4273",
        "2033     0.1626     0.1626     0.1636     0.1677     0.1903     0.2010     0.2153     0.2225     0.2225 ",
        "6+    2310.5000  2310.5000  2379.3000  2590.9000  2950.2000  3169.1000  3336.5000  3812.6000  3812.6000",
    ],
    "det_discards": [
        "Probability Spawning Stock Biomass Exceeds Threshold     14.400 (1000 MT)",
        "2034    0.900000",
        "Probability Threshold Exceeded at Least Once =     0.9000",
    ],
    "det_landings_quota": [
        "Percentile =    30.00 %",
        "Recruits                       8.8315     8.7283     8.6021     8.5112     8.4544     8.7082 ",
    ],
    "sto_pstar": ["Overfishing F =     0.2500   Target Year = 2033", "  PStar          TAC"],
    "sto_mixture": ["Year  Selection-1 Selection-2 Selection-3 ", "2036      1.0000     0.0000     0.0000 "],
}
# By extension: the number of lines, and the first values of the second line.
TRAJECTORIES = {
    "xx1": (100, [6.871070e06, 1.074923e07, 4.149428e06]),
    "xx2": (20, [6.915281e06, 7.946609e06]),
    "xx3": (20, [2.155463e04, 2.395001e04]),
    "xx4": (20, [3.133210e04, 3.465692e04]),
    "xx5": (20, [3.342507e04, 3.451375e04]),
    "xx6": (20, [4.334029e03, 8.123882e03]),
    "xx7": (20, [3.700001e03, 6.835929e03]),
    "xx8": (20, [6.340279e02, 1.287953e03]),
    "xx9": (20, [1.890512e-01, 3.510000e-01]),
    "xx10": (160, [2.824396e03, 3.737121e03]),
    "xxx1": (20, [0.152, 0.554]),
    "xxx2": (20, [0.327, 0.816]),
    "xxx4": (20, [0.368, 0.872, 1.44, 1.99, 2.48, 2.88, 0.435]),
    "xxx6": (20, [0.293, 0.224]),
    "xxx7": (20, [0, 0.212]),
    "xxx8": (20, [0.073, 0.26125]),
    "xxx9": (20, [0.7, 0.331]),
}


def set_options(options):
    write("case.inp", f"{read('case.inp').partition('[OPTIONS]')[0]}[OPTIONS]\n{options}\n")


def folder_of(case):
    return "agepro_projection" if case == "det_two_fleets" else f"agepro/{case}"


@pytest.mark.parametrize("case", REPORT_LINES)
def test_report_layout(use, run, case):
    use(folder_of(case))
    lines = read(run("mtp case.inp").folder / "case.out").splitlines()
    assert [line for line in REPORT_LINES[case] if line not in lines] == []


def test_trajectory_files(use, run):
    use("agepro_projection")
    folder = run("mtp case.inp").folder
    for extension, (count, second) in TRAJECTORIES.items():
        table = np.loadtxt(folder / f"case.{extension}")
        assert len(table) == count, extension
        assert table[1, : len(second)] == pytest.approx(second, rel=5e-6), extension
    assert read(folder / "case.xxx3") == read(folder / "case.xxx5") == ""
    assert read(folder / "case.xxx7").startswith(
        "0.000000E+00  2.120000E-01  6.010000E-01  9.050000E-01  9.970000E-01  1.000000E+00  \n"
    )


@pytest.mark.parametrize(("choice", "at_age", "files"), [(0, 0, 9), (1, 1, 10), (2, 0, 0), (3, 1, 0), (4, 1, 9)])
def test_output_choice(use, run, choice, at_age, files):
    use("agepro/det_f_only")
    set_options(f"{choice} 0 0")
    folder = run("mtp case.inp").folder
    assert len(list(folder.glob("case.xx*"))) == files
    assert ("Numbers at Age" in read(folder / "case.out")) == at_age


def test_percentiles_of_numbers_over_several_blocks(use, run):
    use("agepro/rec05")
    set_options("1 0 0")
    outcome = run("mtp case.inp --simulations 6000")
    years = outcome.figures.labels("year")
    numbers = np.sort(np.loadtxt(outcome.folder / "case.xx1").reshape(6000, len(years), -1), axis=0)
    found = outcome.figures.array("n", statistic="p05", year=years, age=outcome.figures.labels("age"))
    assert found == pytest.approx(numbers[299], rel=1e-6)


def test_process_error_files_can_be_fed_back(use, run):
    use("agepro/sto_errors_yearly")
    set_options("2 1 0")
    first = run("mtp case.inp --simulations 100")
    head, _, rest = read("case.inp").partition("[FISHERY]")
    write("case.inp", f"{head}[FISHERY]\n1 1\nout1/case.xxx8\n{rest[rest.index('[') :]}")
    assert run("mtp case.inp --simulations 100").figures.rows == pytest.approx(first.figures.rows, rel=1e-4, abs=1e-6)


def test_seed_simulations_workers_and_rerun(use, run):
    use("agepro/sto_mixture")
    one = run("mtp case.inp --simulations 5001 --seed 5 --workers 1")
    two = run("mtp case.inp --simulations 5001 --seed 5 --workers 2")
    assert "5001 simulations are rounded up to 5050" in one.stderr
    assert one.figures.rows == two.figures.rows != run("mtp case.inp --simulations 5001").figures.rows
    assert read(one.folder / "case.xx3") == read(two.folder / "case.xx3")
    assert run("rerun out1").figures.rows == one.figures.rows


def test_infeasible_realisations_are_warned_of(use, run):
    use("agepro/fix_quota_limits")
    assert "Infeasible realisations" in run("mtp case.inp").stderr


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_r_reads_the_export(use, run):
    title = "it's \\'), stop('run') # \u00f8"
    for case in ("det_two_fleets", "sto_pstar", "sto_rebuild", "det_discards"):
        use(folder_of(case))
        set_options("3 0 1")
        edit("case.inp", case, title)
        assert run("mtp case.inp --simulations 20").status == 0
    script = f"""
        x <- lapply(sprintf("out%d/case.rdat", 1:4), dget)
        stopifnot(
            utf8ToInt(x[[1]]$metadata$descr) == c({", ".join(str(ord(char)) for char in title)}),
            is.data.frame(x[[1]]$ssb), abs(x[[1]]$ssb["2031", "average"] - 21025.3) < 0.1,
            x[[1]]$harvestscenario["2033", "Fleet2"] == 2300, dim(x[[1]]$stock2035) == c(6, 9),
            dim(x[[2]]$pstar) == c(3, 2), x[[3]]$rebuild$frebuild > 0, x[[4]]$threshprob["2034", "fmort"] == 0.9
        )
    """
    write("read.R", script)
    done = subprocess.run(["Rscript", "--vanilla", "read.R"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
