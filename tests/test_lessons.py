"""Every step of every lesson is run and its words checked; so is the reading of the files."""

import json
from functools import cache

import numpy as np
import pytest

from housedash.core.errors import InputError
from housedash.core.result import Result
from housedash.lessons import expressions, files
from housedash.runner.execute import execute
from housedash.web.lessons import STAGES
from housedash.web.pages import PAGES
from tests.requests import post, text_of

NAMED = {name: files.read(path, STAGES) for name, path in files.paths().items()}
LESSONS = list(NAMED.values())
STEPS = {
    f"{name}-{n}": step for name, each in NAMED.items() for n, step in enumerate(each.steps, 1)
}
OWN = """\
title = "Café <b>rates</b>"
page = "switching"

[[step]]
title = "Dearer"
question = "What happens to the boom?"
options = ["Smaller", "Larger"]
answer = 1
set = { interest_rate = "5%", irf.start = "rest" }
explain = "It is {stability.boom_peak - before.stability.boom_peak:+.1%} away."
expect = ["stability.boom_peak < before.stability.boom_peak"]
"""


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    files.own_folder().mkdir()
    return files.own_folder() / "9 mine.toml"


def lookup_in(summary):
    table = {"column": np.array([1.0, np.nan, 3.0])}
    units = dict.fromkeys([*summary, "column"], "")
    return lambda *_: Result(verdict="", summary=summary, tables={"table": table}, units=units)


def test_there_are_eight_of_five_to_ten_minutes():
    assert len(LESSONS) == 8
    assert all(5 <= lesson.minutes <= 10 and lesson.takeaway for lesson in LESSONS)


@pytest.mark.parametrize(
    "step",
    [
        pytest.param(step, id=name, marks=[pytest.mark.long] * name.startswith("credit-or-beliefs"))
        for name, step in STEPS.items()
    ],
)
def test_what_a_step_says_will_happen_does(step):
    lookup = cache(lambda name, is_before: execute(step.scenario(is_before), name, {}))
    assert step.expect
    assert step.unmet(lookup) == []
    assert step.after.changes != step.before.changes
    assert expressions.placeholders(step.explain)
    assert "{" not in step.explanation(lookup)


def test_a_teachers_lesson_is_listed_checked_and_served(own, cli, client):
    own.write_text(OWN, encoding="utf-8")
    assert "Café <b>rates</b>" in cli("lessons")[1].splitlines()[8]
    code, out, _ = cli("lessons", "mine")
    assert (code, "It is \N{MINUS SIGN}3.4% away." in out) == (0, True)
    asked, told = (
        post(client, "", lane="lesson", lesson="mine", step=1, answer=answer, asker="a")
        for answer in (0, 2)
    )
    assert (asked["query"], "3.4%" in json.dumps(asked)) == ("", False)
    assert told["query"] == "interest_rate=0.05&irf.start=rest&baseline=pinned"
    assert "Not quite. The answer: Smaller. Mortgage rate: 3% \u2192 5%" in text_of(told["card"])


def test_a_step_that_is_wrong_says_so(own, cli, client):
    own.write_text(OWN.replace("boom_peak <", "boom_peak >"), encoding="utf-8")
    code, out, _ = cli("lessons", own)
    assert (code, "FAILS" in out) == (1, True)
    reply = post(client, "", lane="lesson", lesson="mine", step=1, answer=1, asker="a")
    assert "do not bear this out" in text_of(reply["card"])


def test_a_teachers_files_are_in_the_order_of_their_numbers_and_none_hides_another(own):
    for name in ("10-last", "3-intro", "2-intro", "prevention"):
        own.with_name(f"{name}.toml").write_text(OWN, encoding="utf-8")
    assert list(files.paths())[8:] == ["intro", "3-intro", "last"]
    assert files.paths()["prevention"].parent == own.parent


def test_the_example_is_a_lesson(own, cli):
    own.write_text(cli("lessons", "--example")[1], encoding="utf-8")
    assert files.read(own, STAGES).steps == LESSONS[0].steps


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_as_editors_save_them(own, encoding, newline):
    own.write_text(OWN, encoding="utf-8")
    clean = files.read(own, STAGES)
    own.write_text(OWN, encoding=encoding, newline=newline)
    assert files.read(own, STAGES) == clean


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"Dearer"', "\u201cDearer\u201d", "line 5, column 9). Use straight quotes"),
        ("question", "qestion", "In step 1: Unknown entry 'qestion'. Did you mean question?"),
        ("answer = 1", "answer = 3", "it must be from 1 to 2"),
        ("answer = 1", "answer = true", "a whole number"),
        ('"5%"', "5", "interest_rate cannot be 5"),
        ('"switching"', '"monitor"', "Unknown page"),
        ("{stability", "{stable", "Unknown experiment 'stable'"),
        ("+.1%}", "+.1%", "brace in the text has no partner"),
        ("+.1%", ">9999999", "must read like"),
        ("page =", "format = 2\npage =", "needs a newer housedash"),
        ("answer = 1", "answer = 0x" + "f" * 4000, "more than 64 bits"),
        ("[[step]]", "#" * 100_000, "limit of 100 kB"),
    ],
    ids=lambda text: text[:12],
)
def test_a_fault_is_named_and_spoils_no_other_lesson(own, cli, old, new, words):
    own.write_text(OWN.replace(old, new), encoding="utf-8")
    code, out, _ = cli("lessons")
    assert (code, words in out, LESSONS[0].title in out) == (0, True, True)


@pytest.mark.parametrize(
    "expression",
    [
        "__import__('os')",
        "9 ** 9 ** 9",
        "a.b.c.d",
        "(1).real",
        "[a.x for a in a.x]",
        "a.x(1)",
        "x",
        r"'\ud800'",
        "",
    ],
)
def test_expressions_can_only_read_results(expression):
    with pytest.raises(InputError):
        expressions.evaluate(expression, lookup_in({"x": 1}))


def test_arithmetic_and_values_that_do_not_exist():
    lookup = lookup_in({"x": 0.25, "gone": None, "word": "calm"})
    text = "{a.word}: {1 - 2 * a.x:.0%}, {-max(a.table.column):+.1f}, {a.table.column[-1] / 2}"
    assert expressions.fill(text, lookup) == "calm: 50%, \N{MINUS SIGN}3.0, 1.5"
    assert expressions.evaluate("0 < a.x < 0.2", lookup) is False
    assert (
        expressions.evaluate("a.gone < 1", lookup)
        is expressions.evaluate("a.gone != 1", lookup)
        is False
    )
    assert (
        expressions.fill("{2000 + 7}, {-a.x / 99:.0%}, {-a.x / 99:+.0%}", lookup) == "2007, 0%, +0%"
    )
    for faulty in ("{a.gone}", "{a.table.column}", "{a.table.column[3]}", "{a.word * 99}"):
        with pytest.raises(InputError):
            expressions.fill(faulty, lookup)


def test_a_long_number_is_written_and_a_column_without_values_has_no_largest():
    lookup = lookup_in({})
    assert expressions.fill("{" + "9" * 30 + "}", lookup) == "1e+30"
    with pytest.raises(InputError, match="has no value"):
        expressions.fill("{max(a.table.column * 0 / 0)}", lookup)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ({"lesson": "../secrets"}, "Unknown lesson"),
        ({"step": 9}, "no step 9"),
        ({"answer": "x"}, "no answer 'x'"),
    ],
)
def test_a_bad_link_to_a_lesson_gives_a_message(client, place, words):
    request = {"lesson": "prevention", "step": 1, "answer": 0, "asker": "a"} | place
    assert words in post(client, "", lane="lesson", **request)["message"]


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
def test_a_step_explains_its_own_chart_before_it_quotes_anything_else(step):
    panel = PAGES[step.page].panel(step.look_at)
    quoted = set().union(*map(expressions.experiments_in, expressions.placeholders(step.explain)))
    # These experiments compute the same numbers as the chart's own.
    alike = {"phase": "stability", "bifurcation": "stability", "boom": "path", "paths": "forecast"}
    assert {name for name, _ in quoted} <= {panel.experiment, alike.get(panel.experiment)}


def test_an_exported_lesson_keeps_a_teachers_text_out_of_its_markup(own, cli, tmp_path):
    own.write_text(OWN.replace("Dearer", "</script><img src=x>"), encoding="utf-8")
    saved = tmp_path / "mine.html"
    assert cli("lessons", "mine", "--export", saved)[0] == 0
    page = saved.read_text(encoding="utf-8")
    assert "<title>Café &lt;b&gt;rates&lt;/b&gt;</title>" in page
    assert "<img src=x>" not in page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--export", "a.html"], "needs one lesson"),
        (["one-rate", "--export", "one-rate.toml"], "must end in .html"),
        (["one-rate", "--export", "no/such/folder.html"], "folder does not exist"),
    ],
)
def test_an_export_that_cannot_work_is_refused_before_the_work(cli, arguments, words):
    code, out, error = cli("lessons", *arguments)
    assert (code != 0, out, words in error) == (True, "", True)
