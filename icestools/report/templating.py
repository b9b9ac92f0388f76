"""Jinja templates: the built-in ones, or a user's own of the same name."""

from functools import cache
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.report.table import Statements, Subheading, Table

BUILT_IN = Path(__file__).parent / "templates"


@cache
def _environment(user_folder: Path | None) -> jinja2.Environment:
    def source(name: str) -> str | None:
        if Path(name).name != name:
            return None
        if user_folder and (user_folder / name).is_file():
            return TextFile.read(user_folder / name).text
        return (BUILT_IN / name).read_text(encoding="utf-8") if (BUILT_IN / name).is_file() else None

    environment = SandboxedEnvironment(
        loader=jinja2.FunctionLoader(source),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        cache_size=0 if user_folder else 50,  # The user may edit a template between two reports.
    )
    for kind in (Table, Statements, Subheading):
        environment.tests[kind.__name__.lower()] = lambda item, kind=kind: isinstance(item, kind)
    return environment


def render(name: str, user_folder: Path | None, **values: object) -> str:
    """Fill a template: the one in the user's folder if it is there, else the built-in one."""
    try:
        return _environment(user_folder).get_template(name).render(values)
    except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError, RecursionError) as error:
        if user_folder is None:
            raise
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        path = user_folder / (getattr(error, "name", None) or name)
        raise InputError(
            f"{path}{line}: the template failed: {error}.\nCompare it with the built-in one in {BUILT_IN}."
        ) from None
