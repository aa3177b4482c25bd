"""Write the glossary, and each model's tables of parameters and settings, from the code."""

from pathlib import Path
from typing import Any

from housedash.core.model import Model
from housedash.models import MODELS
from housedash.runner.catalogue import describe
from housedash.web.glossary import TERMS

MARK = "<!-- `make docs` writes all that follows. -->\n"
GLOSSARY = Path(__file__).parent / "glossary.md"


def page_of(model: Model) -> Path:
    """The model's page in the docs."""
    return Path(__file__).parent / "models" / f"{model.name}.md"


def current_text(model: Model) -> str:
    """The page with its tables brought up to date."""
    described = describe(model)
    parts = ["## Parameters\n", _table(described["parameters"], with_source=True), "## Settings\n"]
    for name, experiment in described["experiments"].items():
        if experiment["settings"]:
            parts += [f"### `{name}`\n", _table(experiment["settings"], with_source=False)]
    prose = page_of(model).read_text(encoding="utf-8").partition(MARK)[0]
    return "\n".join([prose + MARK, *parts])


def current_glossary() -> str:
    """The glossary's page with its definitions brought up to date."""
    prose = GLOSSARY.read_text(encoding="utf-8").partition(MARK)[0]
    return "\n".join([prose + MARK, *(f"**{term.name}.** {term.definition}\n" for term in TERMS)])


def _table(fields: dict[str, Any], *, with_source: bool) -> str:
    rows = [["Name", "Default", "Allowed", "Meaning", "Source"], ["---"] * 5]
    for name, field in fields.items():
        source = "extension" if field["extension"] else field["source"]
        allowed = field["allowed"].removeprefix("a number from ")
        rows.append([f"`{name}`", str(field["default"]), allowed, field["help"], source])
    return "".join(f"| {' | '.join(row if with_source else row[:-1])} |\n" for row in rows)


if __name__ == "__main__":
    GLOSSARY.write_text(current_glossary(), encoding="utf-8")
    for each in MODELS.values():
        page_of(each).write_text(current_text(each), encoding="utf-8")
