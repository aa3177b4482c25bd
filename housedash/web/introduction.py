"""The introduction on the home page. assets/introduction.mjs remembers that it was dismissed."""

from dash import html
from dash.development.base_component import Component

from housedash.web.controls import aria

_WHAT_THIS_IS = (
    "housedash shows what mortgage limits, interest rates and building do to house prices in five "
    "research models. Drag a lever, or start from a question:"
)
QUESTIONS = {
    "lessons": "How do booms and busts arise?",
    "outlook": "What would a policy do to my country?",
    "borrowers": "Which buyers would a limit stop?",
    "monitor": "Which markets are at risk now?",
    "compare": "Where do the models agree?",
}


def introduction() -> Component:
    """One sentence on what housedash is, and a link to the page that answers each question."""
    links = [html.Li(html.A(question, href=page)) for page, question in QUESTIONS.items()]
    close = html.Button(
        "\N{MULTIPLICATION SIGN}", id="introduced", **aria(label="Close the introduction")
    )
    return html.Section(
        [html.P(_WHAT_THIS_IS), html.Ul(links), close],
        className="introduction",
        **aria(label="Introduction"),
    )
