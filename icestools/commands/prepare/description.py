"""What the tables and charts of `prepare` need besides its figures."""

from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class PrepareDescription(Description):
    pass  # TRANSITIONAL
