"""Report.sso, the main output of Stock Synthesis 3.30."""

from icestools.formats.ss3.report import is_report
from icestools.formats.ss3.stock import read_report

__all__ = ["is_report", "read_report"]
