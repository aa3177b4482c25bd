"""What differs on Windows, imitated here: the registry's file types and the default encoding."""

import ast
import csv
import io
import json
import mimetypes
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from housedash.cli import main, output
from housedash.lessons.files import EXAMPLE
from housedash.web.app import create_app

ROOT = Path(__file__).parents[1]
TYPES = {
    ".css": "text/css",
    ".ico": "image/x-icon",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
}
TEXT = "Łódź \N{MINUS SIGN}5% 東京"


def test_files_keep_their_types_whatever_the_registry_says(client):
    assets = [path.relative_to(ROOT) for path in (ROOT / "assets").rglob("*.*")]
    for ending in {*TYPES, *(path.suffix for path in assets)}:
        mimetypes.add_type("application/x-wrong", ending)
    visitor = create_app().server.test_client()
    linked = re.findall(r'(?:src|href)="(/[^"?]+)', visitor.get("/").text)
    assert any("_dash-component-suites" in link for link in linked)
    loaded_later = "/_dash-component-suites/dash/dcc/async-dropdown.js"
    for link in [*linked, loaded_later, *(f"/{path.as_posix()}" for path in assets)]:
        with visitor.get(link) as answer:
            assert answer.mimetype == TYPES[Path(link).suffix], link
            assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert mimetypes.guess_type("module.mjs")[0] == TYPES[".mjs"]


@pytest.fixture
def redirected(monkeypatch):
    """Run a command with both streams in Western Windows' code page, and read them as UTF-8."""

    def run(*arguments):
        out, err = (io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for _ in "12")
        with monkeypatch.context() as patch:
            patch.setattr("sys.argv", ["housedash", *map(str, arguments)])
            patch.setattr("sys.stdout", out)
            patch.setattr("sys.stderr", err)
            with pytest.raises(SystemExit) as stop:
                main()
        return stop.value.code or 0, *(each.buffer.getvalue().decode() for each in (out, err))

    return run


@pytest.mark.parametrize(
    "line",
    [
        "--help",
        "list",
        "list --json",
        "lessons",
        "run currency_union irf",
        "run currency_union irf --format csv",
        "run 東京 irf",
    ],
)
def test_redirected_output_loses_nothing(cli, redirected, line):
    assert redirected(*line.split()) == cli(*line.split())


def test_a_redirected_lesson_is_the_same_file(redirected):
    assert redirected("lessons", "--example")[1] == EXAMPLE.read_text(encoding="utf-8")


def test_the_users_own_words_survive_redirection(redirected, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    file = tmp_path / "prices.csv"
    rows = (f"NL,{2000 + n // 4}Q{n % 4 + 1},{100 + n}\n" for n in range(40))
    file.write_text("country,quarter,nominal_price\n" + "".join(rows), encoding="utf-8")
    assert redirected("data", "import", file, "--source", TEXT)[0] == 0
    assert TEXT in redirected("data", "list")[1]
    assert TEXT in redirected("data", "remove", TEXT)[2]
    shown = list(csv.reader(io.StringIO(redirected("data", "show", "NL")[1])))
    assert shown[1] == ["2000Q1", "100"]
    assert json.loads(redirected("list", "--json")[1])


@pytest.mark.long
def test_verify_runs_with_a_windows_code_page():
    command = [sys.executable, "-m", "housedash", "verify", "currency_union"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "\N{MINUS SIGN}" in printed.decode()


def test_a_terminal_keeps_its_encoding_and_escapes_the_rest(monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    terminal = io.TextIOWrapper(Terminal(), "latin-1", write_through=True)
    monkeypatch.setattr("sys.stdout", terminal)
    monkeypatch.setattr("sys.stderr", None)  # As under pythonw.
    output.prepare_streams()
    terminal.write("é\N{MINUS SIGN}")
    assert terminal.buffer.getvalue() == b"\xe9\\u2212"


def uses_the_default_encoding(call):
    keywords = {each.arg: each.value for each in call.keywords}
    name = ast.unparse(call.func)
    if "encoding" in keywords:
        return False
    if name.startswith("subprocess."):
        return "text" in keywords
    if name in ("open", "os.fdopen"):
        mode = call.args[1:2]
    elif name.endswith(".open"):
        mode = call.args[:1]
    else:
        return name.endswith((".read_text", ".write_text"))
    mode = keywords.get("mode", mode[0] if mode else ast.Constant("r"))
    return isinstance(mode, ast.Constant) and "b" not in mode.value


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("path.read_text()", True),
        ("open(path)", True),
        ("path.open('w')", True),
        ("subprocess.run(command, text=True)", True),
        ("path.open('rb')", False),
        ("path.write_text(text, encoding='utf-8')", False),
    ],
)
def test_the_default_encoding_is_recognised(code, found):
    assert uses_the_default_encoding(ast.parse(code, mode="eval").body) == found


def test_no_source_reads_or_writes_text_in_the_default_encoding():
    found = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for folder in ("housedash", "docs")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and uses_the_default_encoding(node)
    ]
    assert found == []
