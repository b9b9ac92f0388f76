"""Gadget's parameter and optimiser files."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.ecosystem.description.switches import ParameterSets, Switches
from icestools.errors import InputError, collecting_warnings
from icestools.formats.gadget.optimiser import read_optimiser_file
from icestools.formats.gadget.parameters import read_parameter_sets, write_parameters
from icestools.formats.signatures import is_gadget_parameters
from icestools.runs import files

SWITCHES = Switches(labels=("Linf", "imm.k"), values=np.array([70.0, 1.0]))
HEADER = "switch value lower upper optimise\n"


def read(text, reader=lambda path: read_parameter_sets(path, SWITCHES)):
    """What the reader makes of the text, and its warnings."""
    source, warnings = files.Files(), []
    path = source.hold("deck", {"p.in": text.encode()}) / Path("p.in")
    with files.using(source), collecting_warnings(warnings):
        return reader(path), warnings


def test_rows_come_in_any_order_and_case():
    sets, warnings = read("; from R\nSwitch\tvalue lower upper optimize\nIMM.K 0.2 0.1 1 0 ; fixed\nlinf 80 50 80 1\n")
    assert sets.values.tolist() == [[80, 0.2]]
    assert (sets.free, sets.lower.tolist(), sets.upper.tolist()) == ((True, False), [50, 0.1], [80, 1])
    assert not warnings


def test_each_line_after_switches_is_a_set():
    sets, warnings = read("switches imm.k LINF\n0.2 80\n0.3 -9\n")
    assert sets.values.tolist() == [[80, 0.2], [-9, 0.3]]
    assert np.isinf(sets.upper).all()
    assert not warnings


@pytest.mark.parametrize("text", [HEADER + "Linf 80 50 90 1\nimm.kk 2 1 3 1\n", "switches Linf imm.kk\n80 2\n"])
def test_unmatched_names_are_warned_of_and_defaults_stay_fixed(text):
    sets, (unknown, lacking) = read(text)
    assert (sets.values.tolist(), sets.free) == ([[80, 1]], (True, False))
    assert "p.in: the deck has no switch imm.kk" in unknown
    assert "p.in lacks the switch imm.k (1)" in lacking


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER + "Linf 91 50 90 0\n", "line 2: expected a value of Linf between its bounds 50 and 90, found 91"),
        (HEADER + "Linf 60 90 50 1\n", "lower bound of Linf before its upper"),
        (HEADER + "Linf 60 50 90 1\nlinf 60 50 90 1\n", "line 3: .* linf twice"),
        (HEADER + "Linf random 50 90 1\n", "'random' of Linf is not supported"),
        (HEADER + "Linf 60 50 90\nimm.k 1 0 2 1\n", "optimise of Linf"),
        (HEADER + "#Linf 60 50 90 1\n", "Leave out the #"),
        ("Linf 60 50 90 1\n", "expected the header"),
        ("", "expected the header"),
        ("switches Linf linf\n1 2\n", "linf twice"),
        ("switches Linf imm.k\n1\n2\n", "line 2: .* value of imm.k, found the end of the line"),
        ("switches Linf imm.k\n1 2 3\n", "line 2: .* found '3'"),
        ("switches Linf imm.k\n", "value of Linf"),
    ],
)
def test_faulty_parameter_files_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_switch_without_bounds_is_written_within_wide_ones_and_fixed():
    text = write_parameters(SWITCHES, ParameterSets.of_model(SWITCHES), np.array([1e-7, -20000.5]), ["a\nrun"])
    assert text == (
        "; a run\nswitch\tvalue\tlower\tupper\toptimise\n"
        "Linf\t1e-07\t-9999\t9999\t0\nimm.k\t-20000.5\t-40001\t40001\t0\n"
    )


@given(st.lists(st.floats(-1e12, 1e12), min_size=3, max_size=3))
def test_a_written_file_reads_back_exactly(numbers):
    lower, value, upper = sorted(numbers)
    sets = ParameterSets(
        values=np.full((1, 2), value), free=(True, False), lower=np.full(2, lower), upper=np.full(2, upper)
    )
    back, _ = read(write_parameters(SWITCHES, sets, sets.values[0], ["run"]))
    assert (back.values[0, 0], back.lower[0], back.upper[0], back.free) == (value, lower, upper, (True, False))


def test_the_optimiser_file_keeps_its_order_and_repeats():
    file, _ = read("[Hooke]\nRHO 0.3\nseed 7\n[simann]\n[hooke]\nrho 0.6\n", read_optimiser_file)
    assert [section.method for section in file.sections] == ["hooke", "annealing", "hooke"]
    assert [file.sections[place].keywords["rho"].value for place in (0, 2)] == [0.3, 0.6]
    assert file.seed.value == 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[pso]\n", r"'\[pso\]' is not supported"),
        ("hookeiter 10\n", r"\[hooke\]"),
        ("; nothing\n", r"\[hooke\]"),
        ("[hooke]\nrho 0.5 rho 0.5\n", "rho twice"),
        ("[hooke]\nrho 0.5 3\n", "a keyword"),
        ("[hooke]\nrho\n[bfgs]\n", "for rho"),
    ],
)
def test_faulty_optimiser_files_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text, read_optimiser_file)


def test_check_knows_the_form_with_several_sets(run, tmp_path):
    (tmp_path / "sets.in").write_bytes(b"; two trials\r\nswitches Linf k M\r\n70 0.2 0.1\r\n75 0.2 0.3\r\n")
    assert "Gadget parameters: 3, in 2 sets" in run("check sets.in").stdout


@pytest.mark.parametrize("text", ["switches 1 2\n70 0.2\n", "switches values optimize\n1 70 1\n"])
def test_a_bormicon_switch_file_is_not_taken_for_gadgets(text):
    assert not is_gadget_parameters(text)
