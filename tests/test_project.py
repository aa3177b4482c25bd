"""The docs and the pinned requirements agree with the code."""

import os
import re
import runpy
import shlex
import subprocess
import sys
import tomllib
import zipfile
from contextlib import nullcontext
from importlib.metadata import version
from itertools import product
from pathlib import Path
from unittest.mock import patch

import pytest
from dash import dcc
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from docs.tables import GLOSSARY, current_glossary, current_text, page_of
from housedash.models import MODELS
from housedash.runner import scenario_files
from tests.installs import built_wheel
from tests.wheels import PYTHONS, SYSTEMS, needed, pins

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]


def examples(language):
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("extra", [None, "test"])
def test_requirements_pin_what_the_project_declares(extra):
    declared = PROJECT["optional-dependencies"][extra] if extra else PROJECT["dependencies"]
    pinned = pins(f"requirements-{extra}.txt" if extra else "requirements.txt")
    for there in product(PYTHONS, SYSTEMS):
        wanted = needed(map(Requirement, declared), *there)
        for pin, allowed in zip(needed(pinned, *there), wanted, strict=True):
            assert pin.name == allowed.name
            assert str(pin.specifier).removeprefix("==") in allowed.specifier


@pytest.mark.parametrize("name", ["dash", "numba"])
def test_libraries_whose_private_parts_we_use_are_held_to_the_tested_series(name):
    (allowed,) = [r.specifier for r in map(Requirement, PROJECT["dependencies"]) if r.name == name]
    tested = Version(version(name))
    assert tested in allowed
    assert f"{tested.major}.{tested.minor + 1}" not in allowed
    assert f"{tested.major}.{tested.minor - 1}.99" not in allowed


def test_dash_has_the_class_names_that_our_styles_and_scripts_use():
    def text_of(folder):
        files = [*folder.rglob("*.js"), *folder.rglob("*.css")]
        return "\n".join(file.read_text(encoding="utf-8") for file in files)

    used = set(re.findall(r"(?<=\.)dash-[a-z-]+|--Dash-[\w-]+", text_of(ROOT / "assets")))
    theirs = text_of(Path(dcc.__file__).parent)
    assert used
    assert [name for name in used if not re.search(rf"{name}(?![\w-])", theirs)] == []


def test_the_same_pythons_are_named_everywhere():
    allowed = SpecifierSet(PROJECT["requires-python"])
    assert [f"3.{minor}" for minor in range(30) if f"3.{minor}.1" in allowed] == PYTHONS
    for name in ("README.md", "docs/deployment.md", "Makefile", "check_python.py"):
        assert f"{PYTHONS[0]} to {PYTHONS[-1]}" in (ROOT / name).read_text(encoding="utf-8"), name


@pytest.mark.parametrize(
    ("python", "system", "machine", "refusal"),
    [
        ((3, 10), "linux", "x86_64", "needs Python 3.11 to 3.15"),
        ((3, 11), "linux", "x86_64", None),
        ((3, 15), "darwin", "arm64", None),
        ((3, 16), "linux", "x86_64", "needs Python 3.11 to 3.15"),
        ((3, 13), "darwin", "x86_64", "Intel Mac"),
    ],
)
def test_an_install_that_cannot_work_is_refused_first(python, system, machine, refusal):
    with (
        pytest.raises(SystemExit, match=refusal) if refusal else nullcontext(),
        patch.multiple(sys, version_info=(*python, 2), platform=system),
        patch("platform.machine", return_value=machine),
    ):
        runpy.run_path(str(ROOT / "check_python.py"), run_name="__main__")


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_parameter_tables_are_current(model):
    assert page_of(model).read_text(encoding="utf-8") == current_text(model), "run `make docs`"


def test_the_docs_have_the_glossary_that_the_pages_show():
    assert GLOSSARY.read_text(encoding="utf-8") == current_glossary(), "run `make docs`"


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_no_setting_hides_a_parameter(model):
    for experiment in model.experiments.values():
        assert not experiment.settings.declared().keys() & model.parameters.declared().keys()


@pytest.mark.parametrize(
    "line", [x for x in "".join(examples("sh")).splitlines() if x.startswith("housedash ")]
)
def test_documented_commands_run(cli, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli(*shlex.split(line, comments=True)[1:])[0] == 0


@pytest.mark.parametrize("code", examples("python"), ids=lambda code: str(len(code)))
def test_documented_python_runs(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out


def test_documented_scenario_file_opens():
    (text,) = examples("json")
    assert scenario_files.from_bytes(text.encode(), "example").value("irf.start") == "rest"


def test_documented_lesson_holds(cli, tmp_path):
    (text,) = examples("toml")
    (tmp_path / "example.toml").write_text(text, encoding="utf-8")
    assert cli("lessons", tmp_path / "example.toml")[0] == 0


def test_the_wheel_carries_every_file_and_serves_outside_the_checkout(tmp_path):
    with zipfile.ZipFile(built_wheel(tmp_path)) as wheel:
        wheel.extractall(tmp_path)
    for source, packed in (("housedash", "housedash"), ("assets", "housedash/assets")):
        files = [p for p in (ROOT / source).rglob("*.*") if "__pycache__" not in p.parts]
        assert [
            p for p in files if not (tmp_path / packed / p.relative_to(ROOT / source)).exists()
        ] == []
    script = (
        "from housedash.web import app\n"
        "print(app.__file__, app.create_app().server.test_client().get('/assets/style.css').text)"
    )
    outside = {"cwd": tmp_path, "env": os.environ | {"HOUSEDASH_HOME": str(tmp_path)}, "text": True}
    printed = subprocess.check_output([sys.executable, "-c", script], **outside)
    assert printed.startswith(str(tmp_path))
    assert ".masthead" in printed
