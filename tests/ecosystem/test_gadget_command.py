"""`multispecies` and `check` on Gadget decks. The figures are those that Gadget 2.3.99 printed."""

import re

import numpy as np
import pytest
from support import edit, read, write

import icestools
from icestools.ecosystem import model_run, simulation
from icestools.ecosystem.likelihood import scoring

HEADER = "switch\tvalue\tlower\tupper\toptimise"


@pytest.fixture
def one_stock(use):
    return use("gadget/one_stock_fit")


@pytest.fixture
def two_stocks(use):
    return use("gadget/two_stocks")


def parameters(outcome):
    """The comments of params.out, and the cells of each switch."""
    comments, rows = read(outcome.folder / "params.out").split(f"{HEADER}\n")
    return comments.splitlines(), {name: cells for name, *cells in (row.split("\t") for row in rows.splitlines())}


@pytest.mark.parametrize(
    ("deck", "flags", "total"),
    [("gadget/one_stock_fit", "-i start.in", 698.962172660949), ("bormicon/f_fit", "-i second.in", 685.1012535)],
)
def test_one_set_is_simulated_once(deck, flags, total, use, run, monkeypatch):
    use(deck)
    if deck.startswith("bormicon"):
        *header, _, second, _ = read("runs.in").splitlines()
        write("second.in", "\n".join([*header, second]))
    batches = []

    def counted(state, observers):
        batches.append(len(state.sets))
        simulation.simulate(state, observers)

    monkeypatch.setattr(model_run, "simulate", counted)
    monkeypatch.setattr(scoring, "simulate", counted)
    assert run(f"multispecies -s {flags}").figures.value("likelihood", scenario=1) == pytest.approx(total, rel=1e-9)
    assert batches == [1]


def test_params_out_has_the_best_set_and_starts_another_run(two_stocks, run):
    first = run("multispecies WGTS/main.final -s -i sets.in -co trace", out="a")
    comments, rows = parameters(first)
    assert re.fullmatch(r"; icestools-\S+", comments[0])
    assert all(line.startswith("; ") for line in comments)
    assert float(comments[1].split()[-1]) == pytest.approx(166.006818463008, rel=1e-11)
    assert (len(rows), rows["Linf"]) == (21, ["74", "-9999", "9999", "0"])
    assert read("a/trace").split()[1:3] == ["switch_Linf", "switch_imm.k"]
    again = run("multispecies WGTS/main.final -s -i a/params.out")
    assert again.figures.value("likelihood", scenario=1) == pytest.approx(166.006818463008, rel=1e-11)
    assert "params.out" not in again.stderr


def test_a_plain_run_has_params_out_and_rows_by_age_for_every_step(one_stock, run):
    outcome = run("multispecies -i start.in")
    comments, rows = parameters(outcome)
    assert "likelihood" not in "".join(comments)
    assert (rows["L50"], rows["q2"]) == (["34", "20", "55", "1"], ["5", "2", "12", "0"])
    assert outcome.figures.value("n", name="fish", year=1990, step=1, area=1, age=2) == pytest.approx(1036e3, rel=5e-4)
    assert "The switches are those of start.in" in outcome.stdout
    assert "Warning" not in outcome.stderr


def test_files_are_found_in_the_current_folder_first_and_then_in_the_models(two_stocks, run, monkeypatch):
    (two_stocks / "elsewhere").mkdir()
    write("elsewhere/short.in", read("params.in"))
    monkeypatch.chdir("elsewhere")
    assert "lacks the switch" not in run("multispecies ../WGTS/main.final -i short.in").stderr
    outcome = run("multispecies ../WGTS/main.final -s -i params.in", out="a")
    assert f"Multispecies model: {two_stocks.name}" in outcome.stdout
    (two_stocks / "params.in").unlink()
    assert run("rerun a").figures.rows == outcome.figures.rows


def test_the_standard_printer_has_gadgets_columns_and_scale(one_stock, run):
    edit("PRINTFILE", "printfile fish.std", "scale 1000\nprintfile out/fish.std\nprecision 8\nprintatstart 0")
    outcome = run("multispecies -i start.in")
    table = np.loadtxt(outcome.folder / "fish.std", comments=";")
    assert table.shape == (70, 10)
    assert table[1] == pytest.approx([1990, 2, 1, 2, 857.69722, 37.3107, 0.493089, 4.57005, 39712.747, 13730.985], 2e-6)
    assert "age number mean_length mean_weight stddev_length number_consumed" in read(outcome.folder / "fish.std")
    assert outcome.figures.value("n", name="fish", year=1990, step=2, area=1, age=2) == pytest.approx(857697.22)


def test_skipped_printers_share_one_warning(one_stock, run):
    edit("main", "printfile PRINTFILE", "printfiles PRINTFILE absent")
    edit("PRINTFILE", "yearsandsteps all 2", "printatstart 1\nyearsandsteps all 2\n[component]\ntype stockprinter\nx y")
    outcome = run("multispecies -i start.in")
    (warning,) = [line for line in outcome.stderr.splitlines() if line.startswith("Warning")]
    assert "fish.std (printatstart 1), stockprinter in PRINTFILE; the print file absent" in warning
    assert not (outcome.folder / "fish.std").exists()


def test_no_other_file_may_be_params_out(one_stock, run):
    assert "no other file" in run("multispecies -s -i start.in -o Params.out").stderr


def test_the_optimiser_file_gives_methods_in_order_and_rgadgets_lines(one_stock, run):
    write("two.in", read("start.in").replace("\t1\n", "\t0\n").replace("55\t0", "55\t1"))
    write("opt", "[simann]\nsimanniter 5\nlratio 0.3\nseed 4\n[hooke]\nhookeiter 2\n[hooke]\nhookeeps 0.01\nbeta 1\n")
    outcome = run("multispecies -l -i two.in -opt opt", out="a")
    found = re.findall(
        r"; (.*) algorithm ran for \d+ function evaluations\n; and stopped when the likelihood value was (\S+)\n"
        r"; because the (.*)\n",
        read("a/params.out"),
    )
    ran_out = "maximum number of function evaluations was reached"
    assert [(name, ending) for name, _, ending in found] == [
        ("Simulated Annealing", ran_out),
        ("Hooke & Jeeves", ran_out),
        ("Hooke & Jeeves", "convergence criteria were met"),
    ]
    assert float(found[-1][1]) == pytest.approx(outcome.figures.value("likelihood"), rel=1e-12)
    assert float(parameters(outcome)[1]["L50"][0]) == outcome.figures.value("estimate", name="L50")
    assert "opt: lratio, beta had no effect" in outcome.stderr
    assert run("rerun a").figures.rows == outcome.figures.rows


def test_a_given_method_wins_and_warnings_name_switches(one_stock, run):
    write("two.in", read("start.in").replace("\t1\n", "\t0\n").replace("20\t55\t0", "33.9\t34.1\t1"))
    write("opt", "[hooke]\nhookeiter 2\n[bfgs]\nbfgsiter 20\n")
    with pytest.warns(icestools.IcesWarning) as warnings:
        result = icestools.multispecies("main", optimise=True, switches="two.in", optimiser="opt", method="bfgs")
    messages = " ".join(str(warning.message) for warning in warnings)
    assert "opt: hookeiter had no effect" in messages
    assert "Switch L50 ends at a bound" in messages
    assert result.switches.loc["q2", "estimate"] == 5
    assert b"Hooke" not in result.files["params.out"]


def test_a_fit_without_free_switches_names_the_column(one_stock, run):
    write("fixed.in", read("start.in").replace("\t1\n", "\t0\n"))
    assert "fixed.in: expected a switch with optimise 1" in run("multispecies -l -i fixed.in").stderr


def test_check_lists_a_deck_without_simulating(two_stocks, run, monkeypatch):
    monkeypatch.setattr(model_run, "simulate", None)
    text = " ".join(run("check . params.in").stdout.split())
    for words in (
        "Gadget model with 21 switches, 4 steps a year and 2 areas 2001-2008",
        "mat stock of 25 length groups from 30 to 80, in areas 1, 3 2001-2008 3-9",
        "net fleet on mat, in area 3",
        "si.big likelihood component of weight 10",
        "switches Linf imm.k",
        "params.in Gadget parameters: 21",
    ):
        assert words in text


@pytest.mark.parametrize(("name", "words"), [("main.refused1", "doesspawn"), ("outside.in", "mat.l50")])
def test_check_refuses_what_a_run_would(name, words, two_stocks, run):
    outcome = run(f"check {name}")
    assert outcome.status == 1
    assert words in outcome.stderr
