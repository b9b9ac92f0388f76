"""What `icestools.mtp` returns."""

from functools import cached_property

from icestools.commands.mtp.description import MtpDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain


class MtpResult(Result):
    @cached_property
    def _description(self) -> MtpDescription:
        return from_plain(MtpDescription, self.about)
