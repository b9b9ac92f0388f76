"""Formulas and time variables, against figures worked by hand."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from icestools.ecosystem.description.formulas import MAX_DEPTH, Operation, Switch
from icestools.ecosystem.description.switches import Parameter, TimeVariable, when_changed
from icestools.errors import InputError

A, B = Switch(0), Switch(1)
SETS = np.array([[2.0, 5.0], [3.0, -1.0]])


def op(operator, *arguments):
    return Operation(operator, arguments)


@pytest.mark.parametrize(
    ("operator", "arguments", "expected"),
    [
        ("+", (1, 2, 4), 7),
        ("*", (2, 3, 4), 24),
        ("-", (10, 3, 2), 5),
        ("-", (3,), -3),
        ("/", (24, 2, 3), 4),
        ("/", (4,), 0.25),
        ("/", (1, 0), math.inf),
        ("exp", (1,), math.e),
        ("sqrt", (9,), 3),
        ("sqrt", (-9,), 0),
        ("log", (math.e**2,), 2),
        ("log", (0,), 0),
        ("log", (-2,), 0),
        ("ln", (math.e,), 1),
        ("log10", (1000,), 3),
        ("sin", (math.pi / 6,), 0.5),
        ("cos", (math.pi / 3,), 0.5),
        ("abs", (-2,), 2),
        ("power", (2, 3), 8),
        ("**", (2, -1), 0.5),
        ("^", (2,), 100),
    ],
)
def test_operators(operator, arguments, expected):
    assert Parameter.of(op(operator, *arguments)).at(SETS).tolist() == pytest.approx([expected])


def test_a_table_keeps_its_shape_and_mixes_numbers_with_formulas():
    table = Parameter.of([[7, A], [op("*", 10, op("-", B, A)), op("-", A, B)]])
    assert table.at(SETS).tolist() == [[[7, 2], [30, -3]], [[7, 3], [-40, 4]]]


@pytest.mark.parametrize(
    ("operator", "arguments", "message"),
    [("rand", (1,), "'rand' is not supported"), ("exp", (1, 2), "1 value .* found 2"), ("+", (), "found 0")],
)
def test_a_wrong_operation_is_refused(operator, arguments, message):
    with pytest.raises(InputError, match=message):
        op(operator, *arguments)


def test_the_depth_is_limited():
    formula = A
    for _ in range(MAX_DEPTH):
        formula = op("+", formula, 1)
    assert Parameter.of(formula).at(SETS).tolist() == [52, 53]
    with pytest.raises(InputError, match="at most 50"):
        op("+", formula, 1)


def test_a_value_holds_until_the_next():
    parameter = Parameter.of([TimeVariable((0, 2), (1.0, A)), TimeVariable((0, 3), (4.0, 6.0))])
    assert [parameter.at(SETS, time)[1].tolist() for time in range(5)] == [[1, 4], [1, 4], [3, 4], [3, 6], [3, 6]]


@pytest.mark.parametrize("times", [(1, 2), (0, 0), (0,)])
def test_a_time_variable_needs_a_value_from_the_start(times):
    with pytest.raises(ValueError, match="rise from 0"):
        TimeVariable(times, (1.0, 2.0))


def test_work_is_repeated_only_when_a_value_changes():
    calls = []
    parameters = [Parameter.of(TimeVariable((0, time), (1.0, 2.0))) for time in (2, 3)]
    follow = when_changed(parameters, calls.append)
    for time in range(6):
        follow(time)
    assert calls == [0, 2, 3]


def by_hand(formula, values):
    if isinstance(formula, Operation):
        first, *others = (by_hand(argument, values) for argument in formula.arguments)
        return {"+": first + sum(others), "-": first - sum(others), "*": first * math.prod(others)}[formula.operator]
    return values[formula.index] if isinstance(formula, Switch) else formula


TREES = st.recursive(
    st.sampled_from([A, B, -2.0, 0.0, 1.0, 3.0]),
    lambda parts: st.builds(Operation, st.sampled_from("+-*"), st.lists(parts, min_size=2, max_size=3).map(tuple)),
    max_leaves=8,
)


@given(st.lists(TREES, min_size=1, max_size=4))
def test_formulas_in_a_batch_equal_each_walked_alone(formulas):
    expected = [[by_hand(formula, values) for formula in [A, *formulas]] for values in SETS]
    assert_allclose(Parameter.of([A, *formulas]).at(SETS), expected)
