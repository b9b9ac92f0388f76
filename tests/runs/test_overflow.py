"""An overflow never becomes a figure or a silent gap, and a false overflow flag stops nothing."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from support import write

from icestools.commands import execution
from icestools.commands.base import load
from icestools.commands.delivery import Delivery
from icestools.errors import InputError, collecting_warnings
from icestools.runs.figures import Figures
from icestools.simulation.blocks import work_on

HUGE = np.full((2, 2), 1e200)


def false_flags():
    """Flags from matrix products whose results go nowhere, which is all that a run sees of numpy#28687."""
    infinite = HUGE @ HUGE
    infinite @ np.zeros((2, 2))


def stf_with(extra):
    """The result of stf with two more figures: `extra()`, and one that is missing by right."""
    stf = load("stf")

    def calculate(run):
        description = stf.run(run)
        run.figures.add("extra", extra())
        run.figures.add("missing", math.nan)
        return description

    return execution.execute(replace(stf, run=calculate), [], {}, None, Delivery()).result


@pytest.fixture
def here(haddock, monkeypatch):
    monkeypatch.chdir(haddock)


def test_false_flags_change_nothing(here):
    def extra():
        false_flags()
        return 1.0

    flagged, plain = stf_with(extra), stf_with(lambda: 1.0)
    np.testing.assert_equal(flagged.figures.rows, plain.figures.rows)
    assert flagged.warnings == plain.warnings


OVERFLOWS = {
    "infinite": lambda: np.exp(1000.0),
    "inf - inf": lambda: np.exp(1000.0) - np.exp(1000.0),
    "0 * inf": lambda: 0 * np.exp(1000.0),
    "matrix product": lambda: (HUGE @ HUGE)[0, 0],
    "0 * matrix product": lambda: 0 * (HUGE @ HUGE)[0, 0],
    "matrix product of inf and 0": lambda: ((HUGE * HUGE) @ np.zeros(2))[0],
    "NaN without a flag": lambda: np.einsum("a,a", HUGE[0] * HUGE[0], np.zeros(2)),
    "a later failure": lambda: np.arange(np.exp(1000.0)),
    "Python's own": lambda: math.exp(1000),
}


@pytest.mark.parametrize("kind", OVERFLOWS)
def test_an_overflow_in_the_figures_stops_the_run(here, kind):
    with pytest.raises(InputError, match="the calculation overflowed"):
        stf_with(OVERFLOWS[kind])


def test_an_infinity_without_a_flag_is_warned_of(here):
    assert any("extra are infinite" in message for message in stf_with(lambda: math.inf).warnings)


def test_figures_that_may_be_infinite_are_just_missing():
    figures = Figures()
    figures.add("aicc", math.inf)
    figures.add("catch", math.inf, statistic="iav_se")
    assert (figures.infinite, math.isnan(figures.value("aicc"))) == ([], True)


def test_other_faults_of_arithmetic_still_give_numpys_warning(here):
    with pytest.warns(RuntimeWarning, match="invalid value encountered in sqrt"):
        stf_with(lambda: np.sqrt(-1.0))


@dataclass
class Totals:
    by_name: dict


@pytest.mark.parametrize("kind", OVERFLOWS)
def test_an_overflow_anywhere_in_a_block_stops_it(kind):
    with pytest.raises(OverflowError):
        work_on(lambda item: ("text", Totals({"ssb": np.array([1.0, OVERFLOWS[kind]()])})), None)


def test_false_flags_stop_no_block():
    def block(item):
        false_flags()
        return [item, math.nan]

    with collecting_warnings(warnings := []):
        assert work_on(block, 2.0).received()[0] == 2
    assert warnings == []


def test_an_overflow_that_leaves_no_trace_in_a_block_is_warned_of():
    with collecting_warnings(warnings := []):
        assert work_on(lambda item: 1 / np.exp(item), 1000.0).received() == 0
    assert "A step of the calculation overflowed" in warnings[0]


@pytest.mark.parametrize(
    "command", ["mtp --years 40 --sr", "hcr --years 40 --target-f 0.3 --trigger 1000 --sr", "eqsim --sr-sets"]
)
def test_a_stock_that_grows_without_bound(use, run, command):
    use("assessed_cod")
    write("sets.csv", "model,a,b,cv\nricker,1e30,0,0.1\n")
    outcome = run(f"{command} sets.csv --seed 1 --simulations 5")
    assert (outcome.status, outcome.folder.exists()) == (1, False)
    assert "but the calculation overflowed" in outcome.stderr
