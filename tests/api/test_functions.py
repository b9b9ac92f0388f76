"""Each command's function: its keywords and its help."""

import inspect
import json
import typing

import click
import numpy as np
import pandas as pd
import pytest
from support import DATA, read

import icestools
from icestools.api import stub
from icestools.cli.main import main
from icestools.commands import settings_file
from icestools.commands.base import load
from icestools.commands.registry import COMMANDS

RELEASED = json.loads(read(DATA / "stored" / "0.1.2" / "interface.json"))
pytestmark = pytest.mark.usefixtures("run")


def test_the_stub_is_up_to_date():
    assert read(stub.PATH) == stub.stub(), "Run: python -m icestools.api.stub"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_setting_is_a_typed_keyword_with_its_help(name):
    function = getattr(icestools, name)
    hints, text = typing.get_type_hints(function), " ".join(function.__doc__.split())
    assert name in dir(icestools)
    assert hints.pop("return") is getattr(icestools, f"{name.capitalize()}Result")
    assert list(hints) == list(inspect.signature(function).parameters)
    for key, setting in {setting.key: setting for setting in load(name).settings}.items():
        assert key in hints or f"{key}_" in hints
        assert setting.help in text


def test_the_released_names_flags_and_keys_are_all_there():
    assert all(hasattr(icestools, name) and name in icestools.__all__ for name in RELEASED["names"])
    for name, flags in RELEASED["flags"].items():
        parameters = main.get_command(click.Context(main), name).params
        assert set(flags) <= {flag for one in parameters for flag in (*one.opts, *one.secondary_opts)}, name
    for name, keys in RELEASED["keywords"].items():
        assert set(keys) <= {setting.key for setting in load(name).settings}, name
    for section, keys in RELEASED["sections"].items():
        assert set(keys) <= set(settings_file.declared_in(section)), section


def test_a_misspelt_keyword_is_refused_with_the_nearest(haddock):
    with pytest.raises(icestools.InputError, match="Did you mean years"):
        icestools.stf(yaers=3)


def test_a_key_that_python_reserves_has_two_spellings(haddock):
    for keywords in ({"break_": 1e5}, {"break": 1e5}):
        fit = icestools.sr(models="segreg", bootstraps=0, **keywords)
        assert fit.figures.value("b", name="segreg") == 1e5


def test_values_may_be_pythons_numpys_or_pandas(haddock):
    plain = icestools.stf(fbar=[2, 5], multipliers=[0, 1], numbers={1: 2e6}, tac_changes=[5])
    other = icestools.stf(fbar=range(2, 6), multipliers=np.arange(2), numbers=pd.Series({1: 2e6}), tac_changes={5})
    assert other.to_frame().iloc[:, 1:].equals(plain.to_frame().iloc[:, 1:])
    with pytest.raises(icestools.InputError, match="a first and a last age"):
        icestools.stf(fbar=[2, 4, 6])


def test_a_warning_points_at_the_callers_line(haddock):
    with pytest.warns(icestools.IcesWarning, match="swapped") as raised:
        forecast = icestools.stf(blim=1e5, bpa=9e4)
    assert raised[0].filename == __file__
    assert str(raised[0].message) in forecast.warnings
