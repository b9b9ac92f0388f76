"""Assessments whose parts do not belong together, or are not all there."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from flr_samples import example, holding, labelled, s4, save, scaled, with_range, with_slots
from ss3_reports import AGES, report
from support import DATA

import icestools
from icestools.assessment.checks.adding_up import fleets_add_up
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError
from icestools.formats import r_contents
from icestools.formats.sam_fit import reading

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
SAM_FIT = DATA / "r" / "sam_gadoid.rds"
RESULTS = ("stock.n", "harvest")


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def said(result, words):
    return sum(words in warning for warning in result.warnings)


def fit_of(stock, ages=range(1, 8), years=range(2021, 2031)):
    slots = {}
    for slot in RESULTS:
        quant = stock.attribute(slot)
        part = holding(quant, quant.array()[ages.start - 1 :, : len(years)])
        slots[slot] = labelled(labelled(part, 0, ages), 1, years)
    return s4("a4aFit", slots)


@pytest.mark.parametrize(("factor", "choice", "count"), [(1.2, {}, 1), (1, {}, 0), (1.2, {"object": "stk"}, 0)])
def test_a_stock_with_other_results_than_its_fit(factor, choice, count):
    stock = example()[0]
    save("both.RData", stk=scaled(stock, "stock.n", factor), fit=fit_of(stock))
    assert said(icestools.stf("both.RData", **choice), "not those of fit") == count


@pytest.mark.parametrize(
    ("part", "counts"), [({}, (0, 0)), ({"years": range(2021, 2030)}, (1, 0)), ({"ages": range(2, 8)}, (0, 1))]
)
def test_a_fit_that_leaves_out_catches(part, counts):
    stock = example()[0]
    save("both.RData", stk=stock, fit=fit_of(stock, **part))
    result = icestools.stf("both.RData", fit="fit")
    assert (said(result, "does not use the catches of 2030"), said(result, "catches at age 1,")) == counts


def test_iterations_of_weights_alone_are_no_error_of_the_assessment():
    stock = example()[0]
    save("plain.rds", stock)
    save("weights.rds", scaled(stock, "stock.wt", [0.9, 1, 1.1]))
    save("numbers.rds", scaled(stock, "stock.n", [0.9, 1, 1.1]))
    assert said(icestools.stf("weights.rds", simulations=100), "understate the risk") == 1
    assert said(icestools.stf("numbers.rds", simulations=100), "understate the risk") == 0
    plain, weights = (icestools.mtp(name, simulations=50, seed=1) for name in ("plain.rds", "weights.rds"))
    assert weights.figures.array("ssb", year=[2031], statistic=["p05"]) == pytest.approx(
        plain.figures.array("ssb", year=[2031], statistic=["p05"])
    )


def test_the_way_out_of_unknown_spawning_time():
    save("stock.rds", with_slots(example()[0], {"harvest.spwn": None, "m.spwn": None}))
    with pytest.raises(InputError, match="--pf and --pm"):
        icestools.stf("stock.rds")
    assert not icestools.stf("stock.rds", pf=0, pm=0).warnings


def test_indices_that_another_file_replaces_cause_no_warning():
    stock, indices = example()
    save("both.RData", stk=stock, tun=replace(indices, items=tuple(with_range(one, startf=3) for one in indices.items)))
    save("other.rds", indices)
    assert not said(icestools.xsa("both.RData", tuning="other.rds"), "startf")


def test_of_several_sam_fits_the_one_named_fit_is_taken(recwarn):
    one = r_contents.read_contents(SAM_FIT)
    other, fit = (replace(one.objects[0], place=(name,)) for name in ("other", "fit"))
    kinds = (r_contents.Holds.SAM_FIT,)
    assert replace(one, objects=(other, fit)).pick(None, kinds, "--object NAME") is fit
    assert "several SAM fits" in str(recwarn.pop().message)


@pytest.mark.parametrize("converged", [True, False])
def test_non_convergence_is_said_once_and_handed_on(monkeypatch, converged):
    stock = icestools.read_stock(SAM_FIT)
    if not converged:
        monkeypatch.setattr(reading, "_LARGEST_GRADIENT", -1)
    assert said(icestools.prepare(stock, n=SAM_FIT, f=SAM_FIT, out="inputs"), "did not converge") == (not converged)
    assert said(icestools.stf("inputs"), "did not converge") == (not converged)
    assert said(icestools.ypr(icestools.read_stock(SAM_FIT)), "did not converge") == (not converged)


@pytest.mark.parametrize(
    ("points", "count"), [({"btrigger": 10_000}, 1), ({"btrigger": 20_000}, 0), ({"btrigger": 9000, "bpa": 9000}, 1)]
)
def test_blim_above_the_other_points(points, count):
    save("stock.rds", example()[0])
    assert said(icestools.stf("stock.rds", blim=14_000, **points), "blim (14000) is above") == count


def test_discards_in_place_of_a_placeholder_are_compared_in_tonnes():
    values = {
        Role.CATCH_N: [10, 10],
        Role.LANDINGS_N: [8, 5],
        Role.DISCARDS_N: [0.001, 0.001],
        Role.CATCH_WT: [1, 1],
        Role.LANDINGS_WT: [1.25, 1.2],
        Role.DISCARDS_WT: [0.5, 0.5],
    }
    tables = {
        role: AgeTable(source=role.key, years=range(2001, 2003), ages=range(1, 2), values=np.array([row], float).T)
        for role, row in values.items()
    }
    (finding,) = fleets_add_up(Stock("Cod", "cod", tables=tables))
    # 8 * 1.25 + 2 * 0.5 = 11 and 5 * 1.2 + 5 * 0.5 = 8.5, against 10.
    assert "by -15.0% to +10.0%, and by -15.0% in 2002" in finding


def _stock_of(text):
    Path("Report.sso").write_text(text, encoding="utf-8")
    return icestools.read_stock("Report.sso")


def test_a_report_with_its_columns_in_another_order():
    text = report()[0]
    start = re.search(r"^Area.*Beg/Mid", text, re.MULTILINE).start()
    end = text.index("\n\n", start)
    backwards = "\n".join(" ".join(line.split()[::-1]) for line in text[start:end].split("\n"))
    expected, found = _stock_of(text), _stock_of(text[:start] + backwards + text[end:])
    assert not found.warnings
    for role, table in expected.tables.items():
        np.testing.assert_array_equal(found.tables[role].values, table.values)


def test_a_report_that_ends_inside_a_table():
    text = report()[0].rstrip()
    last_year = _stock_of(text).tables[Role.F].years[-1]
    text = text.replace("\nN_areas", f"\nEnd_year: {last_year}\nN_areas")
    assert said(_stock_of(text + "\n"), "ends inside") == 1
    assert not said(_stock_of(text + "\n\n"), "ends inside")
    assert not said(_stock_of(text + f"\n1 {last_year} 1" + " 0" * len(AGES)), "ends inside")
