"""One control for each kind of field: its layout, what it shows, and what its input means."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dash import dcc, html, stringify_id
from dash.development.base_component import Component

from housedash.core.errors import InputError, quote
from housedash.core.fields import Choice, Country, Field, Limit, Number, Switch, Value
from housedash.core.rate_path import RatePath
from housedash.core.words import MINUS
from housedash.data import places
from housedash.runner.scenario import Scenario
from housedash.web.declarations import Lists, Page
from housedash.web.glossary import EXTENSION
from housedash.web.visitors import current_store

NO_PRESET = "default"
Props = dict[str, dict[str, Any]]  # Attributes and children to paint, by element id.


def data(**attributes: object) -> dict[str, Any]:
    """HTML data attributes, for the scripts in assets/."""
    return {f"data-{name}": value for name, value in attributes.items()}


def aria(**attributes: object) -> dict[str, Any]:
    """ARIA attributes."""
    return {f"aria-{name}": value for name, value in attributes.items()}


def action_button(label: str, action: dict[str, object], **props: Any) -> Component:
    """A button that sends an action to the workbench."""
    return html.Button(label, **data(action=json.dumps(action)), **props)


def extension_badge() -> Component:
    """The mark on whatever housedash adds to a paper. The glossary gives it its tooltip."""
    return html.Span("extension", className="badge", tabIndex=0, **data(term=EXTENSION.name))


def full(
    scenario: Scenario,
    key: str,
    has_edge: bool = False,
    *,
    plays: bool = False,
    lists: Lists | None = None,
    beneath: Mapping[str, str] | None = None,
) -> Component:
    """A field with its label, its input, its sentence of help, and perhaps a button to sweep it.

    A field in `lists` is chosen from a list. Those in `beneath` stand in a row under the slider.
    """
    field, lists = scenario.field(key), lists or {}
    text: Any = [field.label, extension_badge()] if field.extension else field.label
    label = html.Span(text, className="label")
    head: list[Component] = [label, _input(scenario, key, lists.get(key))]
    if plays and isinstance(field, Number):
        names = aria(label=f"Sweep {field.name_in_text}", pressed="false")
        head.insert(1, html.Button(className="play", title="Sweep this lever", **names))
    parts: list[Component] = [html.Div(head, className="control-head")]
    if has_edge:
        parts.append(html.Div(id=f"edge:{key}", className="edge"))
    if isinstance(field, Number):
        parts.append(_slider(scenario, key, field))
    if beneath:
        row = [inline(scenario, each, label, lists[each]) for each, label in beneath.items()]
        parts.append(html.Div(row, className="beneath"))
    parts.append(html.P(field.help, id=f"help:{key}", className="help"))
    return html.Div(parts, id=f"control:{key}", className="control", **data(label=field.label))


def inline(
    scenario: Scenario, key: str, label: str = "", options: Mapping[Value, str] | None = None
) -> Component:
    """A field on one line, for a panel's tool bar."""
    field = scenario.field(key)
    return html.Div(
        [html.Span(label or field.label), _input(scenario, key, options)],
        id=f"control:{key}",
        className="control inline",
        title=field.help,
        **data(label=field.label),
    )


def dropdown(key: str, options: dict[Any, str], value: Value) -> Component:
    """A list to choose from."""
    return dcc.Dropdown(
        id=_input_id("choose", key),
        options=_as_options(options),
        value=value,
        clearable=False,
        searchable=len(options) > 12,
        placeholder="Choose another",
        maxHeight=360,
    )


def list_options(page: Page, scenario: Scenario) -> dict[str, list[dict[str, Any]]]:
    """What each list that follows the scenario offers, by its id as Dash writes it."""
    lists = page.lists(scenario).items()
    return {stringify_id(_input_id("choose", key)): _as_options(each) for key, each in lists}


def input_values(page: Page, scenario: Scenario) -> dict[str, Value | None]:
    """What each of the page's inputs shows, by its id as Dash writes it."""
    values: dict[tuple[str, str], Value | None] = {}
    if page.presets:
        values["choose", "preset"] = None if scenario.own_name else scenario.preset or NO_PRESET
    listed = {key for keys in page.beneath.values() for key in keys}
    for key, is_full in page.controls():
        field, value = scenario.field(key), scenario.value(key)
        if isinstance(field, Choice | Country) or key in listed:
            values["choose", key] = value
        elif isinstance(field, Number):
            values["type", key] = field.digits(value)
            if is_full:
                values["slide", key] = _position(field, value)
        elif not isinstance(field, Switch | RatePath):
            values["type", key] = value
    return {stringify_id(_input_id(*which)): value for which, value in values.items()}


def marks(page: Page, scenario: Scenario) -> Props:
    """Around the inputs: whether each has any effect, switches, and the baseline's ticks."""
    props: Props = {f"help:{k}": {"children": text} for k, text in page.remarks(scenario).items()}
    for key, _ in page.controls():
        field = scenario.field(key)
        props[f"control:{key}"] = data(idle=not scenario.is_active(key))
        if isinstance(field, Switch):
            props[f"switch:{key}"] = aria(checked=scenario.value(key))
        elif isinstance(field, RatePath):
            props[f"text:{key}"] = {"children": "\n".join(scenario.value(key).split())}
        elif isinstance(field, Number) and key in scenario.baseline.declared():
            props[f"control:{key}"]["style"] = (
                f"--tick: {along(field, getattr(scenario.baseline, key))}"
            )
    return props


def edge(scenario: Scenario, key: str, value: Any) -> Props:
    """Colour a slider from the value past which the model is unstable."""
    field = number_field(scenario, key)
    is_on_it = value is not None and field.low < value < field.high
    return {f"edge:{key}": {"style": f"--edge: {along(field, value) if is_on_it else 2}"}}


def slid_to(scenario: Scenario, key: str, position: float) -> Value:
    """The value at a slider's position. The baseline's position gives its exact value."""
    field = number_field(scenario, key)
    if key in scenario.baseline.declared():
        baseline: Value = getattr(scenario.baseline, key)
        if abs(position - _position(field, baseline)) < field.step / 2:
            return baseline
    return field.slid_to(position)


def typed(scenario: Scenario, key: str, text: str) -> Value:
    """The value that a user means, who types in the screen's unit and her own way with commas."""
    field = scenario.field(key)
    if not isinstance(field, Number):
        return field.parse(field.label, text)
    if isinstance(field, Limit) and (word := text.strip().lower()) in ("", *field.words):
        return word or field.words[0]
    digits = re.sub(r"[\s%]", "", text).removesuffix(field.sign.strip()).replace(MINUS, "-")
    is_grouped = field.high >= 1000 and re.fullmatch(r"[1-9]\d{0,2}([,.']\d{3})+", digits)
    digits = re.sub(r"[,.']", "", digits) if is_grouped else digits
    digits = digits.replace(",", "" if "." in digits and field.high >= 1000 else ".")
    value = None
    with suppress(ValueError):
        value = field.read(field.from_screen(float(digits)))
    if value is None:
        kind = "a whole number" if field.whole else "a number"
        raise InputError(
            f"{field.label} cannot be {quote(text)}: it must be {kind} from {field.bounds_shown}."
        )
    return value


def number_field(scenario: Scenario, key: str) -> Number:
    """The declaration behind a key that holds a number."""
    field = scenario.field(key)
    if not isinstance(field, Number):
        raise InputError(f"{field.label} is not a number.")
    return field


def _input_id(action: str, key: str) -> dict[str, str]:
    return {"action": action, "key": key}


def _as_options(options: Mapping[Any, str]) -> list[dict[str, Any]]:
    return [{"label": label, "value": option} for option, label in options.items()]


def _input(scenario: Scenario, key: str, options: Mapping[Value, str] | None = None) -> Component:
    field: Field = scenario.field(key)
    value = scenario.value(key)
    if options is not None:
        return dropdown(key, dict(options), value)
    if isinstance(field, RatePath):
        return _paste_box(key, field)
    if isinstance(field, Choice):
        return dropdown(key, dict(field.options), value)
    if isinstance(field, Country):
        store = current_store()
        names = {code: store.country(code).name for code in store.countries()}
        # Dash clears a value that is not among the options, which would undo a link's country.
        names.setdefault(value, f"{places.named(value).name} (no data)")
        return dropdown(key, dict(sorted(names.items(), key=lambda item: item[1])), value)
    if not isinstance(field, Switch):
        box = dcc.Input(
            id=_input_id("type", key),
            value=field.digits(value) if isinstance(field, Number) else value,
            type="text",
            debounce=True,
            autoComplete="off",
        )
        return html.Div(box, className="box", **data(unit=getattr(field, "sign", "")))
    return action_button(
        "",
        {"action": "toggle", "key": key},
        id=f"switch:{key}",
        className="switch",
        role="switch",
        **aria(label=field.label),
    )


def _paste_box(key: str, field: Field) -> Component:
    """The text is sent on a press, so that what cannot be read stays there to be corrected."""
    example = "3.00\n3.50\n4.00"
    box = html.Textarea(id=f"text:{key}", rows=4, placeholder=example, **aria(label=field.label))
    action: dict[str, object] = {"action": "type", "key": key}
    buttons = [
        action_button("Use this path", action, **data(text=f"text:{key}")),
        action_button("Stop using it", action | {"value": ""}),
    ]
    return html.Div([box, html.Div(buttons, className="buttons")], className="paste")


def _slider(scenario: Scenario, key: str, field: Number) -> Component:
    """assets/drag/slider.mjs moves it. With Dash's own, a drag shows half as many frames."""
    low, high = _ends(field)
    position = _position(field, scenario.value(key))
    values = aria(label=field.label, valuemin=low, valuemax=high, valuenow=position)
    thumb = html.Div(role="slider", tabIndex=0, disable_n_clicks=True, **values)
    return html.Div(
        thumb,
        className="slider",
        id=_input_id("slide", key),
        disable_n_clicks=True,
        style={"--at": along(field, scenario.value(key))},
        **data(step=field.step),
    )


def last_step(field: Number) -> int:
    """How many steps a slider has from end to end."""
    low, high = _ends(field)
    return round((high - low) / field.step)


def position_of_step(field: Number, step: int) -> float:
    """The position so many steps from a slider's left end."""
    return round(_ends(field)[0] + step * field.step, 10)


def _position(field: Number, value: Value) -> float:
    """Where a value lies on its slider, to the nearest step. One beyond it shows at its end."""
    position = field.position(field.on_slider(value))
    return round(round(position / field.step) * field.step, 10)


def _ends(field: Number) -> list[float]:
    return sorted(_position(field, end) for end in (field.low, field.high))


def along(field: Number, value: float) -> float:
    """How far along its slider a value lies, from 0 to 1."""
    low, high = _ends(field)
    return round((_position(field, value) - low) / (high - low), 4)
