"""What `icestools.rct3` returns."""

from functools import cached_property

from icestools.commands.rct3.description import Rct3Description
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class Rct3Result(Result):
    @cached_property
    def _description(self) -> Rct3Description:
        return from_plain(Rct3Description, self.about)
