"""Operating models: other truths under which the same rules are tried."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class HiddenEffects:
    """What is true of an operating model, and unknown to the assessment and the manager.

    Attributes
    ----------
    unreported_catch
        The true catch is the reported one times 1 + this. The quota limits the reported catch.
    catchability_drift
        The relative rise of every survey's catchability from one simulated year to the next.
    m_factor
        The true M over the M that is assumed.
    """

    unreported_catch: float = 0.0
    catchability_drift: float = 0.0
    m_factor: float = 1.0
