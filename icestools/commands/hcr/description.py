"""What the tables and charts of `hcr` need besides its figures."""

from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class HcrDescription(Description):
    pass  # TRANSITIONAL
