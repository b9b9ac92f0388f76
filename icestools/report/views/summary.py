"""What a SUM file shows in a report."""

from icestools.report.views.history import history_blocks

full = history_blocks
