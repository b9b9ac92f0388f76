"""What the tables of `advise` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class StepFacts:
    """A step is in the subfolder of its `command`'s name."""

    command: str
    run_id: str


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviseDescription(Description):
    """`sheet` and `upload` are the paths of the files as they were written, and empty where there is none."""

    sentence: str
    advice_year: int
    steps: Sequence[StepFacts]
    sheet: Sequence[str]
    upload: str
