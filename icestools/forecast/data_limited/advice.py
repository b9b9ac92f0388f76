"""From a stock's data to its advice, by any of the rules."""

from icestools.core.yearly_data import LengthFrequencies, YearlyData
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import DataLimitedAdvice


def advise(
    data: YearlyData, options: DataLimitedOptions, lengths: LengthFrequencies | None = None
) -> DataLimitedAdvice:
    """The advice of `options.rule`. Doubtful data are warned of, and data that can give no advice are refused."""
    raise NotImplementedError
