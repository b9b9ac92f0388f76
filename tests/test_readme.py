"""The README shows real output."""

from support import ROOT, read


def test_the_table_is_what_the_first_command_prints(haddock, run):
    shown = read(ROOT / "README.md").partition("```text\n")[2].partition("\n...")[0]
    assert "MSY approach" in shown
    assert shown in run("stf").stdout


def test_two_runs_on_one_stock_show_its_history_once(haddock, run):
    run("stf", out="a")
    run("ypr", out="b")
    assert read(run("report a b --format txt").folder / "report.txt").count("Stock summary") == 1
