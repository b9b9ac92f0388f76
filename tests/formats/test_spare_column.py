"""A CSV with letters outside ASCII starts with a byte-order mark, and still comes back from other programs."""

import codecs

import pandas as pd
import pytest
from support import read, write

import icestools


@pytest.fixture
def expected(haddock, run):
    run("prepare", out="p")
    write("p/inputs.csv", read("p/inputs.csv").replace("_Ind", "_Þorskur"))
    write("p/icestools.toml", read("p/icestools.toml").replace("Ind", '"Þorskur"'))
    run("prepare p", out="q")
    assert read("q/inputs.csv").startswith("\ufeff,age")
    return icestools.stf("q").options


def test_through_pandas(expected):
    frame = pd.read_csv("q/inputs.csv")
    pd.testing.assert_frame_equal(icestools.stf(frame, settings="q").options, expected)
    frame.to_csv("q/inputs.csv", encoding="utf-8")
    pd.testing.assert_frame_equal(icestools.stf("q").options, expected)


@pytest.mark.parametrize("heading", ["X", "X.U.FEFF.", "X...", "ï..", "...1"])
def test_through_r(expected, heading):
    header, *rows = read("q/inputs.csv").lstrip("\ufeff").splitlines()
    write("q/inputs.csv", "\n".join([f'"","{heading}"{header}', *(f'"{n}",NA{row}' for n, row in enumerate(rows, 1))]))
    pd.testing.assert_frame_equal(icestools.stf("q").options, expected)


def test_prosts_detail_file_has_the_mark_if_it_needs_one(haddock, run):
    for name, is_marked in (("Ýsa", True), ("Haddock", False)):
        folder = run(f"hcr --simulations 1 --years 3 -o --name {name}").folder
        assert (folder / "out.csv").read_bytes().startswith(codecs.BOM_UTF8) is is_marked
