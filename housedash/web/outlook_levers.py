"""Outlook's levers in the user's terms: dates to choose from, and today's levels beside changes."""

from contextlib import suppress
from typing import Any

from housedash.core.errors import InputError
from housedash.core.fields import Value
from housedash.core.policy import TIMED_LEVERS
from housedash.core.quarters import quarter_text, read_quarter
from housedash.core.words import exact_percent
from housedash.empirical import fan
from housedash.runner.execute import data_for
from housedash.runner.scenario import Scenario
from housedash.studies.outlook import OUTLOOK
from housedash.studies.outlook.country import PRICES, Today, latest_in, today
from housedash.studies.outlook.words import span
from housedash.web.declarations import Edits, Lists
from housedash.web.visitors import current_store

TIMING = {
    f"{lever}_change": {
        f"{lever}_start": "Starts",
        f"{lever}_phase_in": "Phase-in",
        f"{lever}_duration": "Lasts",
    }
    for lever in TIMED_LEVERS
}
USUAL_RATE_MOVE = 8  # Quarters.
_PHASE_INS = (0, 2, 4, 6, 8, 12, 16, 20)
_DURATIONS = (0, 1, 2, 4, 6, 8, 12, 16, 20, 40)
_DELAYS = range(20)


def lists_from_today(scenario: Scenario) -> Lists:
    """The countries, and each lever's timing with dates that follow the country's last data."""
    now = _today(scenario)
    return _lists(scenario, now.latest.quarter + 1 if now else None)


def lists_in_the_past(scenario: Scenario) -> Lists:
    """The same, with dates from the start of the replay."""
    return _lists(scenario, read_quarter(scenario.value("replay.since")))


def _lists(scenario: Scenario, first: int | None) -> Lists:
    def start(delay: int) -> str:
        return quarter_text(first + delay) if first else f"in {span(delay)}" if delay else "at once"

    kinds = {
        "start": (_DELAYS, start),
        "phase_in": (_PHASE_INS, lambda quarters: span(quarters) if quarters else "none"),
        "duration": (_DURATIONS, lambda quarters: span(quarters) if quarters else "for ever"),
    }
    lists = {"country": countries(scenario.value("country"))}
    for lever in TIMED_LEVERS:
        for part, (usual, label) in kinds.items():
            key = f"{lever}_{part}"
            lists[key] = {each: label(each) for each in sorted({*usual, scenario.value(key)})}
    return lists


def countries(chosen: str) -> dict[Value, str]:
    """The countries that have an outlook, and the chosen one even if it has none."""
    names = {code: latest.name for code, latest in fan.shipped_latest().items()}
    for dataset in current_store().datasets():
        names |= {c: dataset.names[c] for c, held in dataset.series.items() if held.keys() & PRICES}
    names.setdefault(chosen, chosen)
    return dict(sorted(names.items(), key=lambda item: item[1]))


def prices_at_risk(country: str) -> float:
    """The figure that Outlook gives this visitor for a country, with no change in policy."""
    stored = data_for(Scenario.of(OUTLOOK, None, {"country": country}), "forecast", current_store())
    changes = fan.fan(latest_in(country, stored), fan.shipped_coefficients())
    return float(changes[0, fan.AT_RISK_QUARTERS - 1])


def _today(scenario: Scenario) -> Today | None:
    with suppress(InputError):  # The headline gives the reason.
        return today(scenario.value("country"), data_for(scenario, "replay", current_store()))
    return None


def remarks(scenario: Scenario) -> dict[str, str]:
    """Which data the page rests on, and the levels that the changes lead to."""
    p: Any = scenario.parameters
    said = {
        "country": "",
        "loan_to_value_change": "The loan-to-value limit on new mortgages.",
        "interest_rate_change": "To paste a path of rates, open More levers.",
        "supply_elasticity_change": "How strongly building responds to prices.",
    }
    if now := _today(scenario):
        last = quarter_text(now.latest.quarter)
        said["country"] = (
            f"Your data, to {last}." if now.data else f"Built-in estimates, on OECD data to {last}."
        )
    for key, level in {
        "loan_to_value_change": p.todays_cap,
        "interest_rate_change": p.todays_rate,
    }.items():
        if level:
            before = float(level) / 100
            after = exact_percent(round(before + scenario.value(key), 10))
            said[key] = f"From {exact_percent(before)} today to {after}."
    if p.interest_rate_path:
        path = scenario.field("interest_rate_path").show(p.interest_rate_path)
        said["interest_rate_change"] = f"Your pasted path is in use: {path}."
    return said


def with_an_end_to_the_rate(scenario: Scenario, edits: Edits) -> Edits:
    """A move of the rate lasts two years until the user says otherwise, and replaces a path."""
    p: Any = scenario.parameters
    if "interest_rate_duration" in edits:
        is_for_ever = not edits["interest_rate_duration"]
        return {"interest_rate_end_chosen": is_for_ever, **edits}
    if "interest_rate_change" not in edits:
        return edits
    implied: dict[str, object] = {"interest_rate_path": None}
    if not p.interest_rate_duration and p.interest_rate_fade == 1:
        if p.interest_rate_change or p.interest_rate_end_chosen:  # As a link may have set it.
            implied["interest_rate_end_chosen"] = True
        else:
            implied["interest_rate_duration"] = max(USUAL_RATE_MOVE, p.interest_rate_phase_in)
    return {**implied, **edits}
