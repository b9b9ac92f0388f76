"""Where the scripts of some older installations look for the program."""

from icestools.cli.main import program

__all__ = ["program"]
