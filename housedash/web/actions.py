"""What each of the user's actions does: it gives a new scenario, or something to take away."""

import base64
import json
from dataclasses import dataclass
from typing import Any

from housedash.core.errors import InputError, quote
from housedash.runner import export, links, saved, scenario_files
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import BASELINE, Scenario
from housedash.web import controls, images
from housedash.web.declarations import Edits, Page, Panel
from housedash.web.pages import page_for
from housedash.web.view import View


@dataclass(frozen=True)
class Handout:
    """Text for the user: a file, a figure, a link or some code to copy, or a scenario to keep."""

    kind: str
    name: str
    text: str


def edit(page: Page, scenario: Scenario, action: dict[str, Any]) -> Scenario | str:
    """Apply an action that changes the scenario, or give the address that it leads to."""
    match action:
        case {"action": "choose", "key": "preset", "value": preset}:
            return Scenario.of(page.model, None if preset == controls.NO_PRESET else preset)
        case {"action": "reset"}:
            return scenario.reset()
        case {"action": "pin"}:
            return scenario.with_baseline(scenario.changes_in())
        case {"action": "unpin"}:
            return scenario.with_baseline(None)
        case {"action": "undo", "key": str(key)}:
            return scenario.edited({key: scenario.changes_in(BASELINE).get(key)})
        case {"action": "open", "name": str(name), "content": str(content)}:
            opened = scenario_files.from_bytes(base64.b64decode(content), name)
            return opened if opened.model is page.model else links.to_address(opened)
        case {"action": "recall", "entry": entry}:
            kept = saved.from_entry(entry)
            there = page_for(kept.scenario.model, kept.page)
            return kept.scenario if there is page else links.to_address(kept.scenario, there.name)
    if isinstance(edits := _edits(page, scenario, action), str):
        return edits
    return _applied(page, scenario, edits)


def slid(page: Page, scenario: Scenario, key: str, position: float) -> Scenario:
    """The scenario after a slider has been moved to a position."""
    return _applied(page, scenario, {key: controls.slid_to(scenario, key, position)})


def _applied(page: Page, scenario: Scenario, edits: Edits) -> Scenario:
    edits = page.completes(scenario, edits)
    # Whoever moves a lever wants to see it act, so the option that it belongs to is chosen too.
    # Switches are left to the scenario, which turns them on for the baseline as well.
    needs = (scenario.field(key).needs for key in edits if "." not in key)
    needed = dict(need for need in needs if need and not isinstance(need[1], bool))
    return scenario.edited({**needed, **edits})


def _edits(page: Page, scenario: Scenario, action: dict[str, Any]) -> Edits | str:
    match action:
        case {"action": "slide", "key": str(key), "value": float() | int() as position}:
            return {key: controls.slid_to(scenario, key, position)}
        case {"action": "type", "key": str(key), "value": text}:
            return {key: controls.typed(scenario, key, str(text or ""))}
        case {"action": "choose", "key": str(key), "value": value}:
            return {key: value}
        case {"action": "toggle", "key": str(key)}:
            return {key: not scenario.value(key)}
        case {"action": "press", "panel": str(name), "button": int(index)}:
            return page.panel(name).buttons[index].edits(scenario)
        case {"action": "click", "panel": str(name), "x": x, "y": y}:
            on_click = page.panel(name).on_click
            return on_click(scenario, x, y) if on_click else {}
        case {"action": "zoom", "panel": str(name), "span": span}:
            on_zoom = page.panel(name).on_zoom
            return on_zoom(scenario, span and (min(span), max(span))) if on_zoom else {}
    raise InputError(f"The page cannot do {quote(action.get('action'))}. Reload it.")


def handout(view: View, action: dict[str, Any]) -> Handout | None:
    """Carry out an action that leaves the scenario as it is; None if it is no such action."""
    page, scenario = view.page, view.scenario
    stem = "-".join(filter(None, ["housedash", page.name, scenario.preset]))
    match action:
        case {"action": "link"}:
            return Handout("link", "Link to this scenario", links.to_address(scenario, page.name))
        case {"action": "save"}:
            return Handout("file", f"{stem}.json", scenario_files.to_text(scenario))
        case {"action": "keep", "name": name}:
            entry = saved.Saved(saved.valid_name(name), page.name, scenario).to_entry()
            return Handout("kept", entry["name"], json.dumps(entry))
        case {"action": "image", "panel": str(name), "format": "png" | "svg" as ending}:
            _exact(view, panel := page.panel(name))
            figure = images.standing_alone(view, panel)
            return Handout("image", f"{stem}-{name}.{ending}", json.dumps(figure))
        case {"action": "csv", "panel": str(name), "units": True}:
            text = _csv(view, page.panel(name), with_units=True)
            # Excel reads a file as UTF-8 only if it begins with this mark.
            return Handout("file", f"{stem}-{name}-with-units.csv", f"\ufeff{text}")
        case {"action": "csv", "panel": str(name)}:
            return Handout("file", f"{stem}-{name}.csv", _csv(view, page.panel(name)))
        case {"action": "python", "panel": str(name)}:
            panel = page.panel(name)
            code = export.to_python(scenario, panel.experiment, panel.tables_in(scenario))
            for each, _ in view.saved if panel in page.overlays else ():
                other = export.to_python(each.scenario, panel.experiment, panel.tables)
                code += f"\n# {each.name}" + other.removeprefix("import housedash\n")
            return Handout("code", "The same numbers in Python", code)
    return None


def _exact(view: View, panel: Panel) -> Outcome:
    if (outcome := view.outcomes.of(panel.experiment)).is_preview:
        raise PendingError
    return outcome


def _csv(view: View, panel: Panel, *, with_units: bool = False) -> str:
    outcome = _exact(view, panel)
    results = [("", outcome.result), ("baseline_", outcome.baseline)]
    if panel in view.page.overlays:
        results[1:] = [(f"{each.name}: ", o.of(panel.experiment).result) for each, o in view.saved]
    return export.to_csv(
        {
            prefix + name: (export.with_units(result) if with_units else result.tables)[name]
            for prefix, result in results
            if result
            for name in panel.tables_in(view.scenario)
        }
    )
