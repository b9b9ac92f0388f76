"""The nine printers on one step of 6 months, in which a predator and a fleet both take from one prey.

The prey, of lengths 11 and 13 and weights 1 and 2, has biomasses 100 and 200. The hunter's 10 fish want 60 and have a
feeding level of 300 / (300 + 300): a tenth of each group. The net wants 360 of the larger group alone, so that the
pressure there is 1.9, and the cap halves both demands. Area 1 is empty.
"""

from math import log, sqrt

import numpy as np
import pytest
from bormicon_decks import Deck
from numpy.testing import assert_allclose
from support import read

BLOCKS = {
    "std": "stockstdprinter stockname prey scale 10 areas 2",
    "full": "stockfullprinter stockname prey areas 2 ages 2 1",
    "length": "predpreystdlengthprinter predator hunter prey prey areas 2",
    "age": "predpreystdageprinter predator hunter prey prey areas 2",
    "net": "predpreystdageprinter predator net prey prey areas 2",
    "prey": "stockpreyfullprinter stockname prey areas 2",
    "diet": "predatorprinter predators hunter net preys prey areas 1\n2 predatorlengths 10 14 20 preylengths 10 12 14",
    "predators": "predatoroverprinter predators hunter net areas 1 2 predatorlengths 10 14 20",
    "eaten": "preyoverprinter preys prey areas 1 2 preylengths 10 12 14",
}
MATRICES = "stockprinter stocks prey hunter areas 1\n2 ages 1\n2 lengths 10 12 14 printfiles numbers weights"


@pytest.fixture
def folder(run):
    deck = Deck(1, (6, 6), (1, 1))
    deck.stock("prey", [[[80, 40], [20, 60]]], [1, 2], areas=[2], eaten="preylengths 10 12 14")
    appetite = "suitability prey 2 1 maxconsumption 1 0 0 0 halffeedingvalue 300"
    deck.stock("hunter", [[[4], [6]]], 5, areas=[2], eat=appetite)
    deck.other("totalfleet", "net", [0, 360], f"suitability prey {deck.file('0 1')} 1")
    deck.printers(MATRICES, *(f"{block} printfile {name}" for name, block in BLOCKS.items()))
    done = run("multispecies main")
    assert done.status == 0, done.stderr
    return done.folder


def table(path):
    rows = np.loadtxt(path, comments=";", ndmin=2)
    assert (rows[:, :2] == [2000, 1]).all()
    return rows[:, 2:]


def standard(age, small, large, number, biomass):
    n = small + large
    return [2, age, n / 10, 11 + 2 * large / n, 1 + large / n, 2 * sqrt(small * large) / n, 0, number / 10, biomass]


YOUNG, OLD = -2 * log(1 - 46 / 120), -2 * log(1 - 59 / 80)
EXPECTED = {
    "std": [standard(1, 72, 2, 46, 84), standard(2, 18, 3, 59, 116)],
    "full": [[2, 2, 11, 18, 1], [2, 2, 13, 3, 2], [2, 1, 11, 72, 1], [2, 1, 13, 2, 2]],
    "length": [[2, 11, 11, 10, 10, -2 * log(0.9)], [2, 11, 13, 5, 10, -2 * log(0.05) * 10 / 190]],
    "age": [
        [2, 1, 1, 4, 4.8, YOUNG * 4.8 / 84],
        [2, 1, 2, 2, 3.2, OLD * 3.2 / 116],
        [2, 2, 1, 6, 7.2, YOUNG * 7.2 / 84],
        [2, 2, 2, 3, 4.8, OLD * 4.8 / 116],
    ],
    "net": [[2, 0, 1, 36, 72, YOUNG * 72 / 84], [2, 0, 2, 54, 108, OLD * 108 / 116]],
    "prey": [
        [2, 1, 11, 8, 8, 10, 10],
        [2, 1, 13, 38, 76, 95, 190],
        [2, 2, 11, 2, 2, 10, 10],
        [2, 2, 13, 57, 114, 95, 190],
    ],
    "diet": [
        *([1, predator, prey, 0] for predator in (12, 17) for prey in (11, 13)),
        *([2, 12, 11, 10], [2, 12, 13, 10], [2, 17, 11, 0], [2, 17, 13, 180]),
    ],
    "predators": [[1, 10, 180]],
    "eaten": [[1, 0, 190]],
}


@pytest.mark.parametrize("name", BLOCKS)
def test_table(folder, name):
    assert_allclose(table(folder / name), EXPECTED[name], rtol=1e-10, atol=1e-10)


def test_matrices(folder):
    for name, rows in (("numbers", ["76 2", "24 3"]), ("weights", [f"{92 / 76:.12g} 2", "2 2"])):
        lines = [line for line in read(folder / name).splitlines() if not line.startswith(";")]
        assert lines == ["Year 2000 Step 1", "areas 1", "0 0", "0 0", "areas 2", *rows]


def test_the_printers_agree(folder):
    tables = {name: table(folder / name) for name in BLOCKS}
    by_pair = tables["length"][:, 4].sum() + tables["net"][:, 4].sum()
    assert_allclose([tables["prey"][:, 4].sum(), tables["diet"][:, 3].sum(), by_pair], tables["std"][:, 8].sum())
    assert_allclose(tables["age"][:, 3:5].sum(axis=0), tables["length"][:, 3:5].sum(axis=0))
    assert_allclose(tables["full"][:, 3].sum(), 10 * tables["std"][:, 2].sum())
    assert_allclose(tables["predators"][:, 1:].sum(), tables["eaten"][:, 1:].sum())
