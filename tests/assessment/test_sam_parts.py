"""The parts of SAM's model, against hand calculation."""

import numpy as np
import pytest

from icestools.assessment.sam import fields
from icestools.assessment.sam.configuration import FCorrelation
from icestools.assessment.sam.process import f_step_covariance


@pytest.mark.parametrize(
    ("correlation", "first_row"),
    [
        (FCorrelation.NONE, [1, 0, 0]),
        (FCorrelation.EQUAL, [1, -1, -1.5]),
        (FCorrelation.BY_DISTANCE, [1, -1, 0.75]),
    ],
)
def test_the_covariance_of_f_steps(correlation, first_row):
    assert f_step_covariance(np.array([1.0, 2, 3]), correlation, rho=-0.5)[0] == pytest.approx(first_row)


def test_the_precision_of_two_years_and_two_ages():
    prior = fields.FieldPrior(mean=np.zeros(2), sd=0.5, along_age=1, along_cohort=10, along_last_age=100)
    expected = [[12, 0, -1, -10], [0, 102, 0, -101], [-1, 0, 2, 0], [-10, -101, 0, 112]]
    assert fields.precision(prior, year_count=2) == pytest.approx(4 * np.array(expected))


def test_without_links_a_weight_is_the_weighted_mean_of_prior_and_observation():
    prior = fields.FieldPrior(mean=np.array([1.0, 2.0]), sd=1, along_age=0, along_cohort=0)
    posterior = fields.weight_posterior(np.array([[np.exp(6), np.nan]]), prior, np.array([0.5, 0.5]))
    assert posterior.mode[:2] == pytest.approx(np.array([[5, 2], [1, 2]]))
    assert np.diag(posterior.covariance)[:2] == pytest.approx([0.2, 1])


@pytest.mark.parametrize("concentration", [2, 50, 1000])
@pytest.mark.parametrize("start", [-12, 0, 12])
def test_maturity_of_0_and_1_has_mirrored_modes_however_far_off_the_prior_is(concentration, start):
    prior = fields.FieldPrior(mean=np.array([start, -start]), sd=3, along_age=5, along_cohort=0)
    mode = fields.maturity_posterior(np.array([[0, 1], [0.3, 0.7]]), prior, concentration).mode
    assert mode[:, 0] == pytest.approx(-mode[:, 1], abs=1e-6)
