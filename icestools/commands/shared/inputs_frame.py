"""The prediction inputs of a run as a pandas table."""

from typing import TYPE_CHECKING

from icestools.core.catches import ALL_FLEETS
from icestools.formats.prediction_csv import BIOLOGY, FISHERY
from icestools.report.descriptions import PredictionFacts

if TYPE_CHECKING:
    import pandas as pd


def inputs_frame(prediction: PredictionFacts) -> "pd.DataFrame":
    """By year and age, with the columns of inputs.csv. The last year holds for all later ones."""
    import pandas as pd

    inputs = prediction.inputs
    if inputs is None:
        return pd.DataFrame()
    columns = {key: getattr(inputs, key).ravel() for key in ("n", *BIOLOGY)}
    has_named_fleets = [fleet.name for fleet in inputs.fleets] != [ALL_FLEETS]
    for fleet in inputs.fleets:
        suffix = f"_{fleet.name}" if has_named_fleets else ""
        columns |= {key + suffix: getattr(fleet, key).ravel() for key in FISHERY}
    years = range(inputs.first_year, inputs.first_year + len(inputs.m))
    return pd.DataFrame(columns, index=pd.MultiIndex.from_product([years, inputs.ages], names=["year", "age"]))
