"""What `icestools.sr` returns."""

from functools import cached_property

from icestools.commands.result import Result
from icestools.commands.sr.description import SrDescription
from icestools.runs.plain import from_plain


class SrResult(Result):
    @cached_property
    def _description(self) -> SrDescription:
        return from_plain(SrDescription, self.about)
