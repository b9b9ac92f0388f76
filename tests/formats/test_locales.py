"""Files from other locales and programs give the right value, or say what is ambiguous."""

from pathlib import Path

import pytest
from formats.samples import data, parse, survey

from icestools.commands.settings_file import from_file
from icestools.errors import InputError
from icestools.formats.lowestoft import read_data
from icestools.formats.mfdp import read_control
from icestools.formats.rct3 import read_series
from icestools.formats.tuning import read_tuning


@pytest.mark.parametrize(
    "content",
    [
        data("1200.5 530\n140 505").replace(" ", "\xa0"),
        data("1\xa0200.5 530\n140 505"),
        data("1200.5 530\n140 505").replace("\n", "\u200b\n\ufeff"),
        data('"1,200.5",530\n140,505'),
        data('"1200,5",530\n140,505'),
        data("1.200,5 530\n140 505"),
    ],
)
def test_separators_and_marks(content):
    found, warnings = parse(read_data, content)
    assert (found.table.values.tolist(), warnings) == ([[1200.5, 530], [140, 505]], "")


def test_quoted_commas_do_not_shift_a_survey():
    (found,), _ = parse(read_tuning, survey('1,"12,5",3\n1,"14,5",4', timing='1,1,"0,5","0,75"'))
    assert (found.catch.values.tolist(), found.end) == ([[12.5, 3], [14.5, 4]], 0.75)


@pytest.mark.parametrize(
    ("reader", "content"),
    [
        (read_data, data("1.234 530\n1.400 505")),
        (read_tuning, survey("1 1.234 530\n1 1.400 505")),
        (read_control, "Cod\n2\n2 6\n1.234 26.770\n"),
        (read_series, "Cod\n1 2 2\n1990 1.234 50\n1991 980 60\nIBTS\n"),
        (read_series, "year_class\tvpa\tIBTS\n1990\t1.234\t5000\n1991\t980\t60\n"),
    ],
)
def test_a_point_that_may_mark_thousands_is_a_warning(reader, content):
    assert "the point in 1.234 is read as a decimal mark" in parse(reader, content)[1]


@pytest.mark.parametrize(
    "content", [data("1.234 2.530\n1.400 2.505", number=3), data("1.234 0.530\n1.400 5"), data("1.234 5300\n1.400 5")]
)
def test_a_point_that_is_settled_is_no_warning(content):
    found, warnings = parse(read_data, content)
    assert (found.table.values[0, 0], warnings) == (1.234, "")


def test_one_decimal_comma_among_points_is_a_warning():
    assert "read as a thousands mark" in parse(read_data, data("1.234 2,5\n1.400 2.505", number=3))[1]


def test_a_plain_column_does_not_settle_the_commas_of_another():
    with pytest.raises(InputError, match="decimal or thousands commas"):
        parse(read_series, 'year_class,vpa,IBTS\n1990,"125,732",5000\n1991,"98,000",60\n')


@pytest.mark.parametrize(
    ("row", "warning"),
    [("1991,980,7", "line 3: this row has 3 cells for 4 headings"), ("1991,1,980,7,", "line 3: this row has 5 cells")],
)
def test_uneven_csv_rows_are_a_warning(row, warning):
    assert warning in parse(read_series, f"year_class,vpa,IBTS,BTS\n1990,900,5,6\n{row}\n")[1]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("year_class,vpa,A,B\n1990,900,5,6\n\x1a1991,980,7,8\n", "line 3: a DOS end-of-file mark"),
        ("1991,980,7,8\nyear_class,vpa,A,B\n1990,900,5,6\n", "line 1: this row stands above the header"),
    ],
)
def test_no_row_is_lost_in_silence(content, warning):
    found, warnings = parse(read_series, content)
    assert found.year_classes == [1990]
    assert warning in warnings


def test_a_stray_nul_is_located():
    with pytest.raises(InputError, match="line 7: expected text, found a NUL"):
        parse(read_data, data("1200.25 530.25\n\x001400.25 505.25", title="Cod catch numbers"))


def settings_of(text):
    Path("icestools.toml").write_text(f"[stock]\n{text}\n", encoding="utf-8")
    entries = from_file(Path("icestools.toml"))
    return {name: entry.value for name, entry in entries.items()}, "".join(entry.warning for entry in entries.values())


def test_settings_as_windows_users_write_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("run").mkdir()
    Path("run/N.DAT").touch()
    Path("f.dat").touch()
    assert settings_of('n\xa0=\xa0"run\\n.dat"\u200b') == ({"stock.n": "run/N.DAT"}, "")
    assert "line 2: there is no run/f.dat, so f.dat is taken" in settings_of('f = "run/f.dat"')[1]
    assert "line 2: the point in 140.000" in settings_of("bpa = 140.000")[1]
