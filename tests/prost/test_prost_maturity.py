"""An error cannot make more than all fish of an age mature."""

from pathlib import Path

import pytest
from support import read, write

from icestools.compat.prost.deck import read_deck
from icestools.errors import IcesWarning
from icestools.formats.text.file import TextFile
from icestools.simulation.blocks import Block
from icestools.simulation.tables import yearly_values


def test_a_distorted_maturity_is_cut_at_1(use, monkeypatch):
    monkeypatch.chdir(use("prost/layout"))
    before, heading, section = read("pop.dat").partition("[maturity]")
    biased = "distortion normal cv 0 0 0 0 bias 0.5 0.5 0.5 0.5 trunk 2"
    write("pop.dat", before + heading + section.replace("distortion none", biased))
    with pytest.warns(IcesWarning, match="cut at 1"):
        population = read_deck(TextFile.read(Path("stock.dat"))).system.population
    tables = next(yearly_values(population.tables, Block(seed=1, start=0, size=1)))
    # The deck's 0.1, 0.5, 0.9 and 1, times 1.5.
    assert tables["maturity"][:, 0] == pytest.approx([0.15, 0.75, 1, 1])
