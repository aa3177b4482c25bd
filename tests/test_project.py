"""The docs and the pinned requirements agree with the code."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from docs.tables import current_text, page_of
from housedash.models import MODELS
from housedash.runner import scenario_files
from tests.installs import built_wheel

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]


def examples(language):
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("extra", [None, "test"])
def test_requirements_pin_what_the_project_declares(extra):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = project["optional-dependencies"][extra] if extra else project["dependencies"]
    lines = (
        (ROOT / (f"requirements-{extra}.txt" if extra else "requirements.txt"))
        .read_text()
        .splitlines()
    )
    pinned = [Requirement(line) for line in lines if not line.startswith("-r")]
    for pin, wanted in zip(pinned, map(Requirement, declared), strict=True):
        assert (pin.name, pin.marker) == (wanted.name, wanted.marker)
        assert str(pin.specifier).removeprefix("==") in wanted.specifier


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_parameter_tables_are_current(model):
    assert page_of(model).read_text(encoding="utf-8") == current_text(model), "run `make docs`"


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
