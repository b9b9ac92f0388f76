"""Reading AGEPRO files: what is refused, what is warned of, and what is taken as it comes."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, edit, read, write

from icestools.compat.agepro.reader import read_case
from icestools.errors import InputError, collecting_warnings
from icestools.formats.text.file import TextFile

END = "[OPTIONS]"
GENERAL = "2031  2036  1  7  1  1  1  0  27924628"
CURVE = "5\n1\n1\n1\n1\n1\n1\n11000  4.5  0\n"


@pytest.fixture(autouse=True)
def plain_case(use):
    use("agepro/det_f_only")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VERSION 4.0", "VERSION 3.2", "line 1: expected AGEPRO VERSION 4.0, 4.2, 4.25"),
        ("2.35  2.73", "2.35", "line 11: expected in [STOCK_WEIGHT] 7 numbers (means at age), found 6"),
        ("0.436", "O.436", "found 1 and then 'O.436'"),
        ("0.436", "NA", "found nan in place 2"),
        ("0.436", "-0.436", "found -0.436 in place 2"),
        ("2.35  2.73", "2.35  12.73", "line 11: expected in [STOCK_WEIGHT] means that can be drawn within the limit"),
        ("[STOCK_WEIGHT]\n0", "[STOCK_WEIGHT]\n-1", "the source as a whole number from 0 to 1, found -1"),
        ("[RECRUIT]\n1000  1000  100\n5", "[RECRUIT]\n1000  1000  100\n9", "9, which is withdrawn"),
        ("[HARVEST]", "[HARVST]", "expected [HARVEST], found the end of the file"),
        ("[GENERAL]\n" + GENERAL, "", "expected [GENERAL] before [BOOTSTRAP]"),
        (GENERAL, "2031 2036 1 7 9000000 1 1 0 1", "at most 10,000,000 realisations"),
        (GENERAL, "2031 9036 1 7 1 1 1 0 1", "1 to 200 years"),
        (GENERAL, "2031 2036 1 7 1 1 1 1 1", "expected [DISCARD], [DISC_WEIGHT]"),
        ("20  1000", "21  1000", "21 rows in boot.bsn, found 20"),
        ("boot.bsn", "C:\\runs\\other.bsn", "Put other.bsn beside case.inp"),
        (END, "[PSTAR]\n1\n0.5\n0.3\n2033\n" + END, "a quota year, found 2033, an F year"),
        (END, "[REBUILD]\n2040 1000 0 50\n" + END, "from 2032 to 2036, found 2040"),
    ],
)
def test_refused(run, old, new, message):
    edit("case.inp", old, new)
    outcome = run("mtp case.inp")
    assert outcome.status == 1
    assert message in outcome.stderr
    assert "case.inp, line " in outcome.stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (END, "[REFPIONT]\n1 1 1 1\n" + END, "Did you mean REFPOINT?"),
        ("[SSB_WEIGHT]", "1 2 3\n[SSB_WEIGHT]", "after the end of [STOCK_WEIGHT] went unused"),
        ("2.35  2.73", "2.35  2.73  3", "only the first 7 are used"),
        (CURVE, "20\n1\n1\n1\n1\n1\n1\n3\n5 5 5\n", "no value for 2034-2035"),
        (END, "[REBUILD]\n2035 1e9 0 50\n" + END, "out of reach"),
        (END, "[REBUILD]\n2035 20000 0 50\n" + END, "defect D5)"),
        (END, "[REBUILD]\n2035 20000 0 52\n" + END, "defect D6)"),
        (END, "[REBUILD]\n2035 0.001 0 50\n" + END, "the highest searched"),
        ("27924628", "0", "defect D7)"),
        ("11000  4.5  0", "1e-9  4.5  0.1", "defect D7)"),
        ("[BOOTSTRAP]", "[SCALE]\n1 1 1\n[BOOTSTRAP]", "defect D10)"),
        ("20  1000", "1  1000", "defect D11)"),
    ],
)
def test_warned_of(run, old, new, message):
    edit("case.inp", old, new)
    outcome = run("mtp case.inp")
    assert outcome.status == 0
    assert message in outcome.stderr


def test_a_mixed_autocorrelated_model_and_model_20_at_age_0(run):
    edit("case.inp", GENERAL, "2031 2036 0 6 1 1 2 0 1")
    edit("case.inp", CURVE, "20 13\n" + "0.5 0.5\n" * 5 + "1 0\n6\n1 2 3 4 5 6\n8 0.1\n0.5 0\n")
    outcome = run("mtp case.inp")
    assert re.findall(r"defect D(\d+)", outcome.stderr) == ["1", "9", "16"]
    assert outcome.figures.value("recruitment", year=2036, statistic="mean") == 6000


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[RECRUIT]", "a remark\nRECRUIT]"),
        ("AGEPRO", "\nAGEPRO"),
        ("boot.bsn", ".\\BOOT.BSN"),
        ("0.115  0.436  0.897  1.41  1.91  2.35  2.73", "0,115  0,436  0,897  1,41  1,91  2,35  2,73"),
        (END, "[DISCARD]\n1 0\nDISCARD.dat\n[DISC_WEIGHT]\n-4 0\n" + END),
    ],
)
def test_same_figures_and_no_warning(run, old, new):
    before = run("mtp case.inp").figures.rows
    edit("case.inp", old, new)
    outcome = run("mtp case.inp")
    assert outcome.figures.rows == before
    assert "warning" not in outcome.stderr.lower()


def test_a_bootstrap_file_with_row_labels_is_warned_of(run):
    write("boot.bsn", "".join(f"1 {line}\n" for line in read("boot.bsn").splitlines()))
    assert "boot.bsn, line 1: the row has 8 numbers" in run("mtp case.inp").stderr


def test_check_understands_the_file(run):
    outcome = run("check case.inp")
    assert "AGEPRO input" in outcome.stdout
    assert outcome.figures.value("harvest", name="case.inp:Fleet1", year=2031) == 0.34


@given(st.data())
def test_a_damaged_file_is_read_or_refused_with_its_line(data):
    path = data.draw(st.sampled_from(sorted(DATA.glob("agepro/*/case.inp"))))
    parts = re.split(r"(\s+)", read(path))
    parts[data.draw(st.integers(0, len(parts) - 1))] = data.draw(
        st.sampled_from(["", "\n", "0", "-1", "1e29", "1e999", "x", "NA", "2.5", "[PERC]"])
    )
    with collecting_warnings([]):
        try:
            read_case(TextFile(Path(path), "".join(parts)))
        except InputError as error:
            assert ", line " in str(error)
