"""Which target holds in which year."""

import pytest

from icestools.commands.mtp.settings import TARGET
from icestools.errors import InputError
from icestools.simulation.planning import DEFAULT_TARGET, Planner

PLANNER = Planner(years=range(2020, 2025), fleets=["total"], points={"tac": 100.0}, interim={2020: "catch=tac"})


def plan(given):
    return [(target.kind, target.value) for (target,) in PLANNER.scenario("", given).targets.values()]


def test_one_target_holds_after_the_interim():
    assert plan("fbar=0.3") == [("catch", 100), *[("fbar", 0.3)] * 4]
    assert PLANNER.changes("fbar=0.3") == {2021: "fbar=0.3"}


def test_each_target_holds_until_the_next_and_the_default_before_the_first():
    given = {2022: "fbar=0.3", 2024: "catch=50"}
    assert plan(given) == [("catch", 100), ("fmult", 1), ("fbar", 0.3), ("fbar", 0.3), ("catch", 50)]
    assert PLANNER.changes(given) == {2021: "fmult=1", **given}
    assert TARGET.default == DEFAULT_TARGET


@pytest.mark.parametrize(("given", "message"), [({2025: "fbar=0.3"}, "found one for 2025"), ("ssb=5", "found an SSB")])
def test_targets_that_cannot_be_planned(given, message):
    with pytest.raises(InputError, match=message):
        plan(given)
