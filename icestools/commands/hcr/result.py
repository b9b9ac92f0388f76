"""What `icestools.hcr` returns."""

from functools import cached_property

from icestools.commands.hcr.description import HcrDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class HcrResult(Result):
    @cached_property
    def _description(self) -> HcrDescription:
        return from_plain(HcrDescription, self.about)
