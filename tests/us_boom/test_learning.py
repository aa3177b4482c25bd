"""The three-belief interpolation, the preview of a drag, and the convergence of beliefs."""

from dataclasses import replace

import numpy as np
import pytest

import housedash
from housedash.models.us_boom import MODEL, three_beliefs
from housedash.models.us_boom.episode import PATHS, Episode
from housedash.models.us_boom.experiments import boom, boom_preview
from housedash.runner.scenario import Scenario


def inputs_at(**values):
    return Scenario.of(MODEL, None, values).inputs("boom")


def prices(episode):
    found = np.array([date.price for date in episode.dates()])
    return found / found[0]


def test_the_boom_draws_three_beliefs_by_default_and_the_headline_names_the_gap():
    result = housedash.run("us_boom", "boom", grid="coarse")
    summary, cases = result.summary, result.tables["cases"]
    assert summary["peak_three_beliefs"] == cases["price"][cases["case"] == "three_beliefs"].max()
    assert summary["peak_three_beliefs"] > summary["peak_price"] + 0.1
    assert f"shortcut gives {summary['peak_three_beliefs'] - 1:.0%}, and probably" in result.verdict
    assert result.tables["grids"]["grid"].tolist() == ["coarse"]
    for without in ({"three_beliefs": False}, {"learning_gain": 0}):
        result = housedash.run("us_boom", "boom", grid="coarse", **without)
        assert "three_beliefs" not in result.tables["cases"]["case"]
        assert "shortcut" not in result.verdict


@pytest.mark.long
def test_closer_beliefs_and_prices_bring_the_interpolation_back_to_the_exact_boom(monkeypatch):
    exact = Episode.of(inputs_at(grid="coarse").parameters)
    wide = prices(replace(exact, three_beliefs=True)).max()
    monkeypatch.setattr(PATHS, "_values", {})
    monkeypatch.setattr(three_beliefs, "ERRORS", (0.0, 0.025, 0.05))
    monkeypatch.setattr(three_beliefs, "NODES", tuple(np.linspace(0.48, 0.72, 13).tolist()))
    close, truth = prices(replace(exact, three_beliefs=True)).max(), prices(exact).max()
    assert abs(close - truth) < 0.015 < 0.1 < wide - truth


def test_a_boom_that_leaves_the_three_beliefs_prices_keeps_its_exact_line(monkeypatch):
    monkeypatch.setattr(PATHS, "_values", dict(PATHS._values))
    inputs = inputs_at(grid="coarse")
    PATHS._values.pop(replace(Episode.of(inputs.parameters), three_beliefs=True), None)
    monkeypatch.setattr(three_beliefs, "NODES", tuple(np.linspace(0.3, 0.5, 5).tolist()))
    result = boom.compute(inputs)
    assert np.isfinite(result.tables["path"]["price"]).all()
    assert result.summary["peak_three_beliefs"] is None
    assert "that line stops early" in result.warnings[-1]


@pytest.mark.long
def test_a_drag_of_the_learning_rate_stays_within_a_point_of_the_exact_path():
    stored = boom_preview.prepare(inputs_at())
    for gain in np.linspace(0, 0.75, 76):
        assert boom_preview.read(inputs_at(learning_gain=gain), stored), gain
    for gain in (0.3557, 0.56, 0.7):
        inputs = inputs_at(learning_gain=gain)
        previewed = boom_preview.read(inputs, stored).tables["path"]["price"]
        assert previewed == pytest.approx(prices(Episode.of(inputs.parameters)), abs=0.01)


@pytest.mark.long
def test_no_preview_is_shown_where_the_spline_cannot_follow_the_boom():
    stored = boom_preview.prepare(inputs_at(grid="coarse"))
    kinked = {**stored.tables["0.625"], "price": 1.2 * stored.tables["0.625"]["price"]}
    rough = replace(stored, tables={**stored.tables, "0.625": kinked})
    assert boom_preview.read(inputs_at(grid="coarse", learning_gain=0.56), rough) is None
    assert boom_preview.read(inputs_at(grid="coarse", learning_gain=0.5), rough)


@pytest.mark.long
def test_beliefs_swing_around_the_right_forecast_and_close_in_on_it():
    result = housedash.run("us_boom", "convergence")
    beliefs, summary = result.tables["beliefs"], result.summary
    gaps = beliefs["forecast"] - summary["right_forecast"]
    assert beliefs["price"][:6] == pytest.approx(
        housedash.run("us_boom", "path").tables["path"]["price"][:6]
    )
    assert gaps.min() < -0.002 < 0.002 < gaps.max()
    assert 0 < summary["last_gap"] < 0.75 * summary["largest_gap"]
