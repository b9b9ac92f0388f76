"""Damaged stock files give a result or an error message, and lose no figure in silence."""

import pytest
from mutations import fuzz

_SMALL = "--simulations 10 --years 4 --seed 1"


@pytest.mark.parametrize(
    ("sample", "command"),
    [
        ("simulated_cod", "vpa index.txt"),
        ("simulated_cod", "xsa index.txt --retro 0 --rage -1"),
        ("simulated_herring", "ica index.txt --retro 0"),
        ("rct3/plain", "rct3 input.txt"),
        ("haddock", "check index.txt"),
        ("haddock", "stf index.txt"),
        ("haddock", "ypr index.txt"),
        ("forecast/discards", "stf inputs.csv"),
        ("forecast/discards", "sr stock_recruit.csv --models ricker --bootstraps 0"),
        ("forecast/discards", f"mtp inputs.csv {_SMALL}"),
    ],
)
def test_damaged_files(run, use, sample, command):
    files = (path for path in use(sample).glob("*.*") if not path.name.startswith(("expected", "case", "README")))
    fuzz(run, command, list(files), 5, gaps_show=command.startswith(("check", "xsa", "ica", "rct3")))


@pytest.mark.parametrize(
    ("sample", "command", "name", "old", "new", "warning"),
    [
        ("simulated_cod", "vpa index.txt", "west.txt", "9.4022", "94022", "94022 at age 9 in 1996 is over 30 times"),
        ("simulated_cod", "vpa index.txt", "caton.txt", "284271", "1e9", "1e+09 in 1991 is over 1000 times"),
        ("simulated_cod", "vpa index.txt", "caton.txt", "254672", "NA", "caton.txt has no value for 1998"),
        ("forecast/discards", "ypr inputs.csv", "inputs.csv", "0.625", "625", "line 2: m is 625"),
        ("forecast/discards", "ypr inputs.csv", "inputs.csv", "0.7965", "796.5", "line 6: stock_wt is 796.5"),
        ("forecast/discards", "ypr inputs.csv", "stock_recruit.csv", "492005", "1e9", "line 4: recruits is 1e+09"),
        ("simulated_cod", "vpa index.txt", "fold.txt", "0.56", "1e-9", "makes the stock numbers of a VPA huge"),
        ("haddock", "stf index.txt", "icestools.toml", "135000", "135.000", "line 15: the point in 135.000"),
    ],
)
def test_one_stray_value_is_a_warning(run, use, sample, command, name, old, new, warning):
    path = use(sample) / name
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert warning in " ".join(run(command).stderr.split())
