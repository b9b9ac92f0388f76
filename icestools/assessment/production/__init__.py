"""Production and depletion models, for stocks with catches and catch rates but no ages."""

from icestools.assessment.production.analysis import USUAL_PROPORTIONS, assess_production
from icestools.assessment.production.fitting import production_curve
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
    "USUAL_PROPORTIONS",
    "ProductionBootstrap",
    "ProductionFit",
    "ProductionOptions",
    "ProductionResult",
    "ProductionRetrospective",
    "Projection",
    "Scenario",
    "SeriesFit",
    "assess_production",
    "production_curve",
]
