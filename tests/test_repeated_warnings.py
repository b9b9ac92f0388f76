"""A fault that recurs is one warning, and what a deck holds in surplus or in other units is warned of."""

from pathlib import Path

import pytest
from support import edit, read, write

from icestools.errors import collecting_warnings, warn
from icestools.formats.text.file import Line

END = "[OPTIONS]"
CURVE = "5\n1\n1\n1\n1\n1\n1\n11000  4.5  0\n"
F_YEARS = "0  0  0  0  0  0\n0.34"


def warnings_of(outcome):
    assert outcome.status == 0, outcome.stderr
    return [line for line in outcome.stderr.splitlines() if line.startswith("Warning")]


def test_lines_with_the_same_fault_join_the_first():
    found = []
    with collecting_warnings(found):
        Line(Path("a"), 3, "").warn("the sum is 0.9.")
        warn("Another matter.")
        for file, line, total in (("a", 3, 0.9), ("a", 5, 1.25), ("b", 6, 0.9), ("a", 7, 0.9)):
            Line(Path(file), line, "").warn(f"the sum is {total}.")
    assert found == [
        "a, line 3: the sum is 0.9. Likewise lines 5 and 7.",
        "Another matter.",
        "b, line 6: the sum is 0.9.",
    ]


def test_agepro_rows_that_are_too_long_are_one_warning(use, run):
    use("agepro/det_f_only")
    write("case.inp", read("case.inp").replace("\n0  0  0  0  0  0  0\n", "\n0  0  0  0  0  0  0  0\n"))
    (warning,) = warnings_of(run("mtp case.inp"))
    assert "line 12: in [STOCK_WEIGHT] the line has 8 numbers" in warning
    assert "Likewise lines 16, 20" in warning


def test_surplus_bootstrap_rows_are_not_used(use, run):
    use("agepro/det_f_only")
    before = run("mtp case.inp")
    write("boot.bsn", read("boot.bsn") + "9 9 9 9 9 9 9\n" * 2)
    after = run("mtp case.inp")
    assert warnings_of(before) == []
    assert "the count is 20 rows, but boot.bsn has 22" in warnings_of(after)[0]
    assert after.figures.value("ssb", year=2036, statistic="mean") == before.figures.value(
        "ssb", year=2036, statistic="mean"
    )


def test_a_long_row_is_found_anywhere_in_the_bootstrap(use, run):
    use("agepro/det_f_only")
    write("boot.bsn", read("boot.bsn").rstrip() + " 5\n")
    assert "boot.bsn, line 20: the row has 8 numbers" in warnings_of(run("mtp case.inp"))[0]


def test_surplus_draws(use, run):
    use("agepro/det_external_files")
    assert "only the first" not in run("mtp case.inp").stderr
    write("maturity.dat", read("maturity.dat") * 30)
    assert "rows, and only the first 24 are used" in run("mtp case.inp").stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (CURVE, "20\n1\n1\n1\n1\n1\n1\n7\n" + "9000 " * 7 + "\n", "7 values for 6 years"),
        (END, "[DISCARD]\n0 0\n.5 .2 0 0 0 0 0\n0 0 0 0 0 0 0\n" + END, "the discards flag of [GENERAL] is 0"),
        (END, "[REFPOINT]\n14 0 0 0.3\n" + END, "ssb in [REFPOINT] (14) is out of scale"),
        (END, "[REBUILD]\n2035 20 0 50\n" + END, "the target of [REBUILD] (20) is out of scale"),
        (F_YEARS, "1  0  0  0  0  0\n4.3", "the quota in [HARVEST] (4.3) is out of scale"),
        (F_YEARS, "0  0  0  0  0  0\n34", "the F in [HARVEST] (34) is out of scale"),
        ("[RECRUIT]\n1000", "[RECRUIT]\n1", "the recruitment of [RECRUIT]"),
    ],
)
def test_agepro_slips(use, run, old, new, said):
    use("agepro/det_f_only")
    edit("case.inp", old, new)
    assert said in "\n".join(warnings_of(run("mtp case.inp")))


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("rec.dat", "generators 1", "generators 2 {later}2025 {curve}", "fixed recruits of 2025-2028 are not used"),
        ("rec.dat", "generators 1", "generators 2 {later}2205 {curve}", "this generator is not used"),
        (
            "pop.dat",
            "distortion none",
            "distortion multivariate covariance 9 5" + " 0 0 0 9 0" * 2 + " 0 0 0 9",
            "not symm",
        ),
        ("manage.dat", "FirstYearTAC 1100", "FirstYearTAC 1.1", "FirstYearTAC (1.1) is out of scale"),
        ("manage.dat", "MaxTAC -1", "MaxTAC 0.9", "MaxTAC (0.9) is out of scale"),
        ("manage.dat", "Bzero 100", "Bzero 0.1", "Bzero (0.1) is out of scale"),
        ("manage.dat", "FaboveBpa 0.4", "FaboveBpa 40", "FaboveBpa (40) is out of scale"),
    ],
)
def test_prost_slips(use, run, name, old, new, said):
    use("prost/layout")
    assert said not in run("hcr stock.dat -i 2").stderr
    edit(name, old, new.format(later="[RecruitmentGenerator] firstyear ", curve="type ockham a 900 b 1 error none"))
    assert said in "\n".join(warnings_of(run("hcr stock.dat -i 2")))


def test_prost_cvs_in_percent_are_one_warning(use, run):
    use("prost/layout")
    for cv in (10, 20, 30):
        edit("pop.dat", "distortion none", f"distortion normal cv {cv} 0 0 0 trunk 0.01")
    (warning,) = [line for line in warnings_of(run("hcr stock.dat -i 2")) if "as a share" in line]
    assert "Likewise lines" in warning


def test_forecast_scenarios_share_their_warnings(haddock, run):
    scenarios = "".join(f'[[stf.scenario]]\nname = "{name}"\ntargets = {{ 2000 = "fmult=1" }}\n' for name in "AB")
    write("icestools.toml", read("icestools.toml") + scenarios)
    found = warnings_of(run("stf --option catch=3e6 --option catch=4e6"))
    (no_target,) = [warning for warning in found if "no target" in warning]
    (missed,) = [warning for warning in found if "catch=" in warning]
    assert "Scenarios 'A', 'B'" in no_target
    assert "Scenario 'catch=3e6': catch=3000000 in 1999 is out of reach" in missed
    assert "Scenario 'catch=4e6': likewise" in missed


def test_rules_that_miss_their_quotas_are_one_warning(haddock, run):
    outcome = run("hcr --no-noise --years 4 --rule constant_f --target-f 1:2:0.25 --max-f 0.5 --assessment-bias 1")
    (warning,) = [line for line in warnings_of(outcome) if "held at its limit" in line]
    assert "Likewise rules" in warning


def test_projections_that_miss_their_targets_are_one_warning(haddock, run):
    outcome = run("mtp --no-noise --years 3 --option catch=3e6 --option catch=4e6")
    (warning,) = [line for line in warnings_of(outcome) if "out of reach" in line]
    assert "Likewise 'catch=4e6'" in warning
