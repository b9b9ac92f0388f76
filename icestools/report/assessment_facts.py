"""The part of a run's description that every assessment by age has."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessmentFacts:
    """The last of the `ages` is the plus group, if there is one.

    `peels` are the scenarios under which the retrospective is stored; None if the method has no retrospective.
    """

    years: range
    ages: range
    peels: Sequence[str] | None = None

    @property
    def true_ages(self) -> range:
        return self.ages[:-1]
