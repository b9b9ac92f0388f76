"""The warnings that a VPA gives of its estimates."""

from icestools.assessment.checks.estimates import assessment_findings
from icestools.assessment.cohorts import Catches
from icestools.assessment.result import Assessment
from icestools.core.arrays import span_where
from icestools.errors import warn


def warn_of_estimates(assessment: Assessment, catches: Catches) -> None:
    """Warn of ages without fish in the last year, and of the findings that any assessment can have."""
    # The last row of N holds the survivors, so the last year is the row before.
    no_fish = assessment.n[-2, :-1] == 0
    if no_fish.any():
        warn(
            f"In {catches.years[-1]} there is no catch to estimate age {span_where(catches.true_ages, no_fish)} "
            "from. N and the survivors are 0 there, and a forecast starts from them."
        )
    for finding in assessment_findings(assessment, catches.catch, remedy="Try --separable, or a younger plus group."):
        warn(finding)
