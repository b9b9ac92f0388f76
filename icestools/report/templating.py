"""Jinja templates: the built-in ones, or a user's own of the same name."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.report.table import Statements, Subheading, Table

BUILT_IN = Path(__file__).parent / "templates"


@cache
def _environment(own: Path | None) -> jinja2.Environment:
    def source(name: str) -> str | None:
        if Path(name).name != name:
            return None
        if own and (own / name).is_file():
            return TextFile.read(own / name).text
        return (BUILT_IN / name).read_text(encoding="utf-8") if (BUILT_IN / name).is_file() else None

    environment = SandboxedEnvironment(
        loader=jinja2.FunctionLoader(source),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        cache_size=0 if own else 50,
    )
    for kind in (Table, Statements, Subheading):
        environment.tests[kind.__name__.lower()] = lambda item, kind=kind: isinstance(item, kind)
    return environment


def render(name: str, own: Path | None, **values: Any) -> str:
    """Fill a template. `own` is the user's folder of templates."""
    try:
        return _environment(own).get_template(name).render(values)
    except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError, RecursionError) as error:
        if own is None:
            raise
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        raise InputError(
            f"{own / (getattr(error, 'name', None) or name)}{line}: the template failed: {error}.\n"
            f"Compare it with the built-in one in {BUILT_IN}."
        ) from None
