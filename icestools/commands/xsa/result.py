"""What `icestools.xsa` returns."""

from functools import cached_property

from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.commands.xsa.description import XsaDescription
from icestools.runs.plain import from_plain


class XsaResult(AssessmentResult):
    @cached_property
    def _description(self) -> XsaDescription:
        return from_plain(XsaDescription, self.about)
