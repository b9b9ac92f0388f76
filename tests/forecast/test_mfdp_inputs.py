"""The files of MFDP, MFYPR and ICA as prediction inputs, and weights that are missing or 0."""

import math
from pathlib import Path

import pandas as pd
import pytest
from support import edit, write

import icestools

HEADER = '"Age","N","M","Mat","PF","PM","SWt","Sel","CWt"\n'
BLOCKS = "".join(
    f'{year}\n{HEADER}1,{recruits},.2,0,0,0,.5,0,.4\n2,{older},.2,1,0,0,{weight},.3,{weight}\n""\n'
    for year, recruits, older, weight in ((2001, 1000, 500, 1), (2002, 800, '"."', 2), (2003, 600, "-", 3))
)
PRD = (
    '"MFDP version 1a"\n"Run: 2001"\n"Fbar age range: 2-2"\n""\n'
    f'{BLOCKS}\n"Input units are thousands and kg - output in tonnes"\n'
)
INPUTS = (
    "age,n,m,mat,pf,pm,stock_wt,sel_land,sel_disc,land_wt,disc_wt\n"
    "1,1000,0.2,0,0,0,0.5,0,0.1,0.4,0.25\n"
    "2,500,0.2,1,0,0,1.5,0.3,0,1.1,0.75\n"
)
SEN_VALUES = {"N": (1000, 500), "sH": (0, 0.3), "sD": (0.1, 0), "WH": (0.4, 1.1), "WD": (0.25, 0.75)}
SEN_VALUES |= {"WS": (0.5, 1.5), "M": (0.2, 0.2), "MT": (0, 1)}
SEN = "Cod\n1,2,2001,3\n1,1,0\n" + "".join(
    f" '{f'{label}{age}':>4}' , {value} , 0.1\n"
    for label, values in SEN_VALUES.items()
    for age, value in enumerate(values, 1)
)
FLAGS = "--fbar 2-2 --first-year 2001 --mean-recruits 1000 --pf 0 --pm 0"


def caught(n, partial_f, f):
    """Baranov's catch, with M = 0.2."""
    return n * partial_f / (f + 0.2) * (1 - math.exp(-f - 0.2))


def by_year(outcome, quantity, **labels):
    return outcome.figures.array(quantity, scenario="1", year=[2001, 2002], **labels).tolist()


def said(outcome):
    return " ".join(outcome.stderr.split())


@pytest.mark.parametrize(
    "text", [PRD, PRD.replace(",", ";").replace("\n2002", "\n2002;;;;;;;;"), PRD.replace(",", " ")]
)
def test_a_prd_table_gives_years_recruits_weights_and_fbar(run, text):
    write("cod.prd", text)
    outcome = run("stf cod.prd")
    older = 1000 * math.exp(-0.2) + 500 * math.exp(-0.5)
    assert by_year(outcome, "landings") == pytest.approx([caught(500, 0.3, 0.3), 2 * caught(older, 0.3, 0.3)])
    assert by_year(outcome, "recruitment") == [1000, 800]
    assert by_year(outcome, "f") == [0.3, 0.3]
    assert "taken as landings" in " ".join(outcome.stdout.split())
    assert "Warning" not in outcome.stderr


def test_settings_win_over_the_table(run):
    write("cod.prd", PRD)
    outcome = run("stf cod.prd --fbar 1-2 --recruits 2002=7")
    assert (by_year(outcome, "f"), by_year(outcome, "recruitment")) == ([0.15, 0.15], [1000, 7])


def test_blocks_may_have_our_own_headings(run):
    write("cod.csv", BLOCKS.replace(HEADER, "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n"))
    assert by_year(run("stf cod.csv --fbar 2-2"), "recruitment") == [1000, 800]


def test_older_fish_of_a_later_year_are_not_used_in_silence(run):
    write("cod.prd", PRD.replace('"."', "900"))
    assert "of N in 2002 only the recruits are used" in said(run("stf cod.prd"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PRD.replace("\n2002", "\n2001"), "line 10: expected one table for each year"),
        (PRD.replace("\n2003", "\n2004"), "none for age 1-2 in 2003"),
        (PRD.replace("\n2001\n", "\n"), "expected a line with the year above this header"),
        (PRD[: PRD.index("1,600")], "line 15: expected a table under this year"),
        (PRD.replace("thousands and kg", "millions and g"), "expected thousands and kilograms"),
        (PRD.replace('"PF","PM"', '"PM","PF"', 1), "line 11: expected the headings of line 6"),
        (PRD.replace("2-2", "2-1"), "line 3: expected a first and a last age"),
        (PRD.replace(',"Sel","CWt"', ""), "with fleets or discards is not read"),
        (PRD.replace(".3,2\n", '.3,"."\n'), "line 13: expected a number of 0 or more under 'land_wt'"),
    ],
)
def test_tables_that_are_refused(run, text, message):
    write("cod.prd", text)
    outcome = run("stf cod.prd")
    assert outcome.status == 1
    assert message in said(outcome)


def fleet_file(name, type_number, *blocks):
    """Each block has the rows of 2001 and 2002."""
    parts = zip(("total", "landings", "discards"), blocks, strict=False)
    body = "".join(f"{name} {part}\n2001 2002\n1 2\n1\n{rows}\n" for part, rows in parts)
    write(f"{name}{type_number}.txt", f"Cod\n1 {type_number}\n{1 if len(blocks) == 1 else 2}\n{body}")


@pytest.fixture
def future(run):
    """Future data of a trawl that discards age 1 and lands age 2, and of a seine that stops in 2002."""
    tables = {"west": (4, "0.5 1.5"), "natmor": (5, "0.2 0.2"), "matprop": (6, "0 1"), "fprop": (7, "0 0")}
    tables |= {"mprop": (8, "0 0"), "n": (13, "1000 500")}
    for name, (type_number, row) in tables.items():
        write(f"{name}.txt", f"Cod\n1 {type_number}\n2001 2002\n1 2\n2\n{row}\n")
    fleet_file("Trawl", 12, "0.1 0.3\n0.1 0.4", "0 0.3\n0 0.4", "0.1 0\n0.1 0")
    fleet_file("Trawl", 3, "0.25 1.1\n0.25 1.2", "NA 1.1\nNA 1.2", "0.25 NA\n0.25 0")
    fleet_file("Seine", 12, "0 0.2\n0 0")
    fleet_file("Seine", 3, "0 2\nNA NA")
    write("ctrl.txt", "Cod\n3\n2\n2 2\n2 2\n1 2\n1000 800 600\n0\n1\n")
    names = [*tables, "Trawl12", "Seine12", "Seine3", "Trawl3", "ctrl"]
    write(
        "index.txt", "Cod\n0\n****\n****\n" + "".join(f"{name}.txt\n" for name in names).replace("\nn.", "\n****\nn.")
    )
    edit("index.txt", "Trawl12", "2\nTrawl12")


def test_partial_f_is_used_as_it_is(run, future):
    outcome = run("stf index.txt")
    older = 1000 * math.exp(-0.3) + 500 * math.exp(-0.7)
    landed = [1.1 * caught(500, 0.3, 0.5) + 2 * caught(500, 0.2, 0.5), 1.2 * caught(older, 0.4, 0.4)]
    assert by_year(outcome, "landings") == pytest.approx(landed)
    assert by_year(outcome, "discards") == pytest.approx([0.25 * caught(n, 0.1, 0.1) for n in (1000, 800)])
    assert "Warning" not in outcome.stderr + run("check index.txt").stderr


@pytest.mark.parametrize("name", ["index.txt", "cod.prd"])
def test_prepared_inputs_give_the_same_forecast(run, future, name):
    write("cod.prd", PRD)
    direct, again = run(f"stf {name}"), run(f"stf {run(f'prepare {name}').folder.name}")
    for quantity in ("recruitment", "ssb", "f", "landings", "catch"):
        assert by_year(again, quantity) == by_year(direct, quantity)


@pytest.mark.parametrize(
    ("name", "old", "new", "status", "message"),
    [
        ("index.txt", "\n0\n", "\n1\n", 1, "found partial F (type 12) in Trawl12.txt"),
        ("index.txt", "\n2\n", "\n3\n", 1, "expected 2, the number of fleets with files"),
        ("ctrl.txt", "\n3\n2\n", "\n3\n3\n", 1, "line 3: expected 2, the number of fleets with Fbar ages"),
        ("ctrl.txt", "\n2\n2 2\n2 2\n1 2\n", "\n3\n2 2\n", 1, "for the index's 2 fleet(s)"),
        ("Trawl3.txt", "NA 1.2", "NA NA", 1, "Trawl3.txt: expected values for 2001-2002, found none at age 2 in 2002"),
        ("Seine12.txt", "2002\n1 2\n1\n0 0.2\n0 0", "2001\n1 2\n1\n0 0.2", 1, "Seine12.txt: expected values"),
        ("Trawl12.txt", "0.1 0.3", "0.1 0.6", 0, "does not add up to the total at age 2"),
        ("Seine3.txt", "0 2\n", "0 0\n", 0, "(land_wt_Seine) is 0 at age 2 in 2001,"),
        ("Trawl3.txt", "0.25 0\n", "0 0\n", 0, "(disc_wt_Trawl) is 0 at age 1 in 2002,"),
    ],
)
def test_faults_in_future_data(run, future, name, old, new, status, message):
    edit(name, old, new)
    outcome = run("stf index.txt")
    assert outcome.status == status
    assert message in said(outcome)
    if "Fbar" not in message and "index's" not in message:
        assert message in said(run("check index.txt"))


def test_a_stock_in_python_keeps_its_future_fleets(future):
    forecast = icestools.stf(icestools.read_stock("index.txt"))
    pd.testing.assert_frame_equal(forecast.options, icestools.stf("index.txt").options)


def test_check_lists_partial_f_as_such(run, future):
    assert "fleet Trawl: discards partial F" in run("check index.txt").stdout


def test_a_total_f_beside_the_fleets_is_not_dropped_in_silence(run, future):
    write("f.txt", "Cod\n1 12\n2001 2002\n1 2\n1\n0.1 0.5\n0.1 0.4\n")
    assert "Warning" not in run("stf index.txt --f f.txt").stderr
    edit("f.txt", "0.5", "0.9")
    assert "f.txt is not used, and differs" in said(run("stf index.txt --f f.txt"))


def assert_catches_of_2001(outcome):
    assert by_year(outcome, "landings")[0] == pytest.approx(1.1 * caught(500, 0.3, 0.3))
    assert by_year(outcome, "discards")[0] == pytest.approx(0.25 * caught(1000, 0.1, 0.1))
    assert "Warning" not in outcome.stderr


@pytest.mark.parametrize("mark", ["NA", "NaN", "", "-1", "-", "#DIV/0!", "0"])
def test_a_csv_needs_no_weight_where_nothing_is_fished(run, mark):
    write("inputs.csv", INPUTS.replace("0.4,", f"{mark},").replace("0.75", mark))
    assert_catches_of_2001(run(f"stf inputs.csv {FLAGS}"))


@pytest.mark.parametrize("mark", ["NA", "", "-1", "0"])
def test_a_sen_file_with_padded_labels_needs_none_either(run, mark):
    write("cod.sen", SEN.replace("0.4 ,", f"{mark} ,").replace("0.75", mark))
    assert_catches_of_2001(run(f"stf cod.sen {FLAGS}"))


@pytest.mark.parametrize("mark", ["NA", ""])
@pytest.mark.parametrize(
    ("text", "message"), [(INPUTS, "may be missing only where sel_land is 0"), (SEN, "expected a value for WH")]
)
def test_a_weight_is_needed_where_fish_are_caught(run, text, message, mark):
    write("cod.txt", text.replace("1.1", mark))
    outcome = run(f"stf cod.txt {FLAGS}")
    assert outcome.status == 1
    assert message in said(outcome)


@pytest.mark.parametrize("text", [INPUTS, SEN])
@pytest.mark.parametrize("command", [f"stf {FLAGS}", "check"])
def test_weights_of_zero_that_count_are_named(run, text, command):
    write("cod.txt", text.replace("0.5", "0"))
    assert "Warning" not in run(f"{command} cod.txt").stderr
    write("cod.txt", text.replace("1.1", "0").replace("0.25", "0").replace("1.5", "0"))
    warnings = said(run(f"{command} cod.txt"))
    for place in ("(land_wt) is 0 at age 2,", "(disc_wt) is 0 at age 1,", "(stock_wt) is 0 at age 2,"):
        assert warnings.count(place) == 1


def test_a_frame_may_lack_weights_and_is_warned_of_zeros(run):
    write("inputs.csv", INPUTS.replace("0.4,", "NA,").replace("0.75", "NA").replace("1.1", "0"))
    with pytest.warns(icestools.IcesWarning, match=r"\(land_wt\) is 0 at age 2"):
        icestools.ypr(pd.read_csv(Path("inputs.csv")), fbar=(2, 2))
