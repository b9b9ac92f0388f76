"""The elements of a saved fit, by their paths in R such as conf$minAge, checked as they are taken."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Indices
from icestools.core.uncertainty import LARGEST_LOG
from icestools.errors import InputError
from icestools.formats.r_data import NULL, Numbers, RList, RValue

FIT_AGAIN = "Fit the model again until it converges."
_SAVE_WHOLE = 'In R, save what sam.fit() returned, unchanged: saveRDS(fit, "fit.rds").'
_LARGEST_WHOLE_NUMBER = 2**31


@dataclass(frozen=True, eq=False)
class SavedFit:
    """`source` names the fit in messages."""

    root: RValue
    source: str

    def error(self, path: str, expected: str, found: str, way_out: str = _SAVE_WHOLE) -> InputError:
        return InputError(f"{self.source}: expected {expected} in the SAM fit's {path}, found {found}.\n{way_out}")

    def get(self, path: str) -> RValue:
        value = self.root
        for name in path.split("$"):
            value = value.get(name) if isinstance(value, RList) else NULL
        return value

    def optional(self, path: str) -> Array:
        """The values in R's order; none if the element is absent, as later additions are from old fits."""
        value = self.get(path)
        return value.values if isinstance(value, Numbers) else np.empty(0)

    def numbers(self, path: str) -> Numbers:
        value = self.get(path)
        if not isinstance(value, Numbers) or not value.length:
            raise self.error(path, "numbers", "none")
        return value

    def logs(self, path: str, count: int | None = None) -> Array:
        """Estimates on a log or logit scale, none missing, in their own shape or as a vector of `count`."""
        values = self.numbers(path).array()
        if count is not None and values.size != count:
            raise self.error(path, f"a length of {count}", str(values.size))
        if not np.all(np.abs(values) <= LARGEST_LOG):
            raise self.error(path, "estimates", "a missing or huge value", FIT_AGAIN)
        return values if count is None else values.ravel()

    def whole_numbers(self, path: str, count: int | None = None) -> Indices:
        """A vector, or the first row of a matrix, which is that of the catch. NA is -1, as in SAM's keys."""
        values = self.numbers(path).array()
        values = np.nan_to_num(values[0] if values.ndim == 2 else values.ravel(), nan=-1)
        if count is not None and len(values) != count:
            raise self.error(path, f"a length of {count}", str(len(values)))
        if np.any(np.abs(values) > _LARGEST_WHOLE_NUMBER) or np.any(values % 1):
            raise self.error(path, "whole numbers", "others")
        return values.astype(np.intp)

    def code(self, path: str) -> int:
        """A model's code. An option that an old fit lacks is off."""
        return int(self.whole_numbers(path)[0]) if self.get(path).length else 0

    def keyed(self, parameters: str, key_path: str, keys: Indices) -> Array:
        """The parameter that each of the `keys` picks."""
        values = self.logs(parameters).ravel()
        if np.any((keys < 0) | (keys >= len(values))):
            raise self.error(key_path, f"keys from 0 to {len(values) - 1}, for {parameters},", "others")
        return values[keys]
