"""What leaves the page stands by itself: images, tables and the brief."""

import base64
import csv
import io
import json
import re

import docx
import pytest
from PIL import Image

from housedash.runner.links import to_query
from housedash.runner.scenario import Scenario
from housedash.web.brief.pictures import SCALE
from housedash.web.pages import PAGES
from tests.requests import action, post, text_of, until
from tests.test_saved_and_brief import SMALL, brief, sheets_of

LATE_CAP = "preset=NL&loan_to_value=0.8&baseline=pinned&simulation.policy_quarter=4"
DUTCH_CAP = "country=NL&loan_to_value_change=-0.1&loan_to_value_phase_in=8"


def image(client, query, panel, **more):
    wanted = action("image", panel=panel, format="png")
    (handout,) = until(lambda: post(client, query, wanted, **more)["handouts"])
    return json.loads(handout["text"])


def words_on(figure):
    return " ".join(each["text"].replace("<br>", " ") for each in figure["layout"]["annotations"])


def blank_pictures(figures):
    for figure in figures:
        size = [SCALE * figure["layout"][side] for side in ("width", "height")]
        Image.new("RGB", size, "white").save(file := io.BytesIO(), "png")
        yield base64.b64encode(file.getvalue()).decode()


def word_brief(client, query, **more):
    figures = brief(client, query, "html", **more)["figures"]
    reply = post(client, query, lane="word", images=list(blank_pictures(figures)), **more)
    return docx.Document(io.BytesIO(base64.b64decode(reply["document"]))), figures


def dutch_link_from_the_monitor(client):
    def table():
        return post(client, "", lane="later", page="monitor", panels=["countries"])["panels"]

    links = re.findall(r'"href": "switching\?([^"]+)"', json.dumps(until(table)))
    return next(link for link in links if "Netherlands" in link)


def test_an_image_names_its_country_its_change_and_its_source(client):
    words = words_on(image(client, LATE_CAP, "simulation"))
    for expected in ("Netherlands", "LTV cap: from 90% to 80%", "Source: housedash", "Bolt"):
        assert expected in words
    assert "Click" not in words_on(image(client, LATE_CAP, "bifurcation"))


def test_each_label_of_an_image_is_joined_to_the_end_of_its_own_line(client):
    figure = image(client, LATE_CAP.removeprefix("preset=NL&"), "simulation")
    layout, (low, high) = figure["layout"], figure["layout"]["yaxis"]["range"]
    leaders = {
        s["y1"]: s["y0"] for s in layout["shapes"] if s["xref"] == "paper" != s["y0"] != s["y1"]
    }
    ends = {
        f" {trace['name']}": memoryview(base64.b64decode(trace["y"]["bdata"])).cast("f")[-1]
        for trace in figure["data"]
        if trace.get("name") and "fill" not in trace
    }
    labels = {each["text"]: each["y"] for each in layout["annotations"] if each["text"] in ends}
    assert labels.keys() == {" Baseline", " Acting early", " <b>Acting late</b>"}
    for text, level in labels.items():
        starts_at = leaders.get(level, level)
        assert low + starts_at * (high - low) == pytest.approx(ends[text], abs=1e-6)


def test_the_bifurcations_baseline_is_labelled(client):
    figure = image(client, "loan_to_value=0.75&baseline=pinned", "bifurcation")
    assert " Baseline" in figure["data"][-1]["text"]


def test_a_users_name_for_a_starting_point_is_no_markup_in_an_image(client):
    query = to_query(Scenario.of(PAGES["switching"].model, None, {"own.name": "<b>A</b> & B"}))
    assert "&lt;b&gt;A&lt;/b&gt; &amp; B" in words_on(image(client, query, "simulation"))


def test_a_table_with_units_has_the_numbers_of_the_plain_csv(client):
    plain, readable = (
        post(client, "", action("csv", panel="simulation", **more))["handouts"][0]["text"]
        for more in ({}, {"units": True})
    )
    (names, *rows), (headings, *same) = (
        list(csv.reader(io.StringIO(t))) for t in (plain, readable)
    )
    assert names[:3] == ["quarter", "p05", "p25"]
    assert rows == same
    assert "5th percentile" in headings[1]
    assert all("(" in heading and "_" not in heading for heading in headings[1:])


def test_the_workbook_has_readable_columns_and_no_map(client):
    reply = brief(client, "bifurcation.view=cloud&bifurcation.points=20", "xlsx")
    sheets = sheets_of(base64.b64decode(reply["workbook"]))
    assert max(map(len, sheets.values())) < 1000
    assert not any("_" in heading for heading in sheets["simulation paths"][0])
    assert [row[0] for row in sheets["brief"]].count("left out") == 2


def test_a_brief_from_the_monitor_names_its_own_country_and_opens_with_the_policy(client):
    query = f"{dutch_link_from_the_monitor(client)}&loan_to_value=0.8&{SMALL}"
    text = text_of(brief(client, query, "html")["body"])
    opening = text[: text.index("Boom peak")]
    assert "Netherlands" in opening
    assert re.search(r"Lowering the LTV cap from \d+% to 80% would", opening)
    assert "price moves most" not in opening
    assert "Sweden" not in text


def test_the_word_brief_has_real_headings_tables_and_pictures(client):
    document, figures = word_brief(client, f"loan_to_value=0.8&{SMALL}")
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    finding = next(at for at, (style, _) in enumerate(styled) if style == "Finding")
    assert styled[finding][1].startswith("Lowering the LTV cap from 90% to 80% would")
    assert "Title" in dict(styled[:finding])
    assert {("Heading 1", "Caveats"), ("Heading 1", "Citations")} <= set(styled[finding:])
    assert len(document.inline_shapes) == len(figures) > 3
    rows = [[cell.text for cell in row.cells] for t in document.tables for row in t.rows]
    assert ["LTV cap", "90%", "80%"] in rows


@pytest.mark.long
def test_outlooks_word_brief_opens_with_the_policy_and_its_effect(client):
    document, _ = word_brief(client, DUTCH_CAP, page="outlook")
    finding = next(each.text for each in document.paragraphs if each.style.name == "Finding")
    assert "LTV cap 10 points lower" in finding
    assert "1.9% lower" in finding


def test_a_users_text_stays_text_in_word(client):
    title, notes = "<w:br/> & {PAGE}", "=1+1\x00\n</w:t> Zürich 😀"
    document, _ = word_brief(client, SMALL, title=title, notes=notes)
    text = "\n".join(each.text for each in document.paragraphs)
    assert title in text
    assert notes.replace("\x00", "\N{REPLACEMENT CHARACTER}") in text


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda images: images[1:], "pictures of its charts"),
        (lambda images: [images[0][:200], *images[1:]], "chart 1 is not a whole PNG"),
        (lambda images: [*images[:-1], "A" * 3_000_000], "over the limit of 2 MB"),
        (lambda images: [None] * len(images), "chart 1 is not a whole PNG"),
    ],
)
def test_faulty_pictures_for_word_are_refused_by_name(client, spoil, words):
    images = list(blank_pictures(brief(client, SMALL, "html")["figures"]))
    assert words in post(client, SMALL, lane="word", images=spoil(images))["message"]
