"""What the tables and charts of `eqsim` need besides its figures."""

from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class EqsimDescription(Description):
    pass  # TRANSITIONAL
