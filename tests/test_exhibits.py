"""Each model's doc lists the paper's figures and tables, with the experiment that gives each."""

import re
from pathlib import Path

import pytest

from housedash.models import MODELS

DOCS = Path(__file__).parents[1] / "docs" / "models"
HEADING = "## The paper's figures and tables\n"


def numbered(kind, *numbers):
    return {f"{kind} {number}" for number in numbers}


EXHIBITS = {
    "switching": numbered("Figure", *range(1, 8)) | numbered("Table", *range(1, 6)),
    "currency_union": numbered("Figure", 1, 2, 3, 4, *(f"A.{n}" for n in range(1, 6)))
    | numbered("Table", 1, 2),
    "animal_spirits": numbered("Figure", *range(1, 12)) | numbered("Appendix", "A"),
    "life_cycle": numbered("Figure", *range(1, 7)) | numbered("Table", 2, 3, 4),
}


def rows_of(name):
    """The cells of each row: the exhibit, what it shows, the experiment, and a note."""
    section = (DOCS / f"{name}.md").read_text(encoding="utf-8").split(HEADING)[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines[2:]]


@pytest.mark.parametrize("name", EXHIBITS)
def test_every_exhibit_is_listed_once(name):
    listed = []
    for exhibit, *_ in rows_of(name):
        kind, numbers = exhibit.split(" ", 1)
        listed += numbered(kind.removesuffix("s"), *re.split(", | and ", numbers))
    assert sorted(listed) == sorted(EXHIBITS[name])


@pytest.mark.parametrize("name", MODELS)
def test_each_exhibit_names_a_real_experiment_or_says_why_there_is_none(name):
    model = MODELS[name]
    for exhibit, _, experiments, note in rows_of(name):
        if experiments == "none":
            assert note, exhibit
            continue
        named = [model.experiment(each.strip("`")) for each in experiments.split(", ")]
        declared = model.parameters.declared()
        for experiment in named:
            declared = declared | experiment.settings.declared()
        assert set(re.findall(r"`(\w+)=", note)) <= declared.keys(), exhibit
