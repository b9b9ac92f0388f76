"""Gadget's model files: what they mean, what is refused, and the forms in which they are saved."""

import random
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import edit, read, write

from icestools.ecosystem.description.model import FleetAmount
from icestools.ecosystem.description.stocks import Selection
from icestools.errors import InputError, collecting_warnings
from icestools.formats.gadget.main import read_model
from icestools.formats.gadget.table import UNWANTED, Table
from icestools.formats.gadget.tokens import Tokens
from icestools.formats.gadget.world import Clock
from icestools.runs import files

MAIN = """timefile Files/time
areafile area
printfiles
[stock]
stockfiles young old
[tagging]
[otherfood]
[fleet]
fleetfiles fleet
[likelihood]
"""
YOUNG = """stockname Young
livesonareas 3 1
minage 1
maxage 2
minlength 10
maxlength 17
dl 2
refweightfile weights
growthandeatlengths lengths
doesgrow 1
growthfunction lengthvbsimple
growthparameters 60#Linf (* 0.1 #k) 1e-5 3
beta 20
maxlengthgroupgrowth 2
naturalmortality 0.25 mortality
iseaten 1
preylengths lengths
doeseat 0
initialconditions
minage 1
maxage 2
minlength 10
maxlength 16
normalcondfile start
doesmigrate 0
doesmature 1
maturityfunction continuous
maturityfile maturity
doesmove 1
transitionstocksandratios OLD 1
transitionstep 2
doesrenew 1
minlength 10
maxlength 14
normalparamfile recruits
doesspawn 0
"""
OLD = """stockname old livesonareas 1 3 minage 2 maxage 3 minlength 10 maxlength 18 dl 2
refweightfile absent growthandeatlengths lengths doesgrow 0 naturalmortality 0.1 0.1 iseaten 0 doeseat 0
initialconditions numbers minage 2 maxage 3 minlength 10 maxlength 18 dl 4 sdev 1.5 normalparamfile old.start
doesmigrate 0 doesmature 0 doesmove 0 doesrenew 0 doesspawn 0 doesstray 0
"""
FLEET = """[component]
totalfleet trawl
livesonareas 1
suitability
young function newexponentiall50 0.5 #l50
amount amounts
"""
DECK = {
    "main": MAIN,
    "Files/time": "firstyear 2000\nfirststep 2\nlastyear 2001\nlaststep 2\nnotimesteps 2 4 8\n",
    "area": "areas 1 3\nsize 10 20\ntemperature\n1999 1 1 9\n2001 1 3 4\n2001 1 2 7\n",
    "young": YOUNG,
    "old": OLD,
    "fleet": FLEET,
    "lengths": "a 10 12\nb 12 14\nc 14 16\nd 16 18\n",
    "weights": "10 1\n20 3\n",
    "start": "2 1 5 #init 13 1 1.1\n1 3 7 1 11 1 0.9\n9 1 #skipped 1 11 1 1\n",
    "old.start": "3 3 1 1 15 2 1e-5 3\n",
    "mortality": "disease\nmultiplier 2\ntimedata\n1999 1 9\n2000 2 0.1\n2001 2 (/ 60#LINF 100)\n",
    "maturity": "maturestocksandratios old 2\ncoefficients 0.1 14 0 0\n",
    "recruits": "2001 1 3 1 4 11 1 1e-5 3\n2001 1 3 1 6 11 1 1e-5 3\n2005 1 1 1 #late 11 1 1e-5 3\n",
    "amounts": "2001 1 1 trawl 5\n2001 1 1 TRAWL 8\n2001 2 1 trawl (* 3 #k)\n2001 1 3 trawl #far\n2001 1 1 net #net\n",
}
WEIGHT_GROWTH = "weightvb\nwgrowthparameters 3 {} 5 5 0.7 1\nlgrowthparameters 1 0 0 1 2 1 1e-5 3 0"
LENGTH_GROWTH = "lengthvbsimple\ngrowthparameters 60#Linf (* 0.1 #k) 1e-5 3"


@pytest.fixture(autouse=True)
def deck(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Files").mkdir()
    for name, text in DECK.items():
        write(name, text)


def load(path="main"):
    """The model, and its warnings as one text."""
    warnings = []
    with collecting_warnings(warnings):
        return read_model(Path(path)), "\n".join(warnings)


def values(model, parameter, time=0):
    return parameter.at(model.switches.values[None], time)[0].tolist()


def summary(path="main"):
    model, warnings = load(path)
    young = model.stocks[0]
    parameters = (young.natural_mortality, young.initial.age_factor, young.renewal.number, model.fleets[0].amount)
    return [values(model, parameter, 2) for parameter in parameters], model.switches.labels, warnings


def test_time_areas_and_switches():
    model, warnings = load()
    assert warnings == ""
    assert model.world.times == ((2000, 2), (2001, 1), (2001, 2))
    assert model.world.temperature.tolist() == [[0, 0], [0, 4], [0, 0]]
    assert model.switches.labels == ("Linf", "k", "init", "l50")
    assert model.switches.values.tolist() == [60, 1, 1, 1]


def test_stock():
    model, _ = load()
    young, old = model.stocks
    assert young.areas == (1, 0)
    assert young.lengths.edges.tolist() == [10, 12, 14, 16]
    assert values(model, young.growth.mean.parameters) == [60, 0.1, 1e-5, 3]
    assert [values(model, young.natural_mortality, time) for time in range(3)] == [[0.25, 0.2]] * 2 + [[0.25, 1.2]]
    assert values(model, young.initial.age_factor) == [[7, 0], [0, 5]]
    assert young.initial.weight.reference_weights == pytest.approx([1.2, 1.6, 2])
    assert (young.renewal.times, young.renewal.areas) == ((1, 1), (1, 1))
    assert values(model, young.renewal.number) == [4, 6]
    assert young.maturation.targets == young.transition.targets == ("old",)
    assert old.initial.lengths.edges.tolist() == [10, 14, 18]
    assert [values(model, stock.initial.sd_factor) for stock in model.stocks] == [1, 1.5]


@pytest.mark.parametrize(
    ("kind", "measure"),
    [("totalfleet", "BIOMASS"), ("NumberFleet", "NUMBER"), ("linearfleet", "EFFORT_A_YEAR")],
)
def test_fleet(kind, measure):
    edit("fleet", "totalfleet", kind)
    model, _ = load()
    (fleet,) = model.fleets
    assert fleet.measure is FleetAmount[measure]
    assert values(model, fleet.amount) == [[0], [8], [3]]
    assert fleet.lengths.edges.tolist() == [10, 18]
    assert (fleet.suitabilities[0].prey, fleet.suitabilities[0].function) == ("Young", Selection.EXPONENTIAL_L50)


def first_mortality(text):
    write("young", YOUNG.replace("0.25", text))
    model, _ = load()
    return values(model, model.stocks[0].natural_mortality)[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("0.3#m", 0.3), ("(- 9 2 3)", 4), ("(*(+ 1 2)(/ 4))", 0.75), ("( ^ 2\n 3 )", 8), ("(EXP(log 5#m))", 5)],
)
def test_values(text, expected):
    assert first_mortality(text) == pytest.approx(expected)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=20))
def test_nested_sums(terms):
    text = "".join(f"(+ {term!r}" for term in terms) + ")" * len(terms)
    assert first_mortality(text) == pytest.approx(sum(terms), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("main", "printfiles", "printfile"),
        ("main", "[tagging]", "[tagging] tagfiles ; none"),
        ("main", "Files/time", r"files\TIME"),
        ("Files/time", "4 8", "4 8\nnrofsubsteps 1 1"),
        ("area", "size 10", "size 0"),
        ("young", "normalcondfile", "initstockfile"),
        ("young", "normalparamfile", "renewaldatafile"),
        ("young", "doeseat", "energycontent 5 doeseat"),
        ("maturity", "maturestocksandratios", "nameofmaturestocksandratio"),
        ("mortality", "timedata", "data"),
        ("fleet", "[component]", "[fleetcomponent]"),
        ("fleet", "newexponentiall50", "ExpSuitFuncL50"),
        ("start", "13 1 1.1", "\n13 1 1.1"),
    ],
)
def test_other_spellings(name, old, new):
    before = summary()
    edit(name, old, new)
    assert summary() == before


@pytest.mark.parametrize(
    "save",
    [
        pytest.param(lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"), id="windows"),
        pytest.param(lambda text: text.replace(" ", "\t").encode("utf-16"), id="unicode text"),
        pytest.param(lambda text: f"; þorskur\n{text.rstrip()}".encode("cp1252"), id="comment"),
    ],
)
def test_other_ways_of_saving(save):
    before = summary()
    for name, text in DECK.items():
        Path(name).write_bytes(save(text))
    assert summary() == before


@pytest.mark.parametrize(("folder", "main"), [(".", "Files/main"), ("Files", "main"), (".", "a/b/main")])
def test_names_start_where_the_time_file_is(folder, main, monkeypatch):
    before = summary()
    Path("a/b").mkdir(parents=True)
    monkeypatch.chdir(folder)
    write(main, MAIN)
    disk = files.Files()
    with files.using(disk):
        assert summary(main) == before
    with files.using(files.RecordedFiles(disk.folder, disk.seen)):
        assert summary(main) == before


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "word"),
    [
        ("main", "[tagging]", "[tagging] tagfiles tags", 6, "tagfiles"),
        ("main", "[otherfood]", "[otherfood] otherfoodfiles food", 7, "otherfoodfiles"),
        ("Files/time", "4 8", "4 8\nnrofsubsteps 1 2", 6, "nrofsubsteps"),
        ("Files/time", "4 8", "4 4", 5, "notimesteps"),
        ("young", "lengthvbsimple", "multspec", 11, "multspec"),
        ("young", "naturalmortality", "mortalityfunction", 15, "mortalityfunction"),
        ("young", "doeseat 0", "doeseat 1", 18, "doeseat"),
        ("young", "normalcondfile", "numberfile", 24, "numberfile"),
        ("young", "doesmigrate 0", "doesmigrate 1", 25, "doesmigrate"),
        ("young", "continuous", "fixedlength", 27, "fixedlength"),
        ("young", "normalparamfile", "numberfile", 35, "numberfile"),
        ("young", "doesspawn 0", "doesspawn 1", 36, "doesspawn"),
        ("old", "doesstray 0", "doesstray 1", 4, "doesstray"),
        ("young", "(* 0.1 #k)", "(rand)", 12, "rand"),
        ("young", "(* 0.1 #k)", "(__import__ 1)", 12, "__import__"),
        ("mortality", "timedata", "stockdata", 3, "stockdata"),
        ("fleet", "totalfleet", "quotafleet", 2, "quotafleet"),
        ("fleet", "newexponentiall50", "gamma", 5, "gamma"),
    ],
)
def test_refusals(name, old, new, line, word):
    edit(name, old, new)
    with pytest.raises(InputError, match=rf"{Path(name).name}, line {line}: .*{word}.* is not supported"):
        load()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("young", "0.25", "#linf", "young, line 15: expected the default 60 for #linf, as in young, line 12"),
        ("young", "0.25", "#a-b", "line 15: expected a name of letters"),
        ("young", "0.25", "(exp 1 2)", "line 15: Expected 1 value"),
        ("young", "0.25", "(+ 1 2", "line 15: expected a value or )"),
        pytest.param("young", "0.25", "(+ " * 5000, "line 15: expected at most 50 parentheses", id="deep"),
        ("young", "0.25", "", "naturalmortality (value 2 of 2)"),
        ("young", "dl 2", "dl 1e-320", "line 7: expected at most 2,000 length groups"),
        ("young", "maxlength 17", "maxlength 20", "expected growthandeatlengths that cover the stock's lengths"),
        ("young", "refweightfile weights", "refweightfile absent", "line 8: expected a file"),
        ("young", "normalcondfile", "normalparamfile", "start, line 1: expected 8 columns"),
        ("young", "OLD 1", "old 0", "expected a ratio above 0"),
        ("weights", "20 3", "14 3", "expected lengths that span the midpoints"),
        ("old", "livesonareas 1 3", "livesonareas 1", "found old, which is not in area 3"),
        ("old", "stockname old", "stockname young", "expected a name that no other stock has"),
        ("mortality", "2000 2", "2000 1", "expected a row for year 2000 step 2"),
        ("mortality", "1999 1", "2000 2", "line 5: expected a date after year 2000 step 2"),
        ("amounts", "TRAWL 8", "trawl -8", "amounts, line 2: expected an amount of 0 or more"),
        ("amounts", "TRAWL 8", "trawl NA", "amounts, line 2: expected a number"),
        ("fleet", "young", "old", "expected the suitability of a stock with iseaten 1 (Young)"),
    ],
)
def test_errors(name, old, new, message):
    edit(name, old, new)
    with pytest.raises(InputError, match=re.escape(message)):
        load()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("lengths", "a 10", "z 8 10\na 10", "young, line 17: preylengths has the stock's dl but starts at 8"),
        ("lengths", "a 10", "z 5 10\na 10", None),
        ("young", "maxlengthgroupgrowth 2", "maxlengthgroupgrowth 9", "maxlengthgroupgrowth counts as 4"),
        ("young", "doesspawn 0", "doesspawn 0 doesstary 1", "'doesstary' and all after it are not read"),
        ("young", LENGTH_GROWTH, WEIGHT_GROWTH.format("#q1"), "area lacks temperatures in 2000"),
        ("young", LENGTH_GROWTH, WEIGHT_GROWTH.format(0), None),
        ("old", "numbers minage 2", "numbers minage 1", "initial fish of age 1 are left out"),
        ("old.start", "3 3", "3 2", "old.start has no row"),
        ("recruits", DECK["recruits"], "2001 1 2 1 4 11 1 1e-5 3", "there are no recruits"),
        ("fleet", FLEET, "", "this fleet file has no fleet"),
        ("fleet", "trawl", "trawler", "amounts has no row for the fleet trawler"),
        ("fleet", "amount ", "cod function constant #unused\namount ", "cod is no stock with iseaten 1"),
        ("fleet", "suitability", "lengths 1 99 suitability", "a fleet's lengths are not used"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_warnings(name, old, new, message):
    edit(name, old, new)
    write("weights", "10 1\n30 5\n")
    model, warnings = load()
    assert message in warnings if message else warnings == ""
    assert "unused" not in model.switches.labels


def test_a_damaged_deck_is_read_or_refused_with_its_place():
    generator = random.Random(1)
    refusals = []
    for _ in range(200):
        name = generator.choice(list(DECK))
        parts = re.split(r"(\s+)", read(name))
        place = generator.randrange(len(parts))
        if generator.random() < 0.3:
            del parts[place:]
        else:
            parts[place] = generator.choice(["", "(", ")", "#", "-1", "0", "1e999", "nan", "9" * 30, "x", "1,5"])
        write(name, "".join(parts))
        try:
            load()
        except InputError as error:
            refusals.append(str(error))
        write(name, DECK[name])
    assert len(refusals) > 100
    assert [message for message in refusals if not re.match(r".+, line \d+: .+\n.", message)] == []


def table(text):
    write("table", text)
    return Table(Path("table"), ("year", "step", "label", "number"))


@pytest.mark.parametrize("blank", [" ", "\t", ","])
def test_table(blank):
    rows = "; head\n2001 2 A 1.5\n2000 1 b 2\n\n2000 3 c 3e2 ; no such step\n2000 2 a 0\n"
    found = table(rows.replace(" ;", ";").replace(" ", blank))
    assert found.times(Clock(Tokens(Path("Files/time")))).tolist() == [2, UNWANTED, UNWANTED, 0]
    assert found.indexes("label", ["b", "a"]).tolist() == [1, 0, UNWANTED, 1]
    assert np.array_equal(found.numbers("number"), [1.5, 2, 300, 0])
    assert found.line(2).number == 5


@pytest.mark.parametrize(
    ("row", "message"),
    [("2001 1 a", "4 columns"), ("2001 1 a nan", "a number of 0 or more"), ("2001 1 a 1_0", "a number of 0 or more")],
)
def test_table_errors(row, message):
    with pytest.raises(InputError, match=f"table, line 2: expected {message}"):
        table(f"2001 1 a 1\n{row}\n2001 2 a 1\n").numbers("number")
