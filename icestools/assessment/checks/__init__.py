"""What an assessor would want caught, in a stock's data and in an assessment's estimates.

Each check yields its findings as sentences.
"""

from icestools.assessment.checks.findings import all_findings, serious_findings

__all__ = ["all_findings", "serious_findings"]
