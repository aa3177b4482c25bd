"""What an export must say about itself: its country, what changed, and where it comes from."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from housedash.core.result import Result
from housedash.runner.scenario import BASELINE, OWN, Scenario
from housedash.web.declarations import Page

_Summary = Mapping[str, Any]
_LINE_BREAKS = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Text that a Word or SVG file can hold. Other control characters show as a replacement."""
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", _LINE_BREAKS.sub("\n", text))


def subject(page: Page, scenario: Scenario, summary: _Summary) -> str:
    """The country whose data were used, or else the starting point; empty if there is neither."""
    if "country" in summary and "name" in summary:
        return str(summary["name"])
    if not page.presets:
        return ""
    return scenario.start_name if scenario.preset or scenario.own_name else page.presets[1]


def changes(scenario: Scenario) -> list[tuple[str, str, str]]:
    """Each change's label, its value in the baseline, and its value in the scenario."""
    touched = scenario.changes_in() | scenario.changes_in(BASELINE)
    return [
        (
            scenario.label(name) + " (in both)" * (name not in scenario.moved()),
            scenario.field(name).show(getattr(scenario.baseline, name)),
            scenario.field(name).show(scenario.value(name)),
        )
        for name in touched
    ]


def settings(scenario: Scenario) -> list[str]:
    """The keys of the experiments' settings that the user has changed."""
    return [key for key in scenario.changes if key.rpartition(".")[0] not in ("", BASELINE, OWN)]


def choices(page: Page, scenario: Scenario, summary: _Summary) -> list[tuple[str, str]]:
    """On a page without a baseline, each control that counts, with its value.

    A lever that is left empty or at zero does not count, nor does any that is left alone where
    the levers make up a policy.
    """
    always = [key for key in page.levers if "policy" not in summary and scenario.value(key)]
    order = dict.fromkeys([*always, *scenario.parameters.declared(), *scenario.changes])
    shown, lists = dict(page.controls()), page.lists(scenario)
    chosen = []
    for key in order:
        if key in shown and (key in always or key in scenario.changes) and scenario.is_active(key):
            field, value = scenario.field(key), scenario.value(key)
            chosen.append((field.label, lists.get(key, {}).get(value) or field.show(value)))
    return chosen


def data_sources(results: Iterable[Result]) -> list[str]:
    """Where the data behind some results come from."""
    named = (result.summary.get(name) for result in results for name in ("source", "data_source"))
    return list(dict.fromkeys(str(source) for source in named if source))
