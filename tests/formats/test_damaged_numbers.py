"""A file cut inside its last number, and points as thousands marks, in each kind of table."""

from pathlib import Path

import pytest
from assessment.invented import warnings_given
from formats.samples import sen, summary

from icestools.formats.lowestoft import read_data
from icestools.formats.matrix import read_matrix
from icestools.formats.r_tables import read_long, read_wide
from icestools.formats.text.file import TextFile
from icestools.formats.tuning import read_tuning


def as_lowestoft(rows):
    return read_data, "N\n1 13\n2001 2004\n1 2\n1\n" + "\n".join(map(" ".join, rows))


def as_tuning(rows):
    return read_tuning, "T\n101\nSurvey\n2001 2004\n1 1 0 1\n1 2\n" + "\n".join(f"0.5 {a} {b}" for a, b in rows)


def as_matrix(rows):
    return lambda file: read_matrix(file, 2), "\n".join(map(" ".join, rows))


def as_csv(rows):
    return read_wide, "year,1,2\n" + "\n".join(f"{year},{a},{b}" for year, (a, b) in enumerate(rows, 2001))


def as_flr(rows):
    cells = [f"stock.n,{age + 1},{year},{row[age]}" for age in (0, 1) for year, row in enumerate(rows, 2001)]
    return read_long, "slot,age,year,data\nm,1,2001,0.2\n" + "\n".join(cells)


def warnings_of(layout, first, second, end):
    read, text = layout(list(zip(first.split(), second.split(), strict=True)))
    with warnings_given() as found:
        read(TextFile(Path("n.txt"), text + end))
    return found


LAYOUTS = pytest.mark.parametrize("layout", [as_lowestoft, as_tuning, as_matrix, as_csv, as_flr])


@LAYOUTS
@pytest.mark.parametrize(
    ("column", "end", "is_cut"),
    [
        ("2400 2744 2988 38", "", True),
        ("2400 2744 2988 388", "", True),
        ("0.4 0.5 0.4 0.", "", True),
        ("2400 2744 2988 38", "\n", False),
        ("2400 2744 2988 3882", "", False),
        ("2400 2744 2988 38.5", "", False),
        ("2400 2744 2988 0", "", False),
        ("2400 30 2988 38", "", False),
    ],
)
def test_a_cut_needs_both_signs(layout, column, end, is_cut):
    found = warnings_of(layout, "9000 7000 11000 8200", column, end)
    assert ["cut short" in warning for warning in found] == [True] * is_cut


@LAYOUTS
@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("9.120 7.004 11.350 8.200", "1.400 744 1.988 882", 1),
        ("9.120 7.004 11.350 8.200", "400 744 988 882", 1),
        ("9.125 7.004 11.35 8", "1.413 0.744 1.988 2", 0),
        ("9120 7004 11350 8200", "1400 744 1988 882", 0),
    ],
)
def test_points_as_thousands_marks(layout, first, second, count):
    assert ["thousands" in warning for warning in warnings_of(layout, first, second, "\n")] == [True] * count


def test_weights_to_three_decimals_are_no_thousands():
    assert not warnings_of(as_csv, "1.125 1.004 1.351 1.207", "2.413 2.744 3 2.882", "\n")


def test_check_finds_a_stray_in_a_tuning_file_named_alone(run):
    _, text = as_tuning([(3, 2), (5, 1), (4, 3), (9999, 2)])
    Path("fleet.txt").write_text(text + "\n", encoding="utf-8")
    assert "at age 1 in 2004 is over 50 times" in run("check fleet.txt").stderr


def test_the_aberdeen_files(run):
    grouped = sen().replace("'N1',1200.5", "'N1',1.200").replace("'N2',1200.5", "'N2',694")
    cut = summary().replace("0.3 0 0\n", "0.3 0 0.25\n").removesuffix("25\n")
    for name, text, words in (("a.sen", grouped, "marks thousands"), ("a.sum", cut, "cut short")):
        Path(name).write_text(text, encoding="utf-8")
        assert words in run(f"check {name}").stderr
