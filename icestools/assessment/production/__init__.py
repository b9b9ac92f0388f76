"""Production and depletion models, for stocks with catches and catch rates but no ages."""

from icestools.assessment.production.options import (
    DEPLETION_MODELS,
    ERRORS,
    FIT_TO,
    MODELS,
    PRODUCTION_MODELS,
    ProductionOptions,
    Scenario,
)
from icestools.assessment.production.result import (
    ProductionBootstrap,
    ProductionFit,
    ProductionResult,
    ProductionRetrospective,
    Projection,
    SeriesFit,
)

__all__ = [
    "DEPLETION_MODELS",
    "ERRORS",
    "FIT_TO",
    "MODELS",
    "PRODUCTION_MODELS",
    "ProductionBootstrap",
    "ProductionFit",
    "ProductionOptions",
    "ProductionResult",
    "ProductionRetrospective",
    "Projection",
    "Scenario",
    "SeriesFit",
]
