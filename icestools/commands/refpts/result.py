"""What `icestools.refpts` returns."""

from functools import cached_property

from icestools.commands.refpts.description import RefptsDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class RefptsResult(Result):
    @cached_property
    def _description(self) -> RefptsDescription:
        return from_plain(RefptsDescription, self.about)
