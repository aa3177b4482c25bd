"""The server's half of the workbench; assets/workbench.js is the browser's.

The browser holds one string, the link's query, and the server holds nothing. A request brings that
query and the user's latest actions; the reply brings the new query and what to show for it. These
are plain routes and not callbacks, whose bookkeeping in the browser would halve the repaints.
"""

import json
import logging
from dataclasses import asdict
from typing import Any

import flask
from dash.development.base_component import Component

from housedash.core.errors import HousedashError
from housedash.runner import links, warm_up
from housedash.web import actions, controls
from housedash.web.charts.theme import THEMES
from housedash.web.pages import PAGES
from housedash.web.view import View
from housedash.web.visitors import current_store

Message = dict[str, Any]
_FAILED = "housedash could not do that; the server's log has the cause. Your scenario is unchanged."
_PROBLEMS_SHOWN = 3


routes = flask.Blueprint("workbench", __name__)


@routes.post("/<any(live, later):lane>")
def respond(lane: str) -> flask.Response:
    """The browser sends nothing new until it has a reply, so even a bug must give one."""
    request = flask.request.get_json()
    try:
        return _as_json(respond_live(request) if lane == "live" else respond_later(request))
    except HousedashError as error:
        return _as_json({"message": str(error)})
    except Exception:
        logging.getLogger(__name__).exception("A request failed.")
        return _as_json({"message": _FAILED})


def _as_json(reply: Message) -> flask.Response:
    text = json.dumps(
        reply, default=Component.to_plotly_json, allow_nan=False, separators=(",", ":")
    )
    return flask.Response(text, mimetype="application/json")


def respond_live(request: Message) -> Message:
    """Apply the actions, and draw the quick panels that are in view and out of date."""
    if not warm_up.is_ready(PAGES[request["page"]].model, patience=0.7):
        return {"status": warm_up.COMPILING if warm_up.compile_notice().has_fired else "Starting."}

    view, faults = _view(request)
    problems = ["Part of this link was left out.", *faults[:_PROBLEMS_SHOWN]] if faults else []
    page, handouts = view.page, []
    for action in request["actions"]:
        try:
            if handout := actions.handout(view, action):
                handouts.append(asdict(handout))
            elif isinstance(edited := actions.edit(page, view.scenario, action), str):
                return {"redirect": edited}
            else:
                view = View(page, edited, view.theme, current_store(), view.is_draft)
        except HousedashError as error:
            problems.append(str(error))

    try:
        props, stamps = view.frame(), {panel.name: view.stamp(panel) for panel in page.panels}
    except HousedashError as error:
        props, stamps = view.blocked_frame(str(error)), {}
    due = [
        panel
        for panel in page.panels
        if stamps
        and stamps[panel.name] != request["drawn"].get(panel.name)
        # A page that is not driven by levers has its quick panels drawn at once, in view or not.
        and (panel.name in request["visible"] or not page.presets)
        and not page.model.experiments[panel.experiment].slow
    ]
    return {
        "query": links.to_query(view.scenario),
        "message": " ".join(problems),
        "handouts": handouts,
        "inputs": controls.input_values(page, view.scenario),
        "props": props,
        "stamps": stamps,
        "isDraft": view.is_draft and any(e.draft for e in page.model.experiments.values()),
        "panels": {panel.name: view.panel(panel) for panel in due},
    }


def respond_later(request: Message) -> Message:
    """Draw the panels that waited for the levers to come to rest."""
    view, _ = _view(request)
    return {"panels": {name: view.panel(view.page.panel(name)) for name in request["panels"]}}


def _view(request: Message) -> tuple[View, list[str]]:
    page = PAGES[request["page"]]
    scenario, faults = links.from_query(page.model, request["query"])
    return View(
        page, scenario, THEMES[request["theme"]], current_store(), request.get("dragging", False)
    ), faults
