"""What `icestools.stf` returns."""

from functools import cached_property

from icestools.commands.result import Result
from icestools.commands.stf.description import StfDescription
from icestools.runs.plain import from_plain


class StfResult(Result):
    @cached_property
    def _description(self) -> StfDescription:
        return from_plain(StfDescription, self.about)
