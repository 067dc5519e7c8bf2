"""Filling in a page's template. Whatever comes from the user's text is escaped."""

from __future__ import annotations

from rulec.files.cells import visible
from rulec.version import __version__


def render(template: str, **values: object) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"n": "{:,.0f}".format, "percent": "{:.1f}%".format}
    html = environment.get_template(template).render(version=__version__, **values)
    return "\n".join(map(visible, html.split("\n"))) + "\n"
