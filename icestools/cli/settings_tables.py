"""Write the manual's tables of settings from their declarations.

A page asks for the table of a section with two lines, `<!-- settings [stf] -->` and `<!-- end of settings -->`.
After changing a setting, run `python -m icestools.cli.settings_tables`. A test fails until you do.
"""

import re
from pathlib import Path
from typing import Any

from icestools.commands.settings_file import declared_in
from icestools.runs import toml_text
from icestools.settings.model import Setting
from icestools.settings.values import SWITCH

DOCS = Path(__file__).resolve().parents[2] / "docs"
# Only rows and blank lines may lie between the marks, so a lost end mark cannot swallow prose.
MARKED = re.compile(r"<!-- settings \[(\w+)\] -->\n(?:\|.*\n|\n)*<!-- end of settings -->")


def _plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\|*<]", r"\\\g<0>", text)


def _flag(setting: Setting[Any]) -> str:
    if not setting.has_flag:
        return "none"
    if setting.kind is SWITCH:
        return f"`{setting.flag}`, `--no-{setting.flag[2:]}`"
    return f"`{setting.flag} {setting.kind.metavar}`".replace("|", r"\|")


def _default(setting: Setting[Any]) -> str:
    return _plain(setting.otherwise) if setting.default is None else f"`{toml_text.value(setting.default)}`"


def table(section: str) -> str:
    rows = [
        f"| `{key}` | {_flag(setting)} | {_default(setting)} | {_plain(setting.help)} |"
        for key, setting in declared_in(section).items()
    ]
    return "\n".join([f"| Key of `[{section}]` | Flag | Default | Meaning |", "|---|---|---|---|", *rows])


def filled(page: str) -> str:
    """The page with today's table between each pair of marks."""
    return MARKED.sub(lambda mark: f"<!-- settings [{mark[1]}] -->\n{table(mark[1])}\n\n<!-- end of settings -->", page)


if __name__ == "__main__":
    for path in sorted(DOCS.rglob("*.md")):
        before = path.read_text(encoding="utf-8")
        if (after := filled(before)) != before:
            path.write_text(after, encoding="utf-8", newline="\n")
            print(path)
