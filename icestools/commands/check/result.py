"""What `icestools.check` returns."""

from functools import cached_property

from icestools.commands.check.description import CheckDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class CheckResult(Result):
    @cached_property
    def _description(self) -> CheckDescription:
        return from_plain(CheckDescription, self.about)
