"""A fit that R's package stockassessment (SAM) saved, as a stock with its uncertainty."""

from icestools.formats.sam_fit.reading import is_sam_fit, read_sam_fit

__all__ = ["is_sam_fit", "read_sam_fit"]
