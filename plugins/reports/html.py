"""A Document as one HTML file that asks nothing of any host."""

import base64
from importlib import resources

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from ...calc.steps import number
from ..results.wording import SETTLE, price
from .document import (
    Document,
    Figure,
    Symbols,
    notice_heading,
    numbered,
    png_size,
    printable,
    typeset,
    whereabouts,
)
from .three_js import three_js

_LARGEST_SVG = 400_000


def to_html(document: Document) -> bytes:
    """The page, in UTF-8."""
    environment = Environment(
        loader=PackageLoader(__package__ or "", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters.update(
        text=_text,
        plain=printable,
        symbols=lambda text: _text(Symbols(text)),
        number=number,
        kind=lambda block: type(block).__name__,
        numbered=numbered,
        whereabouts=whereabouts,
        heading=notice_heading,
        price=price,
        picture=_picture,
    )
    environment.globals["SETTLE"] = SETTLE
    page = environment.get_template("report.html").render(
        document=document, sections=[*document.sections, document.record()], asset=_asset, three_js=three_js
    )
    return page.encode()


def _text(text: str) -> Markup:
    escaped = str(escape(printable(text)))
    return Markup(typeset(escaped) if isinstance(text, Symbols) else escaped)


def _asset(name: str) -> Markup:
    return Markup((resources.files(__package__ or "") / "templates" / name).read_text(encoding="utf-8"))


def _picture(figure: Figure) -> Markup:
    """The attributes of an <img>, inside which an SVG can run no script and clash with no other's ids."""
    vector = figure.svg and len(figure.svg) <= max(_LARGEST_SVG, len(figure.png))
    kind, data = ("svg+xml", figure.svg or b"") if vector else ("png", figure.png)
    width, height = png_size(figure.png)
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return Markup(f'width="{width}" height="{height}" src="{source}"')
