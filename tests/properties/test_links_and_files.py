"""Links and scenario files of every model and study: round trips, and garbage."""

import json
from contextlib import suppress
from urllib.parse import urlencode

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from housedash import InputError
from housedash.runner import links, saved, scenario_files
from housedash.runner.scenario import BASELINE, Scenario
from tests.properties.strategies import SUBJECTS, fields_of, scenarios, values_of

pytestmark = pytest.mark.parametrize("model", SUBJECTS.values(), ids=SUBJECTS)
few = settings(max_examples=15, suppress_health_check=[HealthCheck.too_slow])

ODD_TEXT = st.sampled_from(["", "nan", "-inf", "1e999", "5%", "1,5", "true", "\0"]) | st.text()
ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | ODD_TEXT,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(ODD_TEXT, inner, max_size=2),
    max_leaves=3,
)


def check_round_trips(scenario):
    assert links.from_query(scenario.model, links.to_query(scenario)) == (scenario, [])
    assert scenario_files.from_bytes(scenario_files.to_text(scenario).encode(), "a") == scenario
    entry = saved.Saved("Mine", "page", scenario)
    content = json.dumps({"format": 1, "scenarios": [entry.to_entry()]}, allow_nan=False)
    assert saved.from_bytes(content.encode(), "a") == [entry]


def test_a_scenario_comes_back_whole(model):
    few(given(scenarios(model, *model.experiments))(check_round_trips))()


def test_a_link_with_every_fraction_moved_and_pinned_is_within_the_limit(model):
    values = {"own.name": "x" * 120}
    for key, field in fields_of(model, "", BASELINE, *model.experiments).items():
        if hasattr(field, "bounds") and not field.whole:
            tried = values | {key: field.low + (field.high - field.low) / 7}
            with suppress(InputError):  # A rule across fields.
                scenario, values = Scenario.of(model, None, tried), tried
    assert len(values) > 4
    check_round_trips(scenario)


def test_any_link_gives_a_scenario_and_names_what_it_leaves_out(model):
    fields = fields_of(model, "", BASELINE, *model.experiments)
    keys = st.sampled_from(list(fields))
    sound = keys.flatmap(lambda key: st.tuples(st.just(key), values_of(fields[key])))
    odd = st.tuples(keys | st.sampled_from(["preset", "own.name", "own."]) | ODD_TEXT, ODD_TEXT)

    @few
    @given(st.lists(sound | odd, max_size=6, unique_by=lambda pair: pair[0]), st.text(max_size=20))
    def check(pairs, text):
        scenario, problems = links.from_query(model, urlencode(pairs))
        lost = [k for k, raw in pairs if k in fields and fields[k].read(raw) != scenario.value(k)]
        assert len(problems) >= len(lost)
        check_round_trips(scenario)
        check_round_trips(links.from_query(model, text)[0])

    check()


def test_a_file_with_any_entry_replaced_opens_or_is_refused_by_name(model):
    experiment = list(model.experiments)[-1]
    text = json.dumps(scenario_files.to_document(Scenario.of(model, pinned=True), experiment))

    @few
    @given(st.data(), ANY_JSON)
    def check(data, garbage):
        holder = document = json.loads(text)
        key = data.draw(st.sampled_from(list(holder)))
        while isinstance(holder[key], dict) and holder[key] and data.draw(st.booleans()):
            holder = holder[key]
            key = data.draw(st.sampled_from(list(holder)))
        holder[key] = garbage
        try:
            scenario = scenario_files.from_bytes(json.dumps(document).encode(), "mine.json")
        except InputError as error:
            assert str(error).startswith("Cannot open 'mine.json'. ")  # noqa: PT017
        else:
            check_round_trips(scenario)

    check()
