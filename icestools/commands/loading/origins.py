"""Where a forecast's year classes came from: read from the settings, and handed on with inputs.csv."""

from dataclasses import replace

from icestools.core.prediction import Prediction
from icestools.forecast.origins import Origins, by_year_class
from icestools.forecast.recruits import KnownNumbers
from icestools.settings import inputs as s_inputs
from icestools.settings.model import Settings


def load_origins(
    read: Prediction, inputs: Prediction, settings: Settings, *, given: KnownNumbers, predicted: KnownNumbers | None
) -> Origins:
    """`read` are the inputs as their file has them, and `inputs` those that are ready to project."""
    origins = Origins()
    if predicted:
        origins = origins.under(by_year_class(read, predicted), predicted.log_se)
    origins = origins.under(by_year_class(read, given), {})

    # The later recruits of prepared inputs are among the given ones, so only their number tells them apart.
    now = by_year_class(read) | by_year_class(read, predicted or KnownNumbers()) | by_year_class(read, given)
    marked = Origins(
        predicted_se=settings.get(s_inputs.PREDICTED_SE) or {}, filled_in=settings.get(s_inputs.FILLED_IN) or {}
    ).unchanged(settings.get(s_inputs.MARKED_NUMBERS) or {}, now)
    filled_in, replaced = dict(marked.filled_in), origins.replaced | marked.replaced

    youngest = inputs.first_year - inputs.ages.start
    if inputs.first_year not in inputs.recruits and inputs.mean_recruits is not None:
        filled_in[youngest] = 1.0
    last_recruits = settings.get(s_inputs.LAST_RECRUITS)
    if isinstance(last_recruits, str) and inputs.mean_recruits:
        filled_in[youngest - 1] = float(inputs.numbers[1] / inputs.mean_recruits)
    elif last_recruits is not None:
        replaced |= {youngest - 1}
    return replace(
        origins,
        predicted_se={**marked.predicted_se, **origins.predicted_se},
        filled_in={key: share for key, share in filled_in.items() if key not in replaced},
        replaced=replaced,
    )


def origin_settings(inputs: Prediction, origins: Origins) -> dict[str, object]:
    """By 'section.key', for the settings file beside inputs.csv."""
    numbers = by_year_class(inputs)
    marked = {key: numbers[key] for key in sorted({*origins.predicted_se, *origins.filled_in})}
    return {
        s_inputs.PREDICTED_SE.name: dict(origins.predicted_se) or None,
        s_inputs.FILLED_IN.name: dict(origins.filled_in) or None,
        s_inputs.MARKED_NUMBERS.name: marked or None,
    }
