"""F at the oldest true age, as the mean of younger ages."""

import numpy as np
import pytest

from icestools.assessment.vpa.terminal_f import MeanOfYoungerAges


def test_the_mean_is_over_the_known_fs_when_they_are_fewer_than_asked_for():
    # The middle age has a catch but an F of 0, which is unknown, and no younger age is left to take its place.
    f = MeanOfYoungerAges(count=3, factor=1.5).oldest_f(f=np.array([0.2, 0, 0.6]), catch=np.array([10.0, 5, 8]))
    assert f == pytest.approx(1.5 * (0.2 + 0.6) / 2)
