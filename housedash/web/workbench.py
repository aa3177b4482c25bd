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

Message = dict[str, Any]
_FAILED = "housedash could not do that; the server's log has the cause. Your scenario is unchanged."
_PROBLEMS_SHOWN = 3


routes = flask.Blueprint("workbench", __name__)


@routes.post("/<any(live, later):lane>")
def respond(lane: str) -> flask.Response:
    """The browser sends nothing new until it has a reply, so even a bug must give one."""
    request = flask.request.get_json()
    try:
        reply = respond_live(request) if lane == "live" else respond_later(request)
    except HousedashError as error:
        reply = {"message": str(error)}
    except Exception:
        logging.getLogger(__name__).exception("A request failed.")
        reply = {"message": _FAILED}
    text = json.dumps(
        reply, default=Component.to_plotly_json, allow_nan=False, separators=(",", ":")
    )
    return flask.Response(text, mimetype="application/json")


def respond_live(request: Message) -> Message:
    """Apply the actions, and draw the quick panels that are in view and out of date."""
    if not warm_up.is_ready(patience=0.7):
        return {"status": warm_up.COMPILING if warm_up.compile_notice().has_fired else "Starting."}

    page = PAGES[request["model"]]
    scenario, faults = links.from_query(page.model, request["query"])
    problems = ["Part of this link was left out.", *faults[:_PROBLEMS_SHOWN]] if faults else []
    handouts = []
    for action in request["actions"]:
        try:
            if handout := actions.handout(page, scenario, action):
                handouts.append(asdict(handout))
            else:
                scenario = actions.edit(page, scenario, action)
        except HousedashError as error:
            problems.append(str(error))
        if scenario.model is not page.model:  # The user opened another model's file.
            return {"redirect": actions.link_to(scenario)}

    view = View(page, scenario, THEMES[request["theme"]])
    stamps = {panel.name: view.stamp(panel) for panel in page.panels}
    due = [
        panel
        for panel in page.panels
        if panel.name in request["visible"]
        and stamps[panel.name] != request["drawn"].get(panel.name)
        and not page.model.experiments[panel.experiment].slow
    ]
    return {
        "query": links.to_query(scenario),
        "message": " ".join(problems),
        "handouts": handouts,
        "inputs": controls.input_values(page, scenario),
        "props": view.frame(),
        "stamps": stamps,
        "panels": {panel.name: view.panel(panel) for panel in due},
    }


def respond_later(request: Message) -> Message:
    """Draw the panels that waited for the levers to come to rest."""
    page = PAGES[request["model"]]
    view = View(page, links.from_query(page.model, request["query"])[0], THEMES[request["theme"]])
    return {"panels": {name: view.panel(page.panel(name)) for name in request["panels"]}}
