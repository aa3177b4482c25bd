"""What every page owes a reader who has not read the papers."""

import json
import re

import pytest
from plotly.utils import PlotlyJSONEncoder

from housedash.models import MODELS
from housedash.web import glossary, introduction, layout, lessons
from housedash.web.pages import PAGES
from tests.requests import post, text_of


def skeleton(page, client):
    """The page's fixed text, without what is folded away under "More levers"."""

    def unfolded(node):
        return None if node.get("type") == "Details" else node

    with client.application.test_request_context():
        text = json.dumps(layout.model_page(page, []), cls=PlotlyJSONEncoder)
    return json.loads(text, object_hook=unfolded)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_says_which_question_it_answers_and_spells_out_ltv(name, client):
    page = PAGES[name]
    text = text_of(skeleton(page, client))
    assert page.question.endswith("?")
    assert page.question in text
    if "LTV" in text:
        said = text + json.dumps(post(client, "", page=name).get("props"))
        assert "loan-to-value" in said.lower()


def test_each_model_page_names_its_paper(client):
    texts = [text_of(skeleton(PAGES[name], client)) for name in MODELS]
    named = [re.search("The paper: (.*?) Explore", text)[1] for text in texts]
    assert named == [
        "Bolt and others (2019)",
        "Roschitsch and Twieling (2023)",
        "De Grauwe and Macchiarelli",
        "Ludwig and others (2019)",
        "Jacobson (2023)",
    ]


def test_each_question_of_the_introduction_leads_to_a_page():
    assert set(introduction.QUESTIONS) <= {*PAGES, lessons.NAME}


def test_no_two_terms_share_a_spelling():
    forms = [form.lower() for term in glossary.TERMS for form in (term.name, *term.spellings)]
    assert len(forms) == len(set(forms))
