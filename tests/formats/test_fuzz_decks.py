"""Damaged AGEPRO, Prost and Bormicon files end in a result or a clear error."""

import re

import pytest
from mutations import fuzz
from support import read, write

AGEPRO = "mtp case.inp --simulations 50 --workers 1"
PROST = "hcr stock.dat -i 3 -r 1 --no-trajectories --workers 1"
BORMICON = "multispecies main --workers 1"


@pytest.mark.parametrize(
    ("sample", "command", "pattern", "rounds"),
    [
        ("agepro/sto_mixture", AGEPRO, "*.inp", 12),
        ("agepro/det_external_files", AGEPRO, "*", 8),
        ("prost/s12_full", PROST, "*.dat", 25),
        ("bormicon/g_likelihoods", BORMICON, "*", 15),
        ("predator_prey", f"{BORMICON} -s -i sets.in", "*", 4),
    ],
)
def test_damaged_files(run, use, sample, command, pattern, rounds):
    paths = [path for path in use(sample).glob(pattern) if path.is_file()]
    fuzz(run, command, [path.name for path in paths if path.suffix not in (".csv", ".toml", ".md")], rounds)


@pytest.mark.parametrize(
    ("sample", "command", "name", "before"),
    [
        *(("agepro/rec01", AGEPRO, "case.inp", rf"\[GENERAL\]\s+(\d+\s+){{{n}}}") for n in (1, 3, 4, 5, 6)),
        ("agepro/rec01", AGEPRO, "case.inp", r"\[BOOTSTRAP\]\s+"),
        *(("prost/s12_full", PROST, "stock.dat", f"{keyword} ") for keyword in ("lastyear", "maxage")),
        ("prost/s12_full", PROST, "rec.dat", "generators "),
        *(("bormicon/f_fit", BORMICON, "time", f"{keyword} ") for keyword in ("lastyear", "notimesteps")),
        *(("bormicon/f_fit", BORMICON, "fish", f"{keyword} ") for keyword in ("maxage", "maxlength")),
    ],
)
def test_a_count_of_a_billion_is_refused_at_its_line(run, use, sample, command, name, before):
    use(sample)
    write(name, re.sub(rf"({before})\d+", r"\g<1>1000000000", read(name), count=1))
    outcome = run(command)
    assert outcome.status
    assert re.search(rf"Error: {name}, line \d+: expected", outcome.stderr)
