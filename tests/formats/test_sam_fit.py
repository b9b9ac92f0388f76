"""Saved SAM fits. The expected figures are those that SAM itself left in them."""

from dataclasses import replace

import numpy as np
import pytest
from r_samples import element, numbers, saved_fit, stock_of, with_element

from icestools.core import dynamics, history
from icestools.core.aligned import Aligned
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats.sam_fit import latent, tables
from icestools.formats.sam_fit.elements import SavedFit
from icestools.formats.sam_fit.layout import read_layout

HERRING, GADOID = saved_fit("herring"), saved_fit("gadoid")
FITS = pytest.mark.parametrize("fit", [HERRING, GADOID], ids=["herring", "gadoid"])


def reported(fit, name, part="value"):
    return element(fit, f"sdrep${part}").values[np.array(element(fit, "sdrep$value").names) == name]


def with_warnings(fit):
    warnings = []
    with collecting_warnings(warnings):
        return stock_of(fit), warnings


def whole_field(fit, role):
    saved = SavedFit(fit, "fit")
    layout = read_layout(saved)
    return latent.latent_table(saved, role, tables.biology(saved, layout)[role], layout)


@FITS
def test_the_stock_gives_the_series_that_sam_reports_without_a_warning(fit):
    found, warnings = with_warnings(fit)
    ours = history.from_assessment(Aligned.to_assessment(found.stock, found.plus_group), found.fbar_ages)
    for key, name in {"ssb": "logssb", "tsb": "logtsb", "f": "logfbar", "recruitment": "logR"}.items():
        assert np.log(ours.series[key]) == pytest.approx(reported(fit, name), abs=1e-9)
        interval = found.uncertainty.intervals[key]
        assert interval.high == pytest.approx(ours.series[key] * np.exp(2 * reported(fit, name, "sd")))
        assert interval.low * interval.high == pytest.approx(ours.series[key] ** 2)
    years = found.uncertainty.intervals["catch"].years
    n, f, m, weight = (found.stock.tables[role].at(years) for role in (Role.N, Role.F, Role.M, Role.CATCH_WT))
    catch = (dynamics.catch_numbers(n, f, f + m) * weight).sum(axis=1)
    assert np.log(catch) == pytest.approx(reported(fit, "logCatch"), abs=1e-9)
    assert not warnings


@FITS
def test_the_process_error_is_sams(fit):
    uncertainty = stock_of(fit).uncertainty
    states = uncertainty.estimates.f_states
    ages = [states.index(state) for state in range(max(states) + 1)]
    assert uncertainty.process.f_covariance[np.ix_(ages, ages)] == pytest.approx(element(fit, "rep$fvar").array())
    assert uncertainty.process.n_sd**2 == pytest.approx(np.diag(element(fit, "rep$nvar").array()))


def test_an_unfished_age_has_no_f_no_catch_and_no_noise():
    found = stock_of(HERRING)
    assert not found.stock.tables[Role.F].values[:, 0].any()
    assert not found.stock.tables[Role.CATCH_N].values[:, 0].any()
    assert not found.uncertainty.process.f_covariance[0].any()


def test_catches_and_surveys_are_the_observations():
    stock = stock_of(HERRING).stock
    surveys = [(one.name, one.catch.ages, one.start) for one in stock.surveys]
    assert surveys == [("Acoustic", range(1, 6), 0.5), ("Larvae", range(1), 0.1), ("Eggs", None, 0.7)]
    by_fleet = [stock.tables[Role.CATCH_N], *(one.catch for one in stock.surveys)]
    rows, logs = element(HERRING, "data$aux").array().astype(int), element(HERRING, "data$logobs").values
    ours = [by_fleet[fleet - 1].at(range(year, year + 1), range(max(age, 0), 9))[0, 0] for year, fleet, age in rows]
    np.testing.assert_allclose(np.log(ours), logs)


def test_draws_have_the_mean_and_covariance_of_the_year_asked_for():
    estimates = stock_of(GADOID).uncertainty.estimates
    assert estimates.years == range(2025, 2027)
    drawn = estimates.draw(2025, np.random.default_rng(1), 40_000).tables
    logs = np.log(np.vstack([drawn[Role.N][0], drawn[Role.F][0, :4]]))
    covariance = element(GADOID, "sdrep$covYm1").array()
    assert logs.mean(axis=1) == pytest.approx(element(GADOID, "sdrep$estYm1").values, abs=0.005)
    assert np.cov(logs) == pytest.approx(covariance, abs=0.03 * covariance.max())
    assert np.array_equal(drawn[Role.F][0, 3], drawn[Role.F][0, 4])


@pytest.mark.parametrize(
    ("role", "name"), [(Role.STOCK_WT, "logSW"), (Role.CATCH_WT, "logCW"), (Role.MATURITY, "logitMO")]
)
def test_the_fields_have_sams_modes_and_are_kept_from_the_first_base_year(role, name):
    whole, kept = whole_field(GADOID, role), stock_of(GADOID).uncertainty.latent_tables[role]
    assert whole.mean.ravel(order="F") == pytest.approx(element(GADOID, f"pl${name}").values, abs=1e-8)
    assert kept.years == range(2025, whole.years.stop)
    assert np.array_equal(kept.mean, whole.mean[28:])
    assert np.array_equal(kept.covariance, whole.covariance[28 * 5 :, 28 * 5 :])


def test_the_covariance_of_maturity_is_sams_once_that_of_the_parameters_is_added():
    field, slopes, step = whole_field(GADOID, Role.MATURITY), [], 1e-5
    for name in ("logPhiMO", "logSdProcLogitMO", "meanLogitMO", "logSdMO"):
        values = element(GADOID, f"pl${name}").values
        for shift in np.eye(len(values)) * step:
            moved = whole_field(with_element(GADOID, f"pl${name}", numbers(values + shift)), Role.MATURITY)
            slopes.append((moved.mean - field.mean).ravel() / step)
    slopes = np.array(slopes)
    covariance = field.covariance + slopes.T @ element(GADOID, "sdrep$cov.fixed").array() @ slopes
    assert np.sqrt(np.diag(covariance)) == pytest.approx(element(GADOID, "plsd$logitMO").array().ravel(), rel=1e-3)


def test_an_old_fit_lacks_the_later_entries_and_the_axis_of_fleets():
    old = HERRING
    for path in ("rep", "conf$stockWeightModel", "conf$mortalityModel", "conf$logNMeanAssumption", "sdrep$covYm1"):
        old = with_element(old, path, None)
    weights = element(old, "data$catchMeanWeight").array()[:, :, 0]
    found, warnings = with_warnings(with_element(old, "data$catchMeanWeight", numbers(weights)))
    assert np.array_equal(found.stock.tables[Role.CATCH_WT].at(range(1998, 2026)), weights)
    assert found.uncertainty.estimates.years == range(2025, 2026)
    assert not warnings


def test_an_impossible_landed_share_is_missing_with_a_warning():
    shares = np.ones((28, 7))
    shares[0, :2] = np.inf, -1
    found, (warning,) = with_warnings(with_element(HERRING, "data$landFrac", numbers(shares)))
    assert "2 of its cells" in warning
    assert np.isnan(found.stock.tables[Role.LANDED_SHARE].values).sum() == 2


def test_a_field_without_parameters_is_off():
    assert not stock_of(with_element(HERRING, "conf$matureModel", numbers([1]))).uncertainty.latent_tables


def test_tags_are_left_out_and_a_last_age_need_not_be_a_plus_group():
    tagged = with_element(HERRING, "data$fleetTypes", numbers([0, 2, 5, 3]))
    found = stock_of(with_element(tagged, "conf$maxAgePlusGroup", numbers([0])))
    assert [survey.name for survey in found.stock.surveys] == ["Acoustic", "Eggs"]
    assert found.plus_group is False


@pytest.mark.parametrize(
    ("path", "values", "found"),
    [
        ("data$fleetTypes", [0, 0, 2], "2 catch fleets"),
        ("conf$corFlag", [3], "3"),
        ("conf$mortalityModel", [1], "1"),
        ("conf$logNMeanAssumption", [0, 2], "2"),
        ("conf$stockWeightModel", [3], "3"),
        ("conf$fbarRange", [2, 9], "2 to 9"),
        ("conf$keyLogFsta", [0, 1, 3, 3, 3], "0-1, 3"),
        ("pl$logN", [[1, 2], [3, 4]], "2 by 2"),
        ("pl$logF", [np.nan], "a missing or huge value"),
        ("data$propMat", np.full((30, 5), 50), "50"),
        ("data$natMor", [], "none"),
    ],
)
def test_what_cannot_be_taken_over_is_refused_by_entry_and_value(path, values, found):
    with pytest.raises(InputError) as refusal:
        stock_of(with_element(GADOID, path, numbers(values)))
    assert f"SAM fit's {path}, found {found}.\n" in str(refusal.value)


@pytest.mark.parametrize(
    ("path", "value", "sign"),
    [("opt$convergence", 1, "optimiser"), ("sdrep$pdHess", 0, "Hessian"), ("sdrep$gradient.fixed", 3, "gradient")],
)
def test_a_fit_that_did_not_converge_says_so(path, value, sign):
    (warning,) = with_warnings(with_element(HERRING, path, numbers([value])))[1]
    assert "did not converge" in warning
    assert sign in warning


@pytest.mark.parametrize("factor", [np.nan, -1])
def test_without_a_valid_covariance_only_the_estimates_are_used(factor):
    covariance = numbers(element(HERRING, "sdrep$covY").array() * factor)
    found, (warning,) = with_warnings(with_element(HERRING, "sdrep$covY", covariance))
    assert found.uncertainty is None
    assert "not stochastic" in warning


@pytest.mark.parametrize(
    ("path", "words"), [("data$stockMeanWeight", "SSB in 1998-2025"), ("sdrep$estY", "differ from those in its pl")]
)
def test_an_edited_fit_is_noticed(path, words):
    old = element(HERRING, path)
    (warning,) = with_warnings(with_element(HERRING, path, replace(old, values=old.values * 1.01)))[1]
    assert words in warning
