"""SAM's model.cfg."""

from icestools.formats.sam_config.reading import read_configuration, stated_fbar
from icestools.formats.sam_config.writing import write_configuration

FILE_NAME = "model.cfg"

__all__ = ["FILE_NAME", "read_configuration", "stated_fbar", "write_configuration"]
