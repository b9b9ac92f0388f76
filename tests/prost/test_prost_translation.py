"""What a deck's words become in our model."""

import math
from pathlib import Path

import numpy as np
import pytest
from support import edit, write

from icestools.compat.prost.deck import read_deck
from icestools.compat.prost.recruitment import read_recruitment
from icestools.formats.text.file import TextFile
from icestools.simulation.blocks import Block
from icestools.simulation.management.stages import ChangeLimit, MaxTac, MinF, PoorRecruitment
from icestools.simulation.tables import yearly_values

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

BLOCK = Block(seed=1, start=0, size=2000)


@pytest.fixture(autouse=True)
def layout(use, monkeypatch):
    monkeypatch.chdir(use("prost/layout"))


def deck():
    return read_deck(TextFile.read(Path("stock.dat")))


def generators(text):
    write("rec.dat", f"[Recruitment] generators 1 [RecruitmentGenerator] firstyear 2021 type {text}")
    return read_recruitment(TextFile.read(Path("rec.dat")), range(2020, 2028), lag=2)


@pytest.mark.parametrize(
    ("kind", "order", "strictly"),
    [
        ("lookahead years 2", [ChangeLimit, MaxTac, PoorRecruitment, MinF], False),
        ("constantF", [ChangeLimit, PoorRecruitment, MaxTac, MinF], True),
    ],
)
def test_each_rule_has_prosts_order_of_stages(kind, order, strictly):
    edit("manage.dat", "lookahead years 2", kind)
    edit("manage.dat", "Maxinc", "Fmin 0.1 FlowRec LowRec 5 LowYears 1 Freduction 0.5 HistoricRec Maxinc")
    edit("manage.dat", "MaxTAC -1", "MaxTAC 400")
    stages = deck().management.rule.stages
    assert [type(stage) for stage in stages] == order
    limit = stages[0]
    assert (limit.trigger, limit.increase, limit.decrease, limit.strictly) == (900, 0.1, 0.05, strictly)


@pytest.mark.parametrize(
    ("selection", "max_f", "beyond_f"),
    [("0.2 0.7 1.1 1.2", 1.5, 9), ("0 0.01 0.01 0", 1.5, 1.5), ("0 0.1 0.1 0", 8, 5)],
)
def test_a_quota_beyond_the_stock_is_planned_at_ten_times_the_selection(selection, max_f, beyond_f):
    edit("manage.dat", "0.2 0.7 1.1 1.2", selection)
    edit("stock.dat", "maxf 1.5", f"maxf {max_f}")
    assert deck().system.assessment.beyond_f == pytest.approx(beyond_f)


def test_the_cycle_counts_from_1946_to_the_year_of_spawning():
    cycle = generators("ockham-cyclic a 1 b 1 amplitude 0.5 period 12 phase 0 k 0.8 w 1.5 error none").cycle
    # The recruits of 2021 were spawned 73 years after 1946, a twelfth into a period, and sin(30 degrees) is 0.5.
    assert cycle.factor(1, np.array([2.0])) == pytest.approx([math.exp(0.5 * 0.5 + 0.8 * (2 - 1.5))])


def test_the_haddock_cycle_has_four_low_years_and_may_have_an_outstanding_one():
    model = generators(
        "haddock-cyclic low-recruitment a 1 b 0 error none good-recruitment a 2 b 0 error none "
        "outstanding-recruitment p 0.25 a 10 b 1 error none"
    ).model
    recruits = model.start(BLOCK, 10, "recruitment")
    means = [recruits(step, np.ones(BLOCK.size)).mean() for step in range(9)]
    assert means[1:] == pytest.approx([1, 1, 1, 1, 2, 0.75 * 2 + 0.25 * 10, 2, 1], rel=0.06)


def test_historic_years_start_at_any_row_but_the_first_that_leaves_enough():
    edit("stock.dat", "initial", "historic file historic.dat")
    write("historic.dat", "numberofyears 12 stockweight yes file weights.dat catchweight no maturity no")
    write("weights.dat", "historicdata\n" + "".join(f"{row} {row} {row} {row}\n" for row in range(1, 13)))
    # The data must reach 2029, so 2021 may take row 2, 3 or 4.
    tables = yearly_values(deck().system.population.tables, BLOCK)
    assert next(tables)["stock_weight"][0] == pytest.approx(0.4)
    assert set(next(tables)["stock_weight"][0].tolist()) == {2, 3, 4}
