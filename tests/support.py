"""Paths and small helpers for the tests."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
DATASETS = ROOT / "standard_datasets"


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def read(name):
    return Path(name).read_text(encoding="utf-8")


def edit(name, old, new):
    text = read(name)
    assert old in text
    write(name, text.replace(old, new, 1))
