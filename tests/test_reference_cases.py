"""Every folder of tests/data with a case.toml: figures that other programs gave (see tests/data/README.md)."""

import csv
import math
import tomllib

import pytest
from support import DATA

from icestools.runs.figures import LABELS

RUNS = [
    pytest.param(path.parent, entry, id=f"{path.parent.relative_to(DATA).as_posix()}-{entry['command'].split()[0]}")
    for path in sorted(DATA.rglob("case.toml"))
    for entry in tomllib.loads(path.read_text(encoding="utf-8"))["run"]
]


@pytest.mark.parametrize(("case", "entry"), RUNS)
def test_reference_case(case, entry, use, run):
    use(entry.get("dataset") or case.relative_to(DATA))
    outcome = run(entry["command"])
    assert outcome.status == (1 if "refuses" in entry else 0), outcome.stderr
    assert entry.get("refuses", entry.get("warns", "")).lower() in outcome.stderr.lower()
    if "expected" not in entry:
        return
    found = outcome.figures.rows
    with (case / entry["expected"]).open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            value = found[tuple(row.get(name) or "" for name in LABELS)]
            if not row["value"]:
                assert math.isnan(value), row
                continue
            wanted = float(row["value"])
            room = float(row.get("tolerance") or entry.get("atol", 0) + entry.get("rtol", 0) * abs(wanted))
            assert abs(value - wanted) <= room, row
