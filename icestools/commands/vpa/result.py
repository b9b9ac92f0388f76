"""What `icestools.vpa` returns."""

from functools import cached_property

from icestools.commands.result import Result
from icestools.commands.vpa.description import VpaDescription
from icestools.runs.plain import from_plain


class VpaResult(Result):
    @cached_property
    def _description(self) -> VpaDescription:
        return from_plain(VpaDescription, self.about)
