"""A previous run with a gap in it is refused, where it would give a blank or a traceback."""

import json
import shutil

import pytest

import icestools
from icestools.errors import InputError

SMALL = {"multipliers": "0:1:1", "tac_changes": [0]}


def test_a_gap_in_the_previous_run_is_refused(haddock):
    index, whole, damaged = haddock / "index.txt", haddock / "whole", haddock / "damaged"
    icestools.stf(index, first_year=1997, out=whole, **SMALL)
    shutil.copytree(whole, damaged)

    def refused(cause):
        with pytest.raises(InputError, match=f"found a damaged one .*{cause}"):
            icestools.stf(index, previous=damaged, **SMALL)

    facts = json.loads((whole / "run.json").read_text(encoding="utf-8"))
    facts["about"]["years"].pop()
    (damaged / "run.json").write_text(json.dumps(facts), encoding="utf-8")
    refused("interim years")

    facts["about"]["history"]["series"]["ssb"].pop(0)
    (damaged / "run.json").write_text(json.dumps(facts), encoding="utf-8")
    refused("one figure for each year")

    facts["about"]["inputs"]["fleets"][0]["land_wt"][0].pop()
    (damaged / "run.json").write_text(json.dumps(facts), encoding="utf-8")
    refused("for some age")

    shutil.copy(whole / "run.json", damaged)
    lines = (whole / "results.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    kept = [line for line in lines if ",1998,,ssb," not in line]
    (damaged / "results.csv").write_text("".join(kept), encoding="utf-8")
    refused("are missing")
