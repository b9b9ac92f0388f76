"""Roles in an index, and each finding of `check`."""

import pytest
from formats.samples import data, fleet, summary
from support import write

STOCK = {
    "caton.dat": data("300\n300", 1, layout=5),
    "canum.dat": data("100 100\n100 100"),
    "weca.dat": data("1 2\n1 2", 3),
    "west.dat": data("1 2\n1 2", 4),
    "natmor.dat": data("0.2", 5, layout=3),
    "matprop.dat": data("0 1", 6, layout=2),
    "fprop.dat": data("0", 7, layout=3),
    "mprop.dat": data("0", 8, layout=3),
    "f.dat": data("0.2 0.2\n0.2 0.2", 12),
    "n.dat": data("1000 500\n1000 500", 13),
}


@pytest.fixture
def check(run):
    def call(changes, order=None, flags=""):
        files = {name: text for name, text in (STOCK | changes).items() if text}
        for name, text in files.items():
            write(name, text)
        write("index.txt", "\n".join(["Cod", "1", *(order or files)]))
        return run(f"check index.txt {flags}")

    return call


def warnings_of(outcome):
    assert outcome.status == 0, outcome.stderr
    return " ".join(outcome.stderr.split())


def test_a_sound_stock_has_no_findings(check):
    assert "No findings." in check({"cod.sum": summary()}).stdout


@pytest.mark.parametrize(
    ("changes", "finding"),
    [
        ({"natmor.dat": None}, "has no file of natural mortality"),
        ({"west.dat": data("1 2\n1 2", 4, years="2002 2003")}, "west.dat: years 2002-2003 against 2001-2002"),
        ({"west.dat": data("1 2\n1 2", 4, ages="2 3")}, "west.dat: ages 2-3 against 1-2"),
        ({"caton.dat": data("300\n400", 1, layout=5)}, "most in 2002, where it is 75% of the catch"),
        ({"caton.dat": data("0.3\n0.3", 1, layout=5)}, "about 1000 times caton.dat"),
        ({"west.dat": data("1000 2000\n1000 2000", 4)}, "west.dat is about 1000 times weca.dat"),
        ({"n.dat": data("1e6 5e5\n1e6 5e5", 13)}, "imply is about 1000 times canum.dat"),
        ({"matprop.dat": data("0 100", 6, layout=2)}, "must lie within 0-1, but is 100 at age 2"),
        ({"natmor.dat": data("20", 5, layout=3)}, "Is this the right file?"),
        ({"cod.sum": summary("1")}, "contradicts n.dat, which implies about 1000"),
        ({"cod.sum": summary(label="Recruits (millions)")}, "means a scale of 1000000"),
        ({"west.dat": data("1 2\n1 2", 3)}, "west.dat is taken as stock weights"),
        (
            {"a.dat": fleet("50 100\n100 100", categories=1), "b.dat": fleet("1 2\n1 2", categories=1, number=3)},
            "The fleets do not add up to canum.dat in 2001",
        ),
    ],
)
def test_findings(check, changes, finding):
    assert finding in warnings_of(check(changes))


def test_swapped_index_entries_are_reported(check):
    order = list(STOCK)
    order[2:4] = "west.dat", "weca.dat"
    assert "weca.dat stands after stock weights in the index, but its type number says catch" in warnings_of(
        check({}, order)
    )


def test_f_given_as_n_is_reported(check):
    assert "f.dat is taken as stock numbers, as asked, but its name says" in warnings_of(check({}, flags="--n f.dat"))


def test_index_names_from_another_machine(check):
    assert "No findings." in check({}, [f"C:\\WG\\{name.upper()}" for name in STOCK] + ["****"]).stdout


def test_a_missing_file_fails_the_run(check):
    outcome = check({}, ["canum.dat", "gone.dat"])
    assert outcome.status == 1
    assert "index.txt, line 4: expected the name of a file, found 'gone.dat'" in " ".join(outcome.stderr.split())


def test_landings_and_discards_must_add_up(run):
    write("trawl.dat", fleet("5 5\n5 5", "4 4\n4 4", "1 1\n1 3"))
    assert "at age 2 in 2002 they give 7 against 5" in warnings_of(run("check trawl.dat"))


def test_inputs_are_listed_with_their_fleet_columns(run):
    write("in.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land_A,land_wt_A\n1,9,.2,0,0,0,1,.3,2\n2,8,.2,1,0,0,1,.4,3\n")
    assert run("check in.csv").figures.value("sel_land", name="in.csv:A", age=2) == 0.4
