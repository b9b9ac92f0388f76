"""The quick frozen dataclasses behave as the standard ones."""

import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.frozen import frozen, frozen_value
from icestools.simulation.blocks import Block


def made_with(decorator):
    @decorator
    class Fleet:
        name: int
        age: int = 3
        years: tuple = field(default_factory=tuple)

        def __post_init__(self):
            if self.age == 0:
                raise ValueError

    return Fleet


OURS, STANDARD = made_with(frozen_value), made_with(dataclass(frozen=True))
DIGIT = st.integers(0, 2)


def outcome(cls, placed, named):
    try:
        made = cls(*placed, **named)
    except (TypeError, ValueError) as error:
        return type(error)
    return asdict(made), repr(made).partition("(")[2], hash(made), made == replace(made, name=1), made == 1


@given(st.lists(DIGIT, max_size=4), st.dictionaries(st.sampled_from(["name", "age", "years", "self"]), DIGIT))
def test_any_call_ends_as_with_a_dataclass(placed, named):
    assert outcome(OURS, placed, named) == outcome(STANDARD, placed, named)


def test_nothing_can_be_changed():
    fleet = made_with(frozen)(1)
    for change in (lambda: setattr(fleet, "age", 4), lambda: setattr(fleet, "new", 4), lambda: delattr(fleet, "age")):
        with pytest.raises(FrozenInstanceError):
            change()
    assert (fleet.age, fleet == replace(fleet)) == (3, False)


def test_a_round_trip_through_pickle():
    assert pickle.loads(pickle.dumps(Block(1, 2, 3))) == Block(1, 2, size=3)
