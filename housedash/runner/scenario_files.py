"""A scenario as a JSON file."""

import json
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any

from housedash.core.errors import InputError, quote, repeated, unknown
from housedash.runner.scenario import BASELINE, OWN, Scenario, key_of
from housedash.studies import subject_named

FORMAT = 1
MAX_BYTES = 100_000
_ENTRIES = ("format", "model", "preset", OWN, "parameters", "baseline", "settings", "chosen")


def to_document(scenario: Scenario, experiment: str | None = None) -> dict[str, Any]:
    """Write every parameter, so that the file means the same should a default ever change.

    The settings are those the user changed or, given an experiment, all of that one's. A list of
    every parameter cannot show whether the user set a switch or a lever turned it on. Where that
    would be misread, `chosen` names the levers and switches that she set.
    """
    if experiment:
        settings = {experiment: dict(scenario.settings[experiment])}
    else:
        settings = {
            name: changes for name in scenario.settings if (changes := scenario.changes_in(name))
        }
    document: dict[str, Any] = {
        "format": FORMAT,
        "model": scenario.model.name,
        "preset": scenario.preset,
        **({OWN: scenario.changes_in(OWN)} if scenario.own_name else {}),
        "parameters": dict(scenario.parameters),
        "baseline": dict(scenario.baseline) if scenario.pinned else None,
        "settings": settings,
    }
    linked = _linked_keys(scenario)
    if linked & scenario.changes.keys():
        chosen = sorted(linked & scenario.changes.keys())
        if chosen != sorted(linked & from_document(document).changes.keys()):
            document["chosen"] = chosen
    return document


def to_text(scenario: Scenario) -> str:
    """The contents of a scenario file."""
    return json.dumps(to_document(scenario), indent=2) + "\n"


def from_document(document: object) -> Scenario:
    """Validate a parsed file. All entries but `format` and `model` may be left out."""
    if not isinstance(document, dict) or not {"format", "model"} <= document.keys():
        raise InputError('It is not a scenario: that is a JSON object with "format" and "model".')
    check_format(document["format"], FORMAT)
    for entry in document.keys() - _ENTRIES:
        raise unknown("entry", entry, _ENTRIES)
    model = subject_named(document["model"])
    settings = _section(document, "settings")
    for experiment in settings:
        model.experiment(experiment)
    groups = {
        "": _section(document, "parameters"),
        **{name: _section(document, name) for name in (BASELINE, OWN)},
    }
    groups |= {experiment: _section(settings, experiment) for experiment in settings}
    values = {key_of(g, name): raw for g, given in groups.items() for name, raw in given.items()}
    listed = Scenario.of(model, document.get("preset"), values, document.get(BASELINE) is not None)
    return _as_chosen(listed, values, document.get("chosen"))


def _linked_keys(scenario: Scenario) -> set[str]:
    """The keys of the levers that turn a switch on, and of those switches."""
    pairs = scenario.parameters.switches().items()
    return {key_of(side, name) for side in ("", BASELINE) for pair in pairs for name in pair}


def _as_chosen(listed: Scenario, values: dict[str, object], chosen: object) -> Scenario:
    """Tell what the user set from what the file merely lists. No listed value changes."""
    if not (linked := _linked_keys(listed) & values.keys()):
        return listed
    if chosen is None:
        start = listed.reset()
        chosen = [key for key in linked if listed.value(key) != start.value(key)]
        # A lever that stands without its switch was written by hand, and so was set.
        for side, pair in product(("", BASELINE), listed.parameters.switches().items()):
            chosen += keys if len(keys := linked & {key_of(side, k) for k in pair}) == 1 else []
    if not isinstance(chosen, list):
        raise InputError(f"'chosen' must be a list of names, not {quote(chosen)}.")
    kept = {key: raw for key, raw in values.items() if key in chosen or key not in linked}
    shorter = Scenario.of(listed.model, listed.preset, kept, listed.pinned)
    return shorter if all(shorter.value(key) == listed.value(key) for key in linked) else listed


def check_format(found: object, known: int) -> None:
    """Refuse a file whose format number this version does not read."""
    if str(found).strip() not in (f"{known}", f"{known}.0"):
        raise InputError(
            f"Its format is {quote(found)}, and this version of housedash reads format {known}. "
            "A file with a higher number needs a newer housedash."
        )


def from_bytes(content: bytes, name: str) -> Scenario:
    """Read a file's contents, in UTF-8, -16 or -32, with or without a byte-order mark."""
    try:
        return from_document(parse_json(content, MAX_BYTES, "a scenario"))
    except InputError as error:
        raise InputError(f"Cannot open {quote(name, 120)}. {error}") from None


def from_path(path: Path) -> Scenario:
    """Read a file, but never more of it than the limit."""
    try:
        with path.open("rb") as file:
            return from_bytes(file.read(MAX_BYTES + 1), path.name)
    except OSError as error:
        raise InputError(f"Cannot open {quote(str(path), 120)}. {error.strerror}.") from None


def parse_json(content: bytes, limit: int, what: str) -> object:
    """Parse a file that should hold `what`, or say in plain words what is wrong with it."""
    if len(content) > limit:
        raise InputError(f"It is larger than the limit of {limit // 1000} kB for {what}.")
    if not content.strip():
        raise InputError("It is empty.")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"It is not valid JSON at {where}: {error.msg}.") from None
    except UnicodeDecodeError:
        raise InputError("It is not text in UTF-8 or UTF-16.") from None
    except RecursionError:
        raise InputError(f"It is nested too deeply to be {what}.") from None


def _integer(digits: str) -> float:
    """Python refuses to convert very long integers; as floats they are merely out of range."""
    return int(digits) if len(digits) < 20 else float(digits)


def _without_repeats(pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    entries: dict[str, object] = {}
    for name, value in pairs:
        if entries.setdefault(name.strip().lower(), value) not in (value,):
            raise repeated(name)
    return entries


def _section(parent: dict[str, Any], name: str) -> dict[str, Any]:
    section = parent.get(name)
    if not isinstance(section, dict | None):
        raise InputError(f"{quote(name)} must hold names and values, not {quote(section)}.")
    return section or {}
