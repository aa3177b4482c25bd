"""The skeleton of a model's page. Its empty elements are for `view` to fill."""

import re
from collections.abc import Iterable, Sequence

from dash import html
from dash.development.base_component import Component

from housedash.core.model import Model
from housedash.runner.scenario import Scenario, key_of
from housedash.web import controls, glossary
from housedash.web.controls import NO_PRESET, action_button, aria, data
from housedash.web.declarations import HEADLINE, SIDE_BY_SIDE, Page, Panel

TABS = ("explore", "evidence", "equations")


def model_page(
    page: Page, related: Iterable[Page], introduction: Component | None = None
) -> Component:
    """Levers on the left; the verdict, tiles and tabs on the right."""
    scenario = Scenario.of(page.model)
    cards = [_card(scenario, panel) for panel in page.panels]
    tabs = [
        html.Button(
            name.capitalize(),
            id=f"tab-{name}",
            role="tab",
            **aria(selected=str(name == TABS[0]).lower()),
        )
        for name in TABS
    ]
    links = [
        html.A(
            f"\N{LEFTWARDS ARROW} {other.title}"
            if other.name == page.parent
            else f"{other.title} \N{RIGHTWARDS ARROW}",
            href=other.name,
        )
        for other in related
    ]
    summary = [
        html.Div(id="tiles"),
        _the_paper(page.model),
        html.Div(tabs, className="tabs", role="tablist"),
    ]
    overlay = [_card(scenario, panel) for panel in page.overlays]
    overlay.append(_frame(SIDE_BY_SIDE, "wide", [], [], "table"))
    headline = [
        html.H1(id="verdict", **aria(live="polite")),
        html.Div(summary, className="summary", hidden=not page.tiles),
    ]
    content = [
        introduction,
        html.Div(headline, id=f"card:{HEADLINE}", **data(panel=HEADLINE)),
        html.Div(
            [
                html.Div(overlay, id="overlay", className="further", **data(empty=True)),
                html.Div(
                    cards[: page.first_screen],
                    className="first-screen",
                    hidden=not page.first_screen,
                ),
                html.Div(cards[page.first_screen :], className="further"),
            ],
            id="explore",
            role="tabpanel",
        ),
        html.Div(id="reference", role="tabpanel", hidden=True, tabIndex=0),
        html.Footer([html.P(f"After {line}") for line in page.model.citation.splitlines()]),
    ]
    return html.Div(
        [_sidebar(page, scenario, links), html.Main(content, tabIndex=-1)],
        className="workbench",
        **data(page=page.name, glossary=glossary.to_json()),
    )


def _the_paper(model: Model) -> Component | None:
    """Names what the page's sentences call "the paper", unless it rests on none or on several."""
    if len(model.citation.splitlines()) != 1:
        return None
    short = re.sub(r",.*?(?= \(\d|$)", " and others", model.citation.partition(". ")[0], count=1)
    return html.P(f"The paper: {short}", className="the-paper", title=model.citation)


def _sidebar(page: Page, scenario: Scenario, links: Sequence[Component]) -> Component:
    question = html.P(page.question, className="page-question") if page.question else None
    if page.sidebar and not page.levers:
        related = html.Div(html.Div(links, className="related"), className="bench")
        return html.Aside([question, page.sidebar(), related], **aria(label="Your data"))
    more = [
        html.Section([html.H2(heading), *(controls.full(scenario, name) for name in names)])
        for heading, names in page.more.items()
    ]
    lists = page.lists(scenario)
    main = [
        controls.full(
            scenario, key, key in page.edges, plays=True, lists=lists, beneath=page.beneath.get(key)
        )
        for key in page.levers
    ]
    levers = [
        html.P(page.subtitle, className="help subtitle") if page.subtitle else None,
        *main[: page.sidebar_after],
        page.sidebar() if page.sidebar else None,
        _preset_chooser(page.model, *page.presets) if page.presets else None,
        *main[page.sidebar_after :],
        *(
            html.P([html.B(f"No {lever} here: "), why], className="help absent")
            for lever, why in page.absent.items()
        ),
        html.Details([html.Summary("More levers"), *more], className="more") if more else None,
    ]
    buttons = [
        action_button(
            "Reset", {"action": "reset"}, title="Back to the preset, with nothing pinned"
        ),
        action_button("Link", {"action": "link"}, title="A link to this baseline and scenario"),
        action_button("Save", {"action": "save"}, title="Save the scenario as a file"),
        html.Button("Open", id="open", title="Open a scenario file"),
    ]
    bench = [
        html.Div(links, className="related"),
        html.Div(id="changes"),
        html.Div(id="pin"),
        html.Div(buttons, className="buttons"),
    ]
    return html.Aside(
        [
            html.Div(id="lesson"),
            question,
            html.Div(levers, className="levers"),
            html.Div(bench, className="bench"),
        ],
        **aria(label="Levers"),
    )


def _preset_chooser(model: Model, label: str, default_label: str) -> Component:
    presets = {name: preset.label for name, preset in model.presets.items()}
    chooser = controls.dropdown("preset", {NO_PRESET: default_label} | presets, NO_PRESET)
    return html.Div([html.P(id="own"), chooser], className="preset", **data(label=label))


def _card(scenario: Scenario, panel: Panel) -> Component:
    name = panel.name
    tools = [controls.inline(scenario, key_of(panel.experiment, field)) for field in panel.inline]
    tools += [
        action_button(button.label, {"action": "press", "panel": name, "button": index})
        for index, button in enumerate(panel.buttons)
    ]
    options = [controls.full(scenario, key_of(panel.experiment, field)) for field in panel.options]
    images = [
        action_button(kind.upper(), {"action": "image", "panel": name, "format": kind})
        for kind in ("png", "svg")
    ]
    exports = [
        *(images if panel.is_chart else []),
        action_button("CSV", {"action": "csv", "panel": name}),
        action_button("Table with units", {"action": "csv", "panel": name, "units": True}),
        action_button("Python", {"action": "python", "panel": name}),
    ]
    menus = [
        _menu(label, items) for label, items in (("Options", options), ("Export", exports)) if items
    ]
    return _frame(name, panel.shape, menus, tools, "chart" if panel.is_chart else "table")


def _frame(
    name: str, shape: str, menus: list[Component], tools: list[Component], kind: str
) -> Component:
    named = aria(labelledby=f"title:{name}", describedby=f"note:{name}")
    chart = named | {"role": "img"} | aria(label="A chart")  # Until it has its title.
    table = named | {"role": "group", "tabIndex": 0}  # So that the keyboard can scroll it.
    return html.Section(
        [
            html.Header([html.H2(id=f"title:{name}"), *menus]),
            html.Div(tools, className="tools") if tools else None,
            html.Div(
                id=f"body:{name}", className=f"body {kind}", **(chart if kind == "chart" else table)
            ),
            html.P(id=f"note:{name}", className="note"),
        ],
        id=f"card:{name}",
        className=f"card {shape}",
        **data(panel=name),
    )


def _menu(label: str, items: list[Component]) -> Component:
    return html.Details([html.Summary(label), html.Div(items)], className=f"menu {label.lower()}")
