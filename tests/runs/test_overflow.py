"""An overflow never becomes a figure or a silent gap, and a false overflow flag stops nothing."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from support import edit

from icestools.commands import execution
from icestools.commands.base import load
from icestools.commands.delivery import Delivery
from icestools.errors import InputError, collecting_warnings
from icestools.simulation.blocks import work_on

HUGE = np.full((2, 2), 1e200)


def false_flags():
    """Flags from matrix products whose results go nowhere, which is all that a run sees of numpy#28687."""
    infinite = HUGE @ HUGE
    infinite @ np.zeros((2, 2))


def stf_with(extra):
    """The result of stf with one more figure, `extra()`, and a missing one."""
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
    "a later failure": lambda: np.arange(np.exp(1000.0)),
    "Python's own": lambda: math.exp(1000),
}


@pytest.mark.parametrize("kind", OVERFLOWS)
def test_an_overflow_in_the_figures_stops_the_run(here, kind):
    with pytest.raises(InputError, match="the calculation overflowed"):
        stf_with(OVERFLOWS[kind])


@pytest.mark.parametrize(
    ("extra", "warning"),
    [(lambda: 1 / np.exp(1000.0), "A step of the calculation overflowed"), (lambda: math.inf, "extra are infinite")],
)
def test_an_overflow_without_a_trace_or_an_infinity_without_a_flag_is_warned_of(here, extra, warning):
    assert any(warning in message for message in stf_with(extra).warnings)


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


def test_a_stock_that_outgrows_the_numbers(use, run):
    use("prost_rule")
    outcome = run("hcr stock.dat -i 3 -r 1")
    assert outcome.status == 0
