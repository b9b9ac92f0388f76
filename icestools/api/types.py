"""The types of the functions' arguments. A setting's kind names them in its `annotation`."""

from collections.abc import Mapping
from os import PathLike
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import NDArray

from icestools.api.frames import Series as Series
from icestools.api.stock import Frame, Stock
from icestools.commands.result import Result

StrPath: TypeAlias = str | PathLike[str]
Input: TypeAlias = StrPath | Stock | Result | pd.DataFrame | Mapping[str, Frame]
Table: TypeAlias = StrPath | Result | pd.DataFrame
Matrix: TypeAlias = StrPath | pd.DataFrame | NDArray[Any]
