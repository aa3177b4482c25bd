"""The local projections: reference numbers, a second route, and the user's own panel."""

import io
import json
import runpy

import numpy as np
import pandas as pd
import pytest
from linearmodels import PanelOLS

from housedash.core.errors import InputError
from housedash.data.store import Store
from housedash.models.currency_union import MODEL
from housedash.models.currency_union.projections import stored
from housedash.models.currency_union.projections.estimates import is_significant, regression_on
from housedash.models.currency_union.projections.panel import PANEL, Panel
from housedash.models.currency_union.projections.settings import Settings
from housedash.runner.execute import execute
from housedash.runner.scenario import Scenario
from tests.data.panels import INTERACTION, RESPONSE, as_csv, made_up_panel

SOURCES = [word for word in stored.COMMAND.partition("--out")[0].split() if word.endswith(".csv")]


@pytest.fixture(autouse=True)
def _empty_store(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))


@pytest.fixture
def bring(cli, tmp_path):
    def import_rows(rows):
        (tmp_path / "mine.csv").write_bytes(as_csv(rows))
        return cli("data", "import", tmp_path / "mine.csv")

    return import_rows


@pytest.fixture
def real_panel(cli, real_data, tmp_path):
    path = tmp_path / "panel.csv"
    assert cli("data", "panel", *(real_data / name for name in SOURCES), "--out", path)[0] == 0
    return path


def run(**settings):
    return execute(Scenario.of(MODEL), "local_projections", settings)


def test_the_stored_estimates_are_what_their_command_makes(real_panel, tmp_path, monkeypatch):
    shipped = json.loads(stored.FILE.read_text(encoding="utf-8"))
    assert stored.FILE.stat().st_size < 40_000
    monkeypatch.setattr(stored, "FILE", tmp_path / "again.json")
    monkeypatch.setattr("sys.argv", ["projections", str(real_panel)])
    runpy.run_module(stored.COMMAND.split()[-2], run_name="__main__")
    again = json.loads(stored.FILE.read_text(encoding="utf-8"))
    assert again.keys() == shipped.keys()
    for key, held in shipped.items():
        assert again[key]["facts"] == pytest.approx(held["facts"], abs=1.1e-5)  # Five decimals.
        for table in ("paths", "checks"):
            for name, column in held[table].items():
                assert again[key][table][name] == pytest.approx(column, abs=1.1e-5)


def test_importing_the_real_panel_gives_the_stored_estimates(cli, real_panel):
    before = run()
    cli("data", "import", real_panel)
    after = run()
    assert (before.summary["is_stored"], after.summary["is_stored"]) == (True, False)
    assert after.verdict == before.verdict
    paths = after.tables["projections"]
    assert paths["response"] == pytest.approx(before.tables["projections"]["response"], abs=1e-5)
    assert (paths["observations"] == 9 * (74 - paths["horizon"])).all()


@pytest.mark.parametrize(
    ("outcome", "peak", "coefficients", "ratio", "beta_to", "gamma_at"),
    [
        ("real_price", 3, (0.346, 0.128, 0.102, 0.153), 0.30, 3, []),
        ("second_real_price", 4, (0.525, 0.252, 0.176, 0.164), 0.33, 4, []),
        ("price_to_rent", 3, (0.544, 0.191, 0.283, 0.151), 0.52, 3, range(4, 13)),
    ],
)
def test_reference_numbers(outcome, peak, coefficients, ratio, beta_to, gamma_at):
    result = run(outcome=outcome)
    paths = result.tables["projections"]
    names = ("response", "response_error", "interaction", "interaction_error")
    assert result.summary["peak_horizon"] == peak
    assert [paths[name][peak] for name in names] == pytest.approx(coefficients, abs=1e-3)
    assert result.summary["ratio"] == pytest.approx(ratio, abs=5e-3)
    assert np.flatnonzero(is_significant(paths, "response")).tolist() == list(range(beta_to + 1))
    assert np.flatnonzero(is_significant(paths, "interaction")).tolist() == list(gamma_at)


def test_reference_numbers_of_the_fragility():
    result, plain = run(), run(sign_restriction=False)
    checks = result.tables["fragility"]
    ratios = dict(zip(checks["change"], checks["ratio"], strict=True))
    assert ratios["permit_days_2006"] == pytest.approx(-0.19, abs=5e-3)
    assert ratios["permit_days_mean"] == pytest.approx(0.08, abs=5e-3)
    assert not is_significant(plain.tables["projections"], "response").any()
    assert "no significant rise" in plain.verdict
    deviations = result.summary["shock_sd"], plain.summary["shock_sd"]
    assert deviations == pytest.approx((6.26, 7.37), abs=5e-3)
    assert result.summary["interaction_sd"] == pytest.approx(47.3, abs=0.05)
    late = run(outcome="price_to_rent").tables["projections"]
    assert late["response"].argmax() == 17
    assert late["ratio"][17] == pytest.approx(-0.20, abs=5e-3)


def test_reference_range_without_one_country_at_each_samples_highest_response(cli, real_panel):
    cli("data", "import", real_panel)
    panel, ratios = Panel.of(Store.default().table(PANEL.name).columns), []
    for country in panel.countries:
        regression = regression_on(panel, Settings(), "shock", "permit_days", without=country)
        peak = max(map(regression.at, range(21)), key=lambda found: found.response)
        ratios.append(peak.interaction / peak.response)
    assert (min(ratios), max(ratios)) == pytest.approx((0.07, 1.39), abs=5e-3)


def by_linearmodels(rows, horizon, lags, without=""):
    frame = pd.read_csv(io.BytesIO(as_csv(rows)))
    frame["t"] = pd.PeriodIndex(frame.pop("quarter"), freq="Q").asi8
    frame["e"] = -frame.shock / frame.groupby("t").shock.first().std()
    days = frame.groupby("country").permit_days.first()
    frame["ez"] = frame.e * (frame.permit_days - days.mean()) / days.std()
    frame = frame[frame.country != without].copy()
    levels = ["real_price", "real_gdp", "hicp"]
    frame[levels] = 100 * np.log(frame[levels])
    frame = frame.assign(trend=frame.t).set_index(["country", "t"])
    by_country = frame.groupby("country")
    lagged = by_country[[*levels, "eonia", "e", "ez"]]
    past = [lagged.shift(lag).add_suffix(f"_{lag}") for lag in range(1, lags + 1)]
    ahead = by_country.real_price.shift(-horizon)
    used = pd.concat([ahead, frame[["e", "ez", "trend"]], *past], axis=1).dropna()
    fit = PanelOLS(used.pop("real_price"), used, entity_effects=True).fit(
        cov_type="kernel", bandwidth=horizon + 1, debiased=False, auto_df=False, count_effects=False
    )
    return [fit.params.e, fit.std_errors.e, fit.params.ez, fit.std_errors.ez]


@pytest.mark.parametrize("has_gap", [False, True])
def test_linearmodels_agrees(bring, has_gap):
    rows = made_up_panel()
    if has_gap:
        rows[90][2] = ""
    bring(rows)
    result = run(lags=3)
    names = ("response", "response_error", "interaction", "interaction_error")
    paths, checks = result.tables["projections"], result.tables["fragility"]
    for horizon in (0, 5, 20):
        ours = [paths[name][horizon] for name in names]
        assert ours == pytest.approx(by_linearmodels(rows, horizon, 3), abs=1e-9)
    ours = [checks[name][checks["change"] == "ES"].item() for name in names]
    theirs = by_linearmodels(rows, result.summary["peak_horizon"], 3, without="ES")
    assert ours == pytest.approx(theirs, abs=1e-9)


def test_known_responses_are_found_and_a_new_panel_is_not_served_from_the_cache(bring):
    header, *rows = made_up_panel()
    bring([header, *rows])
    paths = run().tables["projections"]
    assert abs(paths["response"][0] - RESPONSE) < 3 * paths["response_error"][0] < 0.06
    assert abs(paths["interaction"][0] - INTERACTION) < 3 * paths["interaction_error"][0] < 0.06
    assert run(interaction="Ownership").summary["interaction_variable"] == "ownership"
    bring([[*header[:-2], "ownership", "permit_days"], *rows])
    assert run().tables["projections"]["interaction"][0] != paths["interaction"][0]


@pytest.mark.parametrize("setting", [{"lags": 4}, {"horizon": 21}, {"interaction": "ownership"}])
def test_a_setting_beyond_the_stored_estimates_asks_for_a_panel(setting):
    with pytest.raises(InputError, match=r"stored estimates cover only .* import a panel"):
        run(**setting)


@pytest.mark.parametrize(
    ("quarters", "setting", "message"),
    [
        (30, {}, "At a horizon of 2 quarters .* too few"),
        (60, {"outcome": "price_to_rent"}, "no values of price_to_rent"),
        (60, {"sign_restriction": False}, "no values of shock_unrestricted"),
        (60, {"interaction": "owners"}, "Did you mean ownership"),
    ],
)
def test_what_a_panel_cannot_answer_is_said(bring, quarters, setting, message):
    bring(made_up_panel(quarters))
    with pytest.raises(InputError, match=message):
        run(**setting)


def test_faulty_panels(bring):
    header, *rows = made_up_panel()
    assert "2 to 100 countries" in bring([header, *rows[:60]])[2]
    bring([header, *([*row[:5], "2", *row[6:]] for row in rows)])
    with pytest.raises(InputError, match="collinear"):
        run()
    rows[70][-1] = "1"
    bring([header, *rows])
    with pytest.raises(InputError, match="ownership changes over time in DE"):
        run(interaction="ownership")


def test_the_panel_command_says_what_it_lacks(cli, real_data, tmp_path):
    files, out = [real_data / name for name in SOURCES], tmp_path / "panel.csv"
    assert "No file holds permit days" in cli("data", "panel", *files[:-1], "--out", out)[2]
    assert (
        "no real_price for Mars" in cli("data", "panel", *files, "--out", out, "--country=Mars")[2]
    )
    assert not out.exists()
