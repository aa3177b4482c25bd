"""The page, through the requests that the browser sends."""

import json
from urllib.parse import parse_qs

import plotly.graph_objects as go
import pytest

import housedash
from housedash.runner import warm_up
from housedash.studies.borrowers import BORROWERS
from housedash.web.app import create_app
from housedash.web.pages import PAGES
from tests.borrowers.samples import FOUR
from tests.borrowers.test_confidentiality import PANELS, ask
from tests.data.test_visitors import post as upload
from tests.requests import action

NUMBERS = [key for key, is_full in PAGES["borrowers"].controls() if is_full]


@pytest.fixture(scope="module")
def app():
    warm_up.in_background(BORROWERS).join()
    return create_app().server


@pytest.mark.parametrize("content", [None, FOUR], ids=["made up", "four loans"])
def test_every_lever_draws_at_both_ends(app, content, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    client = app.test_client()
    if content:
        upload(client, "table", content.encode(), table="loans")
    for key in NUMBERS:
        field = BORROWERS.parameters.number(key)
        for end in (field.low, field.high):
            slide = action("slide", key=key, value=end)
            reply = ask(client, slide, query="baseline.loan_to_income=4&debt_service_to_income=0.3")
            assert reply["message"] == ""
            assert reply["panels"].keys() == {"headline", *PANELS}
    for panel in reply["panels"].values():
        go.Figure(panel["figure"])
    help_text = reply["props"]["help:debt_service_to_income"]["children"]
    assert ("no columns interest_rate and term_years" in help_text) == bool(content)


@pytest.mark.parametrize(
    ("edit", "query"),
    [
        (action("slide", key="loan_to_value", value=1.2), ""),
        (action("slide", key="loan_to_value", value=1.19), "loan_to_value=1.19"),
        (action("type", key="loan_to_value", value="120"), "loan_to_value=1.2"),
        (action("type", key="loan_to_value", value=" Off"), ""),
        (action("type", key="loan_to_value", value=""), ""),
        (
            action("type", key="loan_to_value_mover", value="off"),
            "loan_to_value=0.9&loan_to_value_mover=off",
        ),
    ],
)
def test_a_limit_is_off_at_the_top_of_its_slider_or_by_name(app, edit, query):
    assert ask(app.test_client(), edit)["query"] == query


def test_the_fall_in_prices_can_be_outlooks_prices_at_risk(app):
    client = app.test_client()
    query = ask(client, action("choose", key="price_fall_from", value="SE"), query="")["query"]
    at_risk = housedash.run("outlook", "forecast", country="SE").summary["prices_at_risk"]
    assert float(parse_qs(query)["price_fall"][0]) == round(-at_risk, 3) > 0
    moved = ask(client, action("slide", key="price_fall", value=0.1), query=query)
    assert moved["query"] == "price_fall=0.1"
    pinned = ask(client, action("pin"), action("slide", key="price_fall", value=0.3), query=query)
    assert parse_qs(pinned["query"]) == {"price_fall": ["0.3"], "baseline.price_fall": ["0.3"]}


def test_made_up_loans_are_labelled_on_each_panel_and_export_and_offered_as_a_template(app):
    client = app.test_client()
    reply = ask(client, *(action("csv", panel=name) for name in PANELS))
    for part in (
        *reply["panels"].values(),
        *reply["handouts"],
        ask(client, lane="brief", kind="html"),
    ):
        assert "made-up loans" in json.dumps(part).lower()
    template = client.get("/_data/template/loans")
    assert "made-up-loans.csv" in template.headers["Content-Disposition"]
    assert template.text.startswith("loan,property_value,income,borrower,")
