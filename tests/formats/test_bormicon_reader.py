"""The readers of Bormicon's files: what they hand over, and what they refuse."""

import math
from pathlib import Path

import numpy as np
import pytest
from support import edit, read, write

from icestools.ecosystem.description.switches import Switches
from icestools.errors import IcesWarning, InputError
from icestools.formats.bormicon.main import read_model
from icestools.formats.bormicon.optimiser import read_keywords, read_words
from icestools.formats.bormicon.switches import read_parameter_sets, write_switches

MAIN = Path("main")
SWITCHES = Switches(labels=(7, 2, 5), values=np.array([0.1, 0.2, 0.3]))


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def parameter_sets(text):
    write("in", text)
    return read_parameter_sets(Path("in"), SWITCHES)


def test_switches_come_in_order_of_use_and_leave_their_constants(use):
    use("bormicon/f_fit")
    model = read_model(MAIN)
    assert model.switches.labels == (3, *range(90, 98), 1, 2)
    parameters = model.fleets[0].suitabilities[0].parameters
    assert parameters.constant.tolist() == [-1, 0.1, 0, 1]
    assert parameters.at(model.switches.values[None])[0] == pytest.approx([-9, 0.16, 0, 1])


def test_migration_terms_are_by_matrix_to_and_from(use):
    use("bormicon/d1_two_areas")
    migration = read_model(MAIN).stocks[1].migration
    assert [term.entry for term in migration.terms] == [(1, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 0)]
    assert migration.schedule[0] == (2,)
    assert migration.matrices[1].tolist() == [[0.7, 0.1], [0.3, 0.9]]


def test_stomach_data_keep_their_axes(use):
    use("predator_prey")
    data = read_model(MAIN).components[1].data
    assert (data.times, data.amounts.shape, data.stomachs.shape) == ((5, 14), (2, 1, 3, 5), (2, 1, 3))
    assert (data.amounts[0, 0, 1, 2], data.sd[1, 0, 0, 1]) == (10380, 65.4)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_split_keywords_any_case_and_spreadsheet_padding(use, encoding):
    use("bormicon/d1_two_areas")
    text = read("imm").replace("doesmature", "Does Mature").replace("meanlengths", "mean lenghts")
    text = "; þorskur\n" + text.replace("\nmat 1", '\n"MAT",1')
    Path("imm").write_bytes(text.replace("\n", ",,\r\n").encode(encoding))
    stock = read_model(MAIN).stocks[0]
    assert stock.maturation.ratios == (("mat", 1),)
    assert stock.natural_mortality.constant.tolist() == [0.5, 0.35, 0.25, 0.2, 0.2]


def test_basis_functions_and_migration_by_age(use):
    use("bormicon/d1_two_areas")
    text = read("imm")
    bases = "meanbasisfunc 2  10 5  11 5#4  1 1 1 2 1 3 1 4 1 5\nsdev basisfunc 1  2 3  1 1 1 1 2\n"
    write("imm", text[: text.index("meanlengths")] + bases + text[text.index("files\nimm.w1") :])
    edit("imm", "AgeDependentMigration 0", "AgeDependentMigration 1")
    write("imm.migration", "ages\n1 2\n3\nmatrixnumbers 1990 2 8 4\nmigrationmatrices 4 1 0 0 1  8 0 1 1 0")
    model = read_model(MAIN)
    shape, migration = model.stocks[0].initial.shape, model.stocks[0].migration
    assert shape.mean.at(model.switches.values[None])[0, 1].tolist() == [16, 21, 26, 31, 36]
    assert shape.sd.at(model.switches.values[None])[0, 1].tolist() == [3, 3, 3, 3, 6]
    assert (migration.ages, migration.schedule) == (((1, 2), (3,)), {1: (1, 0)})


def test_every_kind_of_printer(use):
    use("predator_prey")
    blocks = [
        "stockfullprinter stockname cod areas 2 1 ages 3 4 printfile ../a",
        "predpreystdlengthprinter predator cod prey benthos areas 1 printfile b",
        "predpreystdageprinter predator trawl prey cod areas 1 printfile c",
        "stockpreyfullprinter stockname cap areas 1 printfile d",
        "stockprinter stocks cod cap areas\n1 2\nages\n1\n2 3\nlengths 10 20 printfiles e f",
        "predatorprinter predators cod preys cap areas\n1\n2\npredatorlengths 10 120 preylengths 6 20 printfile g",
        "predatoroverprinter predators cod areas 1 predatorlengths 10 120 printfile h",
        "preyoverprinter preys cap areas 1 preylengths 6 20 printfile i",
    ]
    write("printfile", "".join(f"{block} YearsAndSteps 1990 all 1991 2\n" for block in blocks))
    printers = read_model(MAIN).printers
    assert "".join(name for printer in printers for name in printer.files) == "abcdefghi"
    assert (printers[0].areas, printers[0].times) == (((1,), (0,)), {0, 1, 2, 3, 5})
    assert (printers[4].areas, printers[4].ages) == (((0, 1),), ((1,), (2, 3)))


def test_growth_matrix_from_a_variance(use):
    use("bormicon/d1_two_areas")
    write("mat.spread", "resolution 0.5 maxmeangrowth 3 maxlengthgroupgrowth 9 power 3 variance 0.6 0.1")
    rows, means = read_model(MAIN).stocks[1].growth.spreading.rows, np.arange(7) / 2
    assert rows @ np.arange(9) == pytest.approx(means)
    assert rows @ np.arange(9) ** 2 - means**2 == pytest.approx(0.6 * means + 0.1 * means**2)
    edit("mat.spread", "0.6 0.1", "20 0")
    with pytest.warns(IcesWarning, match="whole jumps cannot"):
        read_model(MAIN)


def test_data_outside_the_period_are_dropped_with_a_warning(use):
    use("bormicon/f_fit")
    edit("survey.lik", "1997 2", "2007 2")
    with pytest.warns(IcesWarning, match="2007 outside"):
        assert len(read_model(MAIN).components[0].data.fits[0].times) == 7


def test_catch_files_are_checked_but_not_used(use):
    use("bormicon/a_ageing")
    edit("main", "\ncatch\n", "\ncatch fish caught\n")
    write("caught", "minage 1 maxage 2 minlength 0 maxlength 4 dl 2 numberofstocks 1 areas 1 filenames caught1")
    write("caught1", "Year 1990 step 1  1 2 3 4")
    with pytest.warns(IcesWarning, match="not taken from any stock"):
        read_model(MAIN)


@pytest.mark.parametrize(
    ("case", "file", "old", "new", "message"),
    [
        ("d1_two_areas", "imm", "0.35 0.25", "0,35 0.25", "imm, line 17: .*\n.*decimal point"),
        ("d1_two_areas", "imm", "0.35 0.25", "nan 0.25", "found 'nan'"),
        ("d1_two_areas", "imm", "0.35 0.25", "0.35#1 0.25#1", "value 0.35 for mark 1"),
        ("d1_two_areas", "imm", "0.35 0.25", "0.35", "value 5 of 5.*found 'iscaught'"),
        ("d1_two_areas", "imm", "length 8 8", "length inf 8", "found 'inf'"),
        ("d1_two_areas", "imm", "dl 2", "dl 3", "divides the range"),
        ("d1_two_areas", "imm", "dl 2", "dl 1e-9", "at most 2,000 length groups"),
        ("d1_two_areas", "imm", "iscaught 0", "iscaught 1", "totalfleet"),
        ("d1_two_areas", "imm", "livesonareas 1 2", "livesonareas 1 3", "an area of the area file"),
        ("d1_two_areas", "imm", "transitionstock mat", "transitionstock matt", "Did you mean mat"),
        ("d1_two_areas", "imm", "doesspawn 0", "doesspawn 0 1", "the end of the file, found '1'"),
        ("d1_two_areas", "area", "1991 2", "1991 1", "a second"),
        ("d1_two_areas", "area", "1991 2", "1981 2", "none for year 1991 step 2"),
        ("d1_two_areas", "time", "3 3 3 3", "3 3 3 4", "sum to 12"),
        ("d1_two_areas", "main", "mat mat", "IMM mat", "no other stock"),
        ("d1_two_areas", "mat.migration", "0.3 0.9", "0.3 0.8", "sum to 1, found 0.1 . 0.8"),
        ("d1_two_areas", "mat.migration", "4 1 9 2", "4 1", "once the coefficients are added"),
        ("d1_two_areas", "mat.migration", "1990 1 3", "1990 1 4", "line 2: expected the number of a matrix"),
        ("d1_two_areas", "mat.spread", "\n0 1", "\n0.1 1", "line 7: expected shares that sum to 1"),
        ("d1_two_areas", "printfile", "mat.std", "x/IMM.std", "no other printer"),
        ("predator_prey", "cod", "iseaten 1\npreylengths", "iseaten 0 ;", "cod, which has iseaten 0"),
        ("predator_prey", "stomach3.lik", "77580", "-77580", "0 or more"),
        ("predator_prey", "stomach3.lik", "predators cod", "predators cap", "a predator"),
        ("b_fleets", "net.fish.suit", " ", " 1 ", "1 rows .* of 14 values"),
    ],
)
def test_bad_decks(use, case, file, old, new, message):
    use(case if case == "predator_prey" else f"bormicon/{case}")
    edit(file, old, new)
    with pytest.raises(InputError, match=message):
        read_model(MAIN)


def test_switch_files_of_parameter_sets():
    assert parameter_sets("1 2 3\n4 5 6").values.tolist() == [[1, 2, 3], [4, 5, 6]]
    with pytest.warns(IcesWarning, match="no mark 9"):
        found = parameter_sets("switches\n5 9 7\n1 2 3")
    assert (found.values.tolist(), found.free) == ([[3, 0.2, 1]], (True, False, True))


def test_switch_file_in_columns_reads_back():
    first = parameter_sets("values opt lower bound switches\n1 0 -2 5\n2 1 -inf 7")
    write("out", write_switches(SWITCHES, first, np.array([1 / 3, 1e-300, -4])))
    again = read_parameter_sets(Path("out"), SWITCHES)
    assert (again.values.tolist(), again.free) == ([[1 / 3, 1e-300, -4]], (True, False, False))
    assert (again.lower.tolist(), again.upper.tolist()) == ([-math.inf, -math.inf, -2], [math.inf] * 3)


@pytest.mark.parametrize(
    "text", ["", "1 2", "switches\n7 7\n1 2", "values opt\n1 1", "switches values\n7", "switches values\n7 nan"]
)
def test_bad_switch_files(text):
    with pytest.raises(InputError, match="in, line"):
        parameter_sets(text)


def test_optimiser_and_option_files():
    write("opt", "RHO 0.4 ; step\nt 50")
    assert read_keywords(Path("opt"), ["rho", "T"]) == {"rho": (0.4, "opt, line 1"), "t": (50, "opt, line 2")}
    with pytest.raises(InputError, match="Did you mean rhoo"):
        read_keywords(Path("opt"), ["rhoo"])
    write("options", '-s ; -l\n-i "my file"')
    assert [word for word, _ in read_words(Path("options"))] == ["-s", "-i", "my file"]
