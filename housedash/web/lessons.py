"""Lessons in the browser: their index, and the card that guides one on a live page."""

import json
import re
from typing import Any
from urllib.parse import urlencode

from dash import html
from dash.development.base_component import Component

from housedash.core.errors import HousedashError, InputError, quote, unknown
from housedash.core.result import Result
from housedash.lessons import files
from housedash.lessons.expressions import Lookup
from housedash.lessons.lesson import Lesson, Step
from housedash.runner import links
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcomes
from housedash.web.controls import aria, data
from housedash.web.pages import PAGES
from housedash.web.visitors import current_store, is_shared

NAME, TITLE = "lessons", "Lessons"
STAGES = {
    name: files.Stage(page.model, page.parts[1:]) for name, page in PAGES.items() if page.levers
}


def index() -> Component:
    """A card for each lesson, and the fault of any file that cannot be used."""
    cards: list[Component] = []
    faults = []
    for name, path in files.paths().items():
        try:
            cards.append(_summary(len(cards) + 1, name, files.read(path, STAGES)))
        except InputError as error:
            faults.append(html.P(str(error), className="warning"))
    folder = "the server's lessons folder" if is_shared() else html.Code(str(files.own_folder()))
    adding = ["To add your own, put a TOML file in ", folder, ". "]
    adding += [html.Code("housedash lessons --example"), " prints one to start from."]
    return html.Main(
        [
            html.H1("Predict what a lever will do, then watch the model answer."),
            html.P("The levers stay live in each lesson, so you can stop and try your own ideas."),
            html.P("To hand one to a class, download it as one file that works offline."),
            html.Div(cards, className="shelf"),
            *faults,
            html.Footer(adding),
        ],
        className="lessons",
        tabIndex=-1,
    )


def _summary(number: int, name: str, lesson: Lesson) -> Component:
    first = lesson.steps[0]
    facts = [
        PAGES[first.page].model.title,
        f"{len(lesson.steps)} steps",
        f"{lesson.minutes} minutes",
    ]
    address = f"{links.to_address(first.before, first.page)}#{urlencode({'lesson': name})}"
    card = html.A(
        [
            html.Span(f"Lesson {number}{', added here' * lesson.is_own}", className="kicker"),
            html.H2(lesson.title, id=f"lesson:{number}"),
            html.P(lesson.summary),
            html.Small(" \N{MIDDLE DOT} ".join(facts)),
            html.Span("Start the lesson \N{RIGHTWARDS ARROW}", className="start"),
        ],
        href=address,
        className="card",
    )
    named = aria(describedby=f"lesson:{number}") | data(export=name)
    return html.Div([card, html.Button("Download", **named)])


def respond(request: dict[str, Any]) -> dict[str, Any]:
    """One step: where to be, which scenario to show, and the card. `answer` is 0 until given."""
    known = files.paths()
    if (name := str(request["lesson"])) not in known:
        raise unknown("lesson", name, known)
    lesson = files.read(known[name], STAGES)
    number = _among("step", request["step"], 1, len(lesson.steps))
    step = lesson.steps[number - 1]
    answer = _among("answer", request["answer"], 0, len(step.options))
    is_pending = False
    if not answer:
        content = _question(number, step)
    else:
        try:
            explained = _explanation(step, str(request["asker"])[:40])
        except PendingError:
            is_pending, explained = True, [html.P("Computing the result\u2026", className="help")]
        if number == len(lesson.steps) and lesson.takeaway and not is_pending:
            explained.append(html.P(lesson.takeaway, className="takeaway"))
        content = [_feedback(step, answer), _moves(step), *explained, _again(number, answer)]
    return {
        "page": step.page,
        "query": links.to_query(step.scenario(is_before=not answer)),
        "lookAt": step.chart(not answer, PAGES[step.page].panels[0].name),
        "stage": "answer" if answer else "question",
        "isPending": is_pending,
        "card": [
            _heading(lesson, number),
            html.Div([html.H2(step.title, tabIndex=-1), *content], className="text", tabIndex=0),
            _onward(lesson, number, answer),
        ],
    }


def words(number: int, step: Step, lookup: Lookup) -> dict[str, list[Component]]:
    """For an exported lesson: a step's question, the reply to each option, and the explanation."""
    return {
        "question": _question(number, step),
        "feedback": [_feedback(step, rank + 1) for rank in range(len(step.options))],
        "explanation": [_moves(step), *_explained(step, lookup)],
    }


def _among(what: str, given: object, low: int, high: int) -> int:
    if str(given) not in map(str, range(low, high + 1)):
        raise InputError(f"This lesson has no {what} {quote(given)}: it has 1 to {high}.")
    return int(str(given))


def _button(label: str, goal: dict[str, int], **props: Any) -> Component:
    return html.Button(label, **data(lesson=json.dumps(goal)), **props)


def _paragraphs(text: str) -> list[Component]:
    return [html.P(part) for part in re.split(r"\n\s*\n", text.strip()) if part]


def _heading(lesson: Lesson, number: int) -> Component:
    where = html.Span(f"Step {number} of {len(lesson.steps)}: {lesson.title}", className="where")
    leave = _button(
        "\N{MULTIPLICATION SIGN}", {}, className="leave", **aria(label="Leave the lesson")
    )
    return html.Header([where, leave])


def _question(number: int, step: Step) -> list[Component]:
    options = [
        _button(option, {"step": number, "answer": rank}, className="option")
        for rank, option in enumerate(step.options, 1)
    ]
    return [*_paragraphs(step.setting), html.P(step.question, className="question"), *options]


def _feedback(step: Step, answer: int) -> Component:
    """The question again, and whether this answer to it was right."""
    right, is_right = step.options[step.answer - 1].rstrip("."), answer == step.answer
    text = f"As you predicted: {right}." if is_right else f"Not quite. The answer: {right}."
    reply = html.P(text, className="feedback", **data(right=is_right))
    return html.Div([html.P(step.question, className="help"), reply])


def _moves(step: Step) -> Component:
    """What the step set, since not every lever is in view."""
    moves = []
    for key in step.moved:
        field = step.after.field(key)
        old, new = (field.show(scenario.value(key)) for scenario in (step.before, step.after))
        unit = " quarters" * (field.unit == "quarters" and "quarter" not in field.label)
        moves.append(html.Li(f"{field.label}: {old} \N{RIGHTWARDS ARROW} {new}{unit}"))
    return html.Ul(moves, className="moves help")


def _explanation(step: Step, asker: str) -> list[Component]:
    """Raises `PendingError` until every result that it quotes is exact."""
    outcomes = {
        is_before: Outcomes(
            step.scenario(is_before),
            current_store(),
            asker,
            compares=False,
            is_draft=False,
            starts_jobs=True,
        )
        for is_before in (True, False)
    }

    def lookup(experiment: str, is_before: bool) -> Result:
        if (outcome := outcomes[is_before].of(experiment)).is_preview:
            raise PendingError
        return outcome.result

    try:
        return _explained(step, lookup)
    except PendingError:
        raise
    except HousedashError as error:
        return [html.P(f"This step cannot be explained. {error}", className="warning")]


def _explained(step: Step, lookup: Lookup) -> list[Component]:
    text, unmet = step.explanation(lookup), step.unmet(lookup)
    doubts = [f"The results do not bear this out: {claim} fails." for claim in unmet]
    return [*_paragraphs(text), *(html.P(doubt, className="warning") for doubt in doubts)]


def _again(number: int, answer: int) -> Component:
    reset = _button("Set them back", {"step": number, "answer": answer})
    return html.P(["You have moved the levers since. ", reset], className="strayed help")


def _onward(lesson: Lesson, number: int, answer: int) -> Component:
    back = {"step": number if answer else number - 1, "answer": 0}
    onward: Component = (
        _button("Next", {"step": number + 1, "answer": 0}, className="primary")
        if number < len(lesson.steps)
        else html.A("All lessons", href=NAME, className="button primary")
    )
    buttons = [_button("Back", back) if back["step"] else None, onward if answer else None]
    return html.Div(buttons, className="buttons")
