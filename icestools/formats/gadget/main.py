"""A deck's main file, and through it the whole model."""

from pathlib import Path

from icestools.formats.text.file import TextFile


def is_gadget_main(path: Path) -> bool:
    """Whether the file holds the word [stock] outside comments, as no Bormicon main file does."""
    return any("[stock]" in line.text.partition(";")[0].lower() for line in TextFile.read(path).lines)
