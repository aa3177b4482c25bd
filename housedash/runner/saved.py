"""Named scenarios, as the browser keeps them and as one file holds them all."""

from pathlib import PurePath
from typing import Any, NamedTuple

from housedash.core.errors import InputError, quote
from housedash.core.fields import Text
from housedash.core.model import Model
from housedash.runner import scenario_files
from housedash.runner.scenario import Scenario

FORMAT = 1
MAX_SCENARIOS, MAX_BYTES, MAX_OVERLAID = 200, 600_000, 4
_NAME = Text(label="Name", help="What the user calls a scenario.")


class Saved(NamedTuple):
    """A scenario, its name, and the page on which it was kept."""

    name: str
    page: str
    scenario: Scenario

    def to_entry(self) -> dict[str, Any]:
        """The form in which it is stored. Its `scenario` is a whole scenario file."""
        document = scenario_files.to_document(self.scenario)
        return {"name": self.name, "page": self.page, "scenario": document}


def valid_name(name: object) -> str:
    """The name on one line, or an error that says what is allowed."""
    return str(_NAME.parse("The name", name))


def from_entry(entry: object) -> Saved:
    """Validate one stored scenario. An error names it."""
    if not isinstance(entry, dict) or not {"name", "scenario"} <= entry.keys():
        raise InputError(
            f'A saved scenario needs a "name" and a "scenario", unlike {quote(entry)}.'
        )
    try:
        scenario = scenario_files.from_document(entry["scenario"])
    except InputError as error:
        raise InputError(f"In {quote(entry['name'])}: {error}") from None
    page = entry.get("page")
    is_name = isinstance(page, str) and page.isidentifier() and len(page) <= 40
    return Saved(valid_name(entry["name"]), str(page) if is_name else scenario.model.name, scenario)


def from_bytes(content: bytes, name: str) -> list[Saved]:
    """Read a file of saved scenarios, whole or not at all. A lone one takes the file's name."""
    try:
        document = scenario_files.parse_json(content, MAX_BYTES, "saved scenarios")
        if not (isinstance(document, dict) and "scenarios" in document):
            title = _NAME.read(PurePath(name).stem[:120]) or "Imported"
            return [from_entry({"name": title, "scenario": document})]
        scenario_files.check_format(document.get("format"), FORMAT)
        if not isinstance(entries := document["scenarios"], list):
            raise InputError(f'"scenarios" must be a list, not {quote(entries)}.')
        if len(entries) > MAX_SCENARIOS:
            raise InputError(f"It holds {len(entries)} scenarios; the limit is {MAX_SCENARIOS}.")
        return list(map(from_entry, entries))
    except InputError as error:
        raise InputError(f"Cannot import {quote(name, 120)}. {error}") from None


def overlaid(entries: list[object], model: Model) -> tuple[list[Saved], list[str]]:
    """The entries that can be overlaid on a model's page, and what is wrong with the rest."""
    usable = []
    problems = [f"At most {MAX_OVERLAID} scenarios are overlaid."] * (len(entries) > MAX_OVERLAID)
    for entry in entries[:MAX_OVERLAID]:
        try:
            usable.append(from_entry(entry))
        except InputError as error:
            problems.append(f"A scenario cannot be overlaid. {error}")
    return [each for each in usable if each.scenario.model is model], problems
