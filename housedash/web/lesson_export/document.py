"""The HTML file around a lesson's contents, with the dashboard's own scripts, styles and fonts."""

import base64
import html
import re
from functools import cache
from importlib.resources import files
from pathlib import Path

from housedash.web.assets import ASSETS

_NOTHING_FROM_OUTSIDE = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:; font-src data:"
)
_IMPORT = re.compile(r'(?:(?<=from ")|(?<=import\("))\.[^"]+\.mjs(?=")')
_FONT = re.compile(r'(?<=url\(")[^"]+\.woff2(?=")')


def around(title: str, contents: str) -> str:
    """The whole file. `contents` is JSON without any markup in it."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_NOTHING_FROM_OUTSIDE}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>{_styles()}</style>
</head>
<body>
{_text(Path(__file__).with_name("body.html"))}
<script type="application/json" id="contents">{contents}</script>
{_scripts()}
</body>
</html>
"""


@cache
def _styles() -> str:
    """The fonts' licence asks that it goes wherever they do."""
    licences = "".join(map(_text, sorted(ASSETS.glob("fonts/*-license.txt")))).replace("*/", "")
    sheets = _text(ASSETS / "style.css") + _text(ASSETS / "export" / "lesson.css")
    inlined = _FONT.sub(lambda at: _data_url("font/woff2", (ASSETS / at[0]).read_bytes()), sheets)
    return f"{inlined}/*\n{licences}*/"


@cache
def _scripts() -> str:
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    classic = [plotly, *(_with_imports(ASSETS / name) for name in ("paint.js", "charts.js"))]
    player = _with_imports(ASSETS / "export" / "lesson.mjs")
    tags = [f"<script>{script}</script>" for script in classic]
    return "\n".join([*tags, f'<script type="module">{player}</script>'])


def _with_imports(script: Path) -> str:
    """A script in which each module that it imports is written out as a data URL."""
    return _IMPORT.sub(
        lambda at: _data_url("text/javascript", _with_imports(script.parent / at[0]).encode()),
        _text(script),
    )


def _data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")
