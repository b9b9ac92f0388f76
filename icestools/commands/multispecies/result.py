"""What `icestools.multispecies` returns."""

from functools import cached_property

from icestools.commands.multispecies.description import MultispeciesDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class MultispeciesResult(Result):
    @cached_property
    def _description(self) -> MultispeciesDescription:
        return from_plain(MultispeciesDescription, self.about)
