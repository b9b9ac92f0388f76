"""What `icestools.prepare` returns."""

from functools import cached_property

from icestools.commands.prepare.description import PrepareDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class PrepareResult(Result):
    @cached_property
    def _description(self) -> PrepareDescription:
        return from_plain(PrepareDescription, self.about)
