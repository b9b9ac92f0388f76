"""A formula without a finite value is named, and never gives figures."""

import pytest
from support import edit, write

# What Gadget 2.3.99 gives for start.in.
START_LIKELIHOOD = 698.962172660949


@pytest.fixture(autouse=True)
def deck(use):
    use("gadget/one_stock_fit")


@pytest.mark.parametrize("flags", ["", "-s", "-l"])
@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("fish.init", "(* 0.407 #init)", "(/ 0)", 2, "a division by 0.\nCorrect the formula."),
        ("FISH", "naturalmortality 0.4", "naturalmortality (/ 1 (- 3#q0 3))", 16, "its switches: q0 = 3."),
        ("FLEET", "exponential -9", "exponential (ln 0)", 20, "none for 'ln'"),
    ],
)
def test_the_error_names_the_formula(name, old, new, line, words, flags, run):
    edit(name, old, new)
    outcome = run(f"multispecies {flags} -i start.in")
    assert outcome.status == 1
    assert f"{name}, line {line}: expected a formula with a finite value" in outcome.stderr
    assert words in outcome.stderr


def test_only_the_set_that_divides_by_0_has_no_likelihood(run):
    edit("FISH", "naturalmortality 0.4", "naturalmortality (/ 0.4 #divisor)")
    names = "init L50 slope peak " + " ".join(f"rec{year}" for year in range(90, 98))
    values = "3 34 0.2 1.5" + " 2" * 8
    write("sets.in", f"switches {names} divisor\n{values} 0\n{values} 1\n")
    outcome = run("multispecies -s -i sets.in")
    assert "Parameter set 1 breaks the model" in outcome.stderr
    assert outcome.figures.value("likelihood", scenario=2) == pytest.approx(START_LIKELIHOOD, rel=1e-9)
