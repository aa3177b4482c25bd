from dataclasses import replace

import pytest

from housedash.models.us_boom import MODEL, episode, krusell_smith
from housedash.runner.cache import ResultCache
from housedash.runner.scenario import Scenario


def test_a_rule_from_the_cache_gives_the_very_same_boom_without_a_search(tmp_path, monkeypatch):
    inputs = Scenario.of(MODEL, None, {"grid": "coarse"}).inputs("path")

    def in_a_new_process(keep):
        for module, name in ((krusell_smith, "FITS"), (episode, "PATHS"), (episode, "VALUES")):
            monkeypatch.setattr(getattr(module, name), "_values", {})
        return MODEL.experiments["path"].compute(replace(inputs, keep=keep)).to_dict()

    expected = MODEL.experiments["path"].compute(inputs).to_dict()
    assert in_a_new_process(ResultCache(tmp_path).get_or_compute) == expected
    monkeypatch.setattr(krusell_smith.Search, "run", lambda *_: pytest.fail("searched again"))
    assert in_a_new_process(ResultCache(tmp_path).get_or_compute) == expected
