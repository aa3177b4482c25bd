"""The pages of outside models: their own, once checked, or else a plain one."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component

from housedash.core.errors import InputError, quote
from housedash.core.model import Model
from housedash.plugins import Plugin
from housedash.plugins.guard import blaming
from housedash.runner.scenario import Scenario
from housedash.web.charts import plain
from housedash.web.declarations import Drawing, Page, Panel, Scene

MAIN_LEVERS, CHARTS, TABLES = 6, 6, 3  # The last two count for each experiment.


def pages_of(plugin: Plugin) -> list[Page]:
    """The page that bears the model's name, and then the others, to which that one links."""
    model = plugin.model
    for page in plugin.pages:
        _check(page, plugin.given)
    declared = {page.name: _guarded(page, model) for page in plugin.pages}
    main = declared.pop(model.name, None) or plain_page(model)
    others = (replace(page, parent=model.name) for page in declared.values())
    pages = [replace(main, parent=None), *others]
    return [p if model.claims or p.evidence else replace(p, evidence=_no_claims) for p in pages]


def plain_page(model: Model) -> Page:
    """A slider for each parameter, and each experiment's charts, summary and other tables.

    Nothing is run to build it. It has a fixed number of cards, and those with nothing to show hide.
    """
    names, headline = tuple(model.parameters.declared()), next(iter(model.experiments))
    overlays = [
        replace(panel, name=f"overlay_{panel.name}", options=(), shows_warnings=False)
        for panel in _panels(model, headline, is_headline=True)[: CHARTS + 1]
    ]
    return Page(
        name=model.name,
        title=model.title,
        model=model,
        presets=("Starting point", "The model's defaults"),
        levers=names[:MAIN_LEVERS],
        more={"Further parameters": names[MAIN_LEVERS:]} if names[MAIN_LEVERS:] else {},
        headline=headline,
        tiles=(),
        first_screen=0,
        panels=tuple(
            panel
            for name in model.experiments
            for panel in _panels(model, name, is_headline=name == headline)
        ),
        overlays=tuple(overlays),
    )


def _panels(model: Model, name: str, *, is_headline: bool) -> list[Panel]:
    experiment, panel = model.experiments[name], partial(Panel, experiment=name, tables=())
    return [
        *(
            panel(name=f"{name}_chart_{i + 1}", draw=partial(plain.nth_chart, i, CHARTS))
            for i in range(CHARTS)
        ),
        panel(
            name=f"{name}_summary",
            draw=partial(plain.summary, experiment.description, not is_headline),
            is_chart=False,
            shows_warnings=True,
            options=tuple(experiment.settings.declared()),
        ),
        *(
            panel(name=f"{name}_table_{i + 1}", draw=partial(plain.nth_table, i), is_chart=False)
            for i in range(TABLES)
        ),
    ]


def _no_claims() -> list[Component]:
    return [html.P("This model declares no claims, so housedash has not checked its results.")]


def _guarded(page: Page, model: Model) -> Page:
    """The page on the guarded model. A fault in a drawing then costs only that card."""

    def draw(given: Callable[[Scene], Drawing | None], scene: Scene) -> Drawing | None:
        with blaming(model):
            return given(scene)

    panels, overlays = (
        tuple(replace(panel, draw=partial(draw, panel.draw)) for panel in group)
        for group in (page.panels, page.overlays)
    )
    return replace(page, model=model, panels=panels, overlays=overlays)


def _check(page: object, model: Model) -> None:
    if not isinstance(page, Page):
        raise InputError(f"A page is built with housedash.authoring.Page, unlike {quote(page)}.")
    try:
        if not re.fullmatch(r"[a-z][a-z0-9_-]*", page.name):
            raise InputError("Its name goes into links, so use lower-case letters and digits.")
        if page.model is not model:
            raise InputError("Its `model` must be the model that is being registered.")
        if not page.panels:
            raise InputError("It needs at least one Panel.")
        for part in (*page.parts, *page.overlay_parts):
            for name in page.experiments_of(part):
                model.experiment(name)
        scenario = Scenario.of(model)
        for key, _ in page.controls():
            scenario.field(key)
    except InputError as error:
        raise InputError(f"The page {quote(page.name)} cannot be used. {error}") from None
