"""What an assessment in the loop is given, and what it returns. Thousands and kg.

The last axis of every array is the simulation. It has length 1 where all simulations share the values.
"""

from dataclasses import dataclass

from icestools.core.arrays import Array, Mask


@dataclass(frozen=True, eq=False, kw_only=True)
class SurveyData:
    """One survey's `index` by (year, age, simulation); NaN is missing. A biomass index has no ages and one column.

    `start` and `end` are fractions of the year.
    """

    name: str
    years: range
    ages: range | None
    start: float
    end: float
    index: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessmentData:
    """The data of one year's assessment: the real ones of the input run, followed by the simulated ones.

    Attributes
    ----------
    years
        Those with catches. A survey may run a year further.
    ages
        The last is a plus group if that of the input run is.
    catch_n, catch_weight, stock_weight, m, maturity : by (year, age, simulation)
        The catch as it is reported, and the biology as the assessment takes it to be.
    surveys
        Those of the input run's fit, in its order.
    """

    years: range
    ages: range
    catch_n: Array
    catch_weight: Array
    stock_weight: Array
    m: Array
    maturity: Array
    surveys: tuple[SurveyData, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimates:
    """The result of one year's assessment.

    Attributes
    ----------
    n : by (year, age, simulation)
        On 1 January of the data's years and of the year after. NaN where there is no estimate, as of a VPA's
        latest recruits.
    f : by (year, age, simulation)
        In the data's years.
    failed : by simulation
        Where the fit did not converge. Its `n` and `f` are not used.
    """

    n: Array
    f: Array
    failed: Mask
