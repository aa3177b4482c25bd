"""The brief: a page as one document to send on, and a workbook with its numbers."""

import base64
from importlib.resources import files
from typing import Any

from housedash.core.errors import HousedashError
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import Scenario
from housedash.web.brief import document, numbers, pictures
from housedash.web.brief.contents import Contents, Preface, parts_of
from housedash.web.brief.pictures import MAX_WORD_REQUEST_BYTES
from housedash.web.declarations import Page
from housedash.web.view import View

__all__ = ["MAX_WORD_REQUEST_BYTES", "Preface", "prepare", "with_a_baseline"]


def with_a_baseline(page: Page, scenario: Scenario) -> Scenario:
    """A brief states what a policy does, so its starting point is pinned if nothing else is."""
    if scenario.pinned or not (page.presets and scenario.moved()):
        return scenario
    pinned = scenario.with_baseline({})
    return pinned.edited(page.completes(pinned, scenario.changes_in()))


def prepare(view: View, kind: str, preface: Preface, images: object = None) -> dict[str, Any]:
    """What the browser needs to save the file of this kind: "html", "docx" or "xlsx".

    Until every result is exact, it gives only the share of them that are. A Word file needs
    `images`: the figures of the reply for "html", as PNG files in base 64.
    """
    names = dict.fromkeys(n for part in parts_of(view) for n in view.page.experiments_of(part))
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
    if kind == "docx":
        from housedash.web.brief import word  # noqa: PLC0415 - slow to import, and seldom needed

        file = word.to_docx(contents, body, pictures.checked(images, figures))
        return {"document": base64.b64encode(file).decode()}
    style = (files(__name__) / "brief.css").read_text(encoding="utf-8")
    return {"title": contents.title, "style": style, "body": body, "figures": figures}
