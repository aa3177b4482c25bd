"""A lesson as one HTML file that needs no server and no network.

`frames` draws each step's chart along its slider, `contents` adds the words, and `document` packs
them with the scripts. In the file, assets/export/lesson.mjs plays them.
"""

import hashlib
from typing import Any

import flask

from housedash.core.errors import HousedashError, unknown
from housedash.core.result import Result
from housedash.lessons import files
from housedash.lessons.lesson import Lesson
from housedash.runner.jobs import PendingError, Progress, shared_jobs
from housedash.web.lesson_export import contents, document
from housedash.web.lessons import STAGES

routes = flask.Blueprint("lesson_export", __name__)


def to_html(lesson: Lesson, progress: Progress | None = None) -> str:
    """The whole file. This computes whatever the cache lacks, and waits for it."""
    return document.around(lesson.title, contents.to_text(lesson, progress))


@routes.post("/export")
def respond() -> flask.Response | tuple[dict[str, Any], int]:
    """The file of a listed lesson; or, while a job is making it, the share that is done."""
    request = flask.request.get_json()
    if not (isinstance(request, dict) and isinstance(name := request.get("lesson"), str)):
        flask.abort(400, "A request is a JSON object with the name of a lesson.")
    try:
        if name not in (known := files.paths()):
            raise unknown("lesson", name, known)
        lesson = files.read(known[name], STAGES)

        def work(progress: Progress | None, _interim: object) -> Result:
            text = contents.to_text(lesson, progress)
            return Result(verdict="", summary={"text": text}, tables={}, units={"text": ""})

        key = hashlib.sha256(contents.identity(lesson)).hexdigest()
        made = shared_jobs().request(key, work, "lesson export")
    except PendingError as pending:
        return {"done": pending.progress, "message": str(pending) * pending.is_refused}, 202
    except HousedashError as error:
        flask.abort(400, str(error))
    page = document.around(lesson.title, str(made.summary["text"]))
    disposition = {"Content-Disposition": "attachment"}
    return flask.Response(page, mimetype="text/html", headers=disposition)
