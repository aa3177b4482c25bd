"""The brief: a page as one document to send on, and a workbook with its numbers."""

import base64
from importlib.resources import files
from typing import Any

from housedash.core.errors import HousedashError
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcome
from housedash.web.brief import document, numbers
from housedash.web.brief.contents import Contents, Preface
from housedash.web.view import View

__all__ = ["Preface", "prepare"]


def prepare(view: View, kind: str, preface: Preface) -> dict[str, Any]:
    """What the browser needs to save the file of this kind, "html" or "xlsx".

    Until every result is exact, it gives only the share of them that are.
    """
    names = view.experiments
    found: dict[str, Outcome] = {}
    failures, waiting = [], 0
    for name in names:
        try:
            every = [view.outcomes.of(name)]
            if name in view.overlaid_experiments:
                every += [outcomes.of(name) for _, outcomes in view.saved]
            found[name] = every[0]
            waiting += any(outcome.is_preview for outcome in every)
        except PendingError:
            waiting += 1
        except HousedashError as error:
            failures.append(f"Left out: {name.replace('_', ' ')}. {error}")
    if waiting:
        return {"done": 1 - waiting / len(names)}
    contents = Contents(view, preface, found, failures)
    if kind == "xlsx":
        return {"workbook": base64.b64encode(numbers.to_workbook(contents)).decode()}
    body, figures = document.compose(contents)
    style = (files(__name__) / "brief.css").read_text(encoding="utf-8")
    return {"title": preface.title, "style": style, "body": body, "figures": figures}
