"""What `icestools.vpa` returns."""

from functools import cached_property

from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.commands.vpa.description import VpaDescription
from icestools.runs.plain import from_plain


class VpaResult(AssessmentResult):
    @cached_property
    def _description(self) -> VpaDescription:
        return from_plain(VpaDescription, self.about)
