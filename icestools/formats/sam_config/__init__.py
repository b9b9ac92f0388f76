"""SAM's model.cfg."""

from icestools.formats.sam_config.reading import read_configuration

__all__ = ["read_configuration"]
