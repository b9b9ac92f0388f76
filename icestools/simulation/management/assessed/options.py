"""The description of an assessment in the loop: its method, and how the manager works with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from icestools.core.prediction import Prediction
from icestools.forecast.averaging import Averaging
from icestools.simulation.management.assessed.method import Method


@dataclass(frozen=True, eq=False, kw_only=True)
class Practice:
    """How the manager gets from the estimates to the quota year.

    Attributes
    ----------
    averaging
        The years of the means of F, weights, M and maturity. Years that are named move on with the data.
    recruit_years
        Those of the geometric mean recruitment; by default all. The first stays, and the last moves on with the data.
    mean_recruits
        In thousands, in place of that mean.
    recruits
        By year, in thousands: those that are known today. An estimate of the assessment wins over them.
    interim
        "quota": the year of the assessment is fished under the quota in force. "status_quo": at the mean F at age.
    """

    averaging: Averaging = field(default_factory=Averaging)
    recruit_years: range | None = None
    mean_recruits: float | None = None
    recruits: Mapping[int, float] = field(default_factory=dict)
    interim: str = "quota"


@dataclass(frozen=True, eq=False, kw_only=True)
class Refitting:
    """An assessment that is fitted again for each advice.

    Attributes
    ----------
    inputs
        The prediction from the input run, with one fleet. Its M is the one that is assumed in every later year.
    failed_fit
        "carry": the rule is applied to the last estimates, carried forward. "hold": the quota stays as it was.
    noise
        Whether the data have sampling errors.
    """

    method: Method
    inputs: Prediction
    practice: Practice = field(default_factory=Practice)
    failed_fit: str = "carry"
    noise: bool = True
