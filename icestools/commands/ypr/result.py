"""What `icestools.ypr` returns."""

from functools import cached_property

from icestools.commands.result import Result
from icestools.commands.ypr.description import YprDescription
from icestools.runs.plain import from_plain


class YprResult(Result):
    @cached_property
    def _description(self) -> YprDescription:
        return from_plain(YprDescription, self.about)
