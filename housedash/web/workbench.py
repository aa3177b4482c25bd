"""The server's half of the workbench; assets/workbench.js is the browser's.

The browser holds one string, the link's query, and the server holds nothing. A request brings that
query and the user's latest actions; the reply brings the new query and what to show for it. These
are plain routes and not callbacks, whose bookkeeping in the browser would halve the repaints.
"""

import base64
import json
import logging
from dataclasses import asdict
from typing import Any

import flask

from housedash.core.errors import HousedashError
from housedash.runner import links, saved, warm_up
from housedash.runner.jobs import PendingError, shared_jobs
from housedash.runner.outcomes import Outcomes
from housedash.runner.reels import TURNS
from housedash.runner.scenario import Scenario
from housedash.web import actions, brief, controls, frames, lessons
from housedash.web.charts.theme import THEMES
from housedash.web.declarations import HEADLINE
from housedash.web.pages import PAGES
from housedash.web.view import View, to_json
from housedash.web.visitors import current_store

Message = dict[str, Any]
_FAILED = "housedash could not do that; the server's log has the cause. Your scenario is unchanged."
_PROBLEMS_SHOWN = 3
MAX_ITEMS = 100  # Actions or panels in one request.

# What each kind of request must bring, beside what they all do.
_COMMON = {"page": str, "query": str, "theme": str}
_NEEDS: dict[str, dict[str, type]] = {
    "live": {"actions": list, "visible": list, "drawn": dict},
    "later": {"panels": list},
    "cancel": {"asker": str},
    "brief": {"kind": str},
    "word": {"images": list},
    "import_saved": {"name": str, "content": str},
    "lesson": {"lesson": str, "step": object, "answer": object, "asker": object},
    "frames": {"key": str, "steps": list, "visible": list},
}

routes = flask.Blueprint("workbench", __name__)


@routes.post("/<any(live, later, cancel, brief, word, import_saved, lesson):lane>")
def respond(lane: str) -> flask.Response:
    """The browser sends nothing new until it has a reply, so even a bug must give one."""
    if lane == "word":
        flask.request.max_content_length = brief.MAX_WORD_REQUEST_BYTES
    request = _checked(flask.request.get_data(), _COMMON | _NEEDS[lane])
    try:
        with TURNS.urgent():
            return _as_json(_LANES[lane](request))
    except HousedashError as error:
        return _as_json({"message": str(error)})
    except Exception:
        logging.getLogger(__name__).exception("A request failed.")
        return _as_json({"message": _FAILED})


@routes.post("/frames")
def respond_frames() -> flask.Response:
    """Stream a batch of frames along one slider, as a line of JSON each."""
    request = _checked(flask.request.get_data(), _COMMON | _NEEDS["frames"])
    page = PAGES[request["page"]]
    try:
        reel = frames.Reel(
            page,
            links.from_query(page.model, request["query"])[0],
            request["key"],
            theme=THEMES[request["theme"]],
            saved=_overlaid(request)[0],
            visible=request["visible"],
        )
        steps = reel.checked(request["steps"])
    except HousedashError as error:
        flask.abort(400, str(error))
    is_ready = warm_up.is_ready(page.model, patience=0.1)
    lines = reel.batch(steps if is_ready else [], is_urgent=bool(request.get("dragging")))
    return flask.Response(
        flask.stream_with_context(lines),
        mimetype="application/x-ndjson",
        headers={"X-Accel-Buffering": "no"},  # Or nginx would hold frames back.
    )


def _checked(body: bytes, needs: dict[str, type]) -> Message:
    """The request, or a refusal of one that our page would not send."""
    if not flask.request.is_json:
        flask.abort(415, "Requests must be JSON.")
    try:
        request: Message = json.loads(body)
        faults = [name for name, kind in needs.items() if not isinstance(request[name], kind)]
    except (ValueError, KeyError, TypeError, RecursionError):
        flask.abort(400, f"A request is a JSON object with {', '.join(needs)}. Reload the page.")
    if faults or request["page"] not in PAGES or request["theme"] not in THEMES:
        flask.abort(
            400, f"This request's {(faults or ['page or theme'])[0]} is unknown. Reload the page."
        )
    if any(isinstance(items, list) and len(items) > MAX_ITEMS for items in request.values()):
        flask.abort(400, f"A request may hold {MAX_ITEMS} actions or panels.")
    return request


def _as_json(reply: Message) -> flask.Response:
    return flask.Response(to_json(reply), mimetype="application/json")


def respond_live(request: Message) -> Message:
    """Apply the actions, and draw the quick panels that are in view and out of date."""
    if not warm_up.is_ready(PAGES[request["page"]].model, patience=0.7):
        return {"status": warm_up.COMPILING if warm_up.compile_notice().has_fired else "Starting."}

    page = PAGES[request["page"]]
    scenario, faults = links.from_query(page.model, request["query"])
    problems = ["Part of this link was left out.", *faults[:_PROBLEMS_SHOWN]] if faults else []
    overlaid, unusable = _overlaid(request)
    problems += unusable
    view, handouts = _view(request, scenario, overlaid), []
    for action in request["actions"]:
        try:
            if handout := actions.handout(view, action):
                handouts.append(asdict(handout))
            elif isinstance(edited := actions.edit(page, view.scenario, action), str):
                return {"redirect": edited}
            else:
                view = _view(request, edited, overlaid)
        except HousedashError as error:
            problems.append(str(error))

    experiments = {
        part: [page.model.experiments[name] for name in page.experiments_of(part)]
        for part in view.parts
    }
    stamps = {part: view.stamp(part) for part in view.parts}
    due = [
        part
        for part in view.parts
        if stamps[part] != request["drawn"].get(part)
        and not request.get("isFramed")  # The browser has frames to show.
        # A page that is not driven by levers has its quick panels drawn at once, in view or not.
        and (part in (HEADLINE, *request["visible"]) or not page.presets)
        and not any(experiment.slow for experiment in experiments[part])
    ]
    return {
        "query": links.to_query(view.scenario),
        "message": " ".join(problems),
        "handouts": handouts,
        "inputs": controls.input_values(page, view.scenario),
        "lists": controls.list_options(page, view.scenario),
        "props": view.bench(),
        "stamps": stamps,
        "heavy": [part for part, used in experiments.items() if any(e.heavy for e in used)],
        "isDraft": request.get("dragging")
        and any(e.draft for e in page.model.experiments.values()),
        "panels": _drawn(view, due)[0],
    }


def respond_later(request: Message) -> Message:
    """Draw the parts that waited for the levers to come to rest, or report on their jobs."""
    scenario, _ = links.from_query(PAGES[request["page"]].model, request["query"])
    view = _view(request, scenario, _overlaid(request)[0], starts_jobs=True)
    panels, pending = _drawn(view, [part for part in view.parts if part in request["panels"]])
    refusals = (str(waiting) for waiting in pending.values() if waiting.is_refused)
    return {
        "panels": panels,
        "progress": {part: waiting.progress for part, waiting in pending.items()}
        | {
            part: drawn["progress"]
            for part, drawn in panels.items()
            if drawn["progress"] is not None
        },
        "busy": next(
            refusals, warm_up.COMPILING if pending and warm_up.compile_notice().is_busy else ""
        ),
    }


def _respond_cancel(request: Message) -> Message:
    """Withdraw the page and its lesson from their jobs. Those that others wait for go on."""
    for asker in (request["asker"], f"{request['asker']} lesson"):
        shared_jobs().keep_only(asker[:40], ())
    return {}


def _respond_brief(request: Message) -> Message:
    """The brief or its workbook; or, while any of its results is missing, how many are there."""
    scenario, _ = links.from_query(PAGES[request["page"]].model, request["query"])
    scenario = brief.with_a_baseline(PAGES[request["page"]], scenario)
    view = _view(request | {"theme": "light"}, scenario, _overlaid(request)[0], starts_jobs=True)
    return brief.prepare(view, request["kind"], brief.Preface.of(request), request.get("images"))


def _respond_import(request: Message) -> Message:
    """The scenarios in a file that the user imports."""
    found = saved.from_bytes(base64.b64decode(request["content"]), str(request["name"]))
    return {"entries": [each.to_entry() for each in found]}


_LANES = {
    "live": respond_live,
    "later": respond_later,
    "cancel": _respond_cancel,
    "brief": _respond_brief,
    "word": lambda request: _respond_brief(request | {"kind": "docx"}),
    "import_saved": _respond_import,
    "lesson": lessons.respond,
}


def _overlaid(request: Message) -> tuple[list[saved.Saved], list[str]]:
    return saved.overlaid(request.get("overlaid", []), PAGES[request["page"]].model)


def _view(
    request: Message, scenario: Scenario, overlaid: list[saved.Saved], starts_jobs: bool = False
) -> View:
    page = PAGES[request["page"]]
    outcomes = Outcomes(
        scenario,
        current_store(),
        str(request.get("asker"))[:40],
        compares=bool(scenario.pinned and page.presets),
        is_draft=bool(request.get("dragging")),
        starts_jobs=starts_jobs,
    )
    return View(page, scenario, THEMES[request["theme"]], outcomes, overlaid)


def _drawn(view: View, parts: list[str]) -> tuple[Message, dict[str, PendingError]]:
    drawn, pending = {}, {}
    for part in parts:
        try:
            drawn[part] = view.draw(part)
        except PendingError as waiting:
            pending[part] = waiting
    view.outcomes.settle(view.experiments, is_idle=not pending, levers=view.page.levers)
    return drawn, pending
