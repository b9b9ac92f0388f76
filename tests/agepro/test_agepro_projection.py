"""`project_case` called directly, on a file small enough to project by hand."""

import math
import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from support import write

from icestools.compat.agepro.projection import project_case
from icestools.compat.agepro.reader import read_case
from icestools.compat.agepro.simulation import Destination
from icestools.errors import collecting_warnings
from icestools.formats.text.file import TextFile

# Ages 1 and 2+ of 1 kg, with M = 0.2. Only the older are mature and fished. A million recruits enter every year.
BLOCKS = {
    "GENERAL": "2020 2022 1 2 1 1 1 0 7",
    "BOOTSTRAP": "10 1000\nboot.bsn",
    "STOCK_WEIGHT": "0 0\n1 1\n0 0",
    "SSB_WEIGHT": "-1 0",
    "MEAN_WEIGHT": "-1 0",
    "CATCH_WEIGHT": "-1 0",
    "NATMORT": "0 0\n0.2 0.2\n0 0",
    "MATURITY": "0 0\n0 1\n0 0",
    "FISHERY": "0 0\n0 1\n0 0",
    "BIOLOGICAL": "0\n0\n0",
    "RECRUIT": "1000 1000\n3\n1\n1\n1\n1\n1000",
    "HARVEST": "0 0 0\n0 0.3 0.3",
}
TWO_FLEETS = {"GENERAL": "2020 2022 1 2 1 2 1 0 7", "FISHERY": "0 0\n0 1\n0 1\n0 0\n0 0"}
SURVIVAL = math.exp(-0.2)


@pytest.fixture(autouse=True)
def warnings(tmp_path, monkeypatch):
    """The ten bootstrap rows have 100, 200, ... 1000 thousand adults."""
    monkeypatch.chdir(tmp_path)
    write("boot.bsn", "".join(f"1000 {adults}\n" for adults in range(100, 1001, 100)))
    found = []
    with collecting_warnings(found):
        yield found


def case(realisations=None, **changes):
    text = "".join(f"[{keyword}]\n{lines}\n" for keyword, lines in (BLOCKS | changes).items())
    return read_case(TextFile(Path("case.inp"), f"AGEPRO VERSION 4.25\n{text}"), realisations)


def catch_of(adults, f):
    return adults * f / (f + 0.2) * (1 - math.exp(-f - 0.2))


def defects(warnings):
    return re.findall(r"Differs from AGEPRO 4.25 \(its defect D(\d+)", " ".join(warnings))


def test_statistics_follow_agepros_rule_in_fish_and_tonnes(warnings):
    outcome = project_case(case(PERC="39", OPTIONS="3 0 0"))
    ssb = outcome.statistics["ssb"]
    assert [ssb[name][0] for name in ("p01", "p25", "p39", "p50", "p99")] == pytest.approx([100, 200, 300, 550, 900])
    assert outcome.statistics["recruitment"]["mean"] == pytest.approx([1e6] * 3)
    assert outcome.statistics["landings"]["mean"][1] == pytest.approx(catch_of(1550 * SURVIVAL, 0.3))
    assert outcome.numbers["p25"][1] == pytest.approx([1e6, 1.2e6 * SURVIVAL])
    assert not warnings


def test_thresholds_count_those_strictly_above_over_several_blocks():
    shares = project_case(case(3000, REFPOINT="1000 0 0 0.3", HARVEST="0 0 0\n0 2 0.3")).shares
    # SSB is at most 1000 t in 2020, (1000 + adults) 0.819 in 2021, and 819 + 0.111 of that in 2022.
    assert shares.above["ssb"].tolist() == [0, 0.8, 0.1]
    assert shares.above["f"].tolist() == [0, 1, 0]
    assert shares.ever_above == {"ssb": 0.8, "f": 1}


@pytest.mark.parametrize(("left", "feasible"), [(0.9, 1), (1.1, 0.9)])
def test_a_realisation_is_infeasible_if_it_leaves_more_than_a_tonne(warnings, left, feasible):
    outcome = project_case(case(2600, HARVEST=f"1 0 0\n{catch_of(100, 5) + left} 0 0"))
    assert outcome.shares.feasible == feasible
    assert outcome.shares.missed == pytest.approx([1 - feasible, 0, 0])
    assert "in 260 of 2600 realisations a fleet's quota needs" in warnings[-1]


def test_a_quota_that_needs_a_tiny_f_is_agepros_defect_3(warnings):
    assert project_case(case(HARVEST=f"1 0 0\n{catch_of(850, 0.001)} 0 0")).counts.extreme == 2
    assert defects(warnings) == ["3"]


def test_rebuilding_splits_one_f_between_the_fleets_from_the_second_year(warnings):
    outcome = project_case(case(**TWO_FLEETS, HARVEST="0 0 0\n0 1 1\n0 3 1", REBUILD="2022 1400 0 70"))
    # Seven of ten must rebuild, so those with 400 thousand adults decide.
    f = -math.log((1400 - 1000 * SURVIVAL) / (1400 * SURVIVAL**2))
    assert outcome.plan.rebuild_f == pytest.approx(f, rel=1e-5)
    assert outcome.plan.harvest.values == pytest.approx(f * np.array([[0, 0], [0.25, 0.75], [0.5, 0.5]]), rel=1e-5)
    assert outcome.listed_harvest.values[1].tolist() == [1, 3]
    assert not warnings


@pytest.mark.parametrize(("kind", "quantity"), [(0, "ssb"), (1, "tsb"), (2, "mean_biomass")])
def test_rebuilding_aims_at_the_kind_of_biomass_named(kind, quantity):
    assert case(REBUILD=f"2022 1400 {kind} 50").rebuild.quantity == quantity


def test_pstar_simulates_the_quota_of_the_last_level(warnings):
    outcome = project_case(case(HARVEST="1 0 0\n1 0 0", PSTAR="2\n0.5 0.25\n0.4\n2020"))
    assert outcome.plan.pstar_quotas == pytest.approx({0.5: catch_of(600, 0.4), 0.25: catch_of(300, 0.4)})
    assert outcome.statistics["catch"]["p50"][0] == pytest.approx(catch_of(300, 0.4))
    assert outcome.listed_harvest.values[0, 0] == outcome.plan.pstar_quotas[0.25]
    assert defects(warnings) == ["6"]


def test_retrospective_adjustment_and_the_timing_of_spawning():
    outcome = project_case(case(RETROADJUST="1 2", BIOLOGICAL="0\n0.5\n0.25", HARVEST="0 0 0\n0.4 0 0"))
    assert outcome.statistics["ssb"]["mean"][0] == pytest.approx(2 * 550 * math.exp(-0.5 * 0.4 - 0.25 * 0.2))


def test_trajectory_files_go_to_a_plain_function():
    files = defaultdict(bytes)

    def append(name, text):
        files[name] += text

    project_case(case(), destination=Destination(append=append))
    assert list(files) == [f"case.xx{number}" for number in range(2, 11)]
    assert files["case.xx9"] == b"0.000000E+00  3.000000E-01  3.000000E-01  \n" * 10
