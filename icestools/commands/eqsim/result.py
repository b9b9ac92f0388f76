"""What `icestools.eqsim` returns."""

from functools import cached_property

from icestools.commands.eqsim.description import EqsimDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class EqsimResult(Result):
    @cached_property
    def _description(self) -> EqsimDescription:
        return from_plain(EqsimDescription, self.about)
