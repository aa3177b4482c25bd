"""A scenario as the query of a link: `preset=NL&interest_rate=0.03&baseline=pinned`."""

from urllib.parse import parse_qsl, urlencode

from housedash.core.errors import InputError, repeated
from housedash.core.model import Model
from housedash.runner.scenario import BASELINE, Scenario

MAX_LENGTH = 4000


def to_query(scenario: Scenario) -> str:
    """Write the preset and the differences from it."""
    pairs = {"preset": scenario.preset} if scenario.preset else {}
    for key, value in scenario.changes.items():
        pairs[key] = (
            str(value).lower() if isinstance(value, bool) else str(value).removesuffix(".0")
        )
    if scenario.pinned and not scenario.changes_in(BASELINE):
        pairs[BASELINE] = "pinned"
    return urlencode(pairs)


def to_address(scenario: Scenario, page: str | None = None) -> str:
    """The scenario on a page, by default its model's, relative to any page of the dashboard."""
    return f"{page or scenario.model.name}?{to_query(scenario)}".removesuffix("?")


def from_query(model: Model, query: str) -> tuple[Scenario, list[str]]:
    """Read all that can be used of a link, and say what was wrong with the rest."""
    if len(query) > MAX_LENGTH:
        return Scenario.of(model), [f"It is longer than the limit of {MAX_LENGTH:,} characters."]
    problems: list[str] = []
    values: dict[str, object] = {}
    for key, text in parse_qsl(query.removeprefix("?"), keep_blank_values=True):
        if values.setdefault(key, text) != text:
            problems.append(str(repeated(key)))
    pinned = values.pop(BASELINE, None) is not None
    preset = values.pop("preset", None)
    try:
        return Scenario.of(model, preset, values, pinned), problems
    except InputError:
        pass

    scenario = Scenario.of(model, pinned=pinned)
    try:
        scenario = Scenario.of(model, preset, pinned=pinned)
    except InputError as error:
        problems.append(str(error))
    usable: dict[str, object] = {}
    for key, raw in values.items():
        try:
            scenario = Scenario.of(model, scenario.preset, usable | {key: raw}, pinned)
            usable[key] = raw
        except InputError as error:
            problems.append(str(error))
    return scenario, problems
