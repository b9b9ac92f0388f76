"""What the tables and charts of `xsa` need besides its figures."""

from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class XsaDescription(Description):
    pass  # TRANSITIONAL
