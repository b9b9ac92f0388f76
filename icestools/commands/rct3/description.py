"""What the tables and charts of `rct3` need besides its figures."""

from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class Rct3Description(Description):
    pass  # TRANSITIONAL
