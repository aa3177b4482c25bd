"""The policy's effect in the switching model, against an independent implementation's numbers."""

import json

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.policy import Policy
from housedash.data.store import Store
from housedash.models.switching import along_path
from housedash.models.switching.estimation import extended
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.market import fundamental_path
from housedash.runner.execute import all_countries

SHIPPED = extended.shipped_estimates()
CAP = {"loan_to_value_change": -0.1}
# In per cent, in quarters 1, 8 and 20 from 2023Q3, for NL and then the US.
EFFECTS = [
    (CAP, (-0.10, -0.99, -2.05), (-0.38, -7.81, -6.15)),
    (CAP | {"loan_to_value_phase_in": 8}, (-0.01, -0.56, -1.87), (-0.05, -3.70, -5.03)),
    (
        {"interest_rate_change": 0.02, "interest_rate_duration": 8},
        (-3.98, -2.85, -1.32),
        (-4.13, -6.98, -3.31),
    ),
    ({"interest_rate_change": 0.01}, (-14.0, -14.9, -15.4), (-20.1, -22.5, -22.5)),
    ({"supply_elasticity_change": 1}, (-0.08, -3.44, -14.6), (-0.06, -5.03, -13.7)),
]


def effect(estimates, **values):
    return 100 * along_path.ahead(estimates, Policy.of(values)).price


def in_every_country(quarter, **values):
    return np.array([effect(each, **values)[quarter - 1] for each in SHIPPED.values()])


def with_variant(estimates, rank):
    return extended.Estimates(**vars(estimates) | {"variants": estimates.variants[rank:]})


@pytest.fixture
def countries(stocked):
    return {data.code: data for data in all_countries(Store.default()) if data.code in SHIPPED}


@pytest.mark.parametrize(
    ("country", "point", "bic"),
    [("NL", (0.9684, 0.1779, 7.367, 0.3515), -947.2), ("US", (0.9289, 0.2196, 8.686, 0), -1249.4)],
)
def test_estimates_with_the_extension_on(country, point, bic):
    assert SHIPPED[country].variants[0][2:6] == approx(point, rel=1e-4, abs=1e-4)
    assert SHIPPED[country].bic == approx(bic, abs=0.05)


def test_the_extension_fits_better_in_15_countries_and_warns_where_it_is_much_worse():
    worse = {code: each.bic - each.papers_bic for code, each in SHIPPED.items()}
    assert sum(gap < 0 for gap in worse.values()) == 15
    assert sum(0 < round(gap) <= 3 for gap in worse.values()) == 5
    assert {c: gap for c, gap in worse.items() if gap > 10} == approx(
        {"CA": 27, "AU": 36, "NZ": 85}, abs=0.6
    )
    for country, warns in (("NZ", True), ("NL", False)):
        said = housedash.run("outlook", "forecast", country=country, **CAP).warnings
        assert any("85 points of BIC" in each for each in said) is warns


@pytest.mark.parametrize(("values", "dutch", "american"), EFFECTS)
def test_effects(values, dutch, american):
    for country, expected in (("NL", dutch), ("US", american)):
        table = housedash.run("outlook", "forecast", country=country, **values).tables["effect"]
        assert 100 * table["effect"][[0, 7, 19]] == approx(expected, abs=0.2, rel=0.05)
        assert (table["effect_low"] <= table["effect"]).all()
        assert (table["effect"] <= table["effect_high"]).all()
        assert table["effect_high"][-1] - table["effect_low"][-1] > 0.005


def test_effects_over_the_24_countries():
    spread = np.quantile(in_every_country(20, **CAP), (0, 0.5, 1))
    assert spread == approx((-8.1, -2.9, -0.5), abs=0.2)
    fading = in_every_country(8, interest_rate_change=0.01, interest_rate_fade=0.8)
    assert np.quantile(fading, (0, 0.5, 1)) == approx((-2.4, -0.8, -0.2), abs=0.2)
    discounts = [each.variants[0].discount for each in SHIPPED.values()]
    at_once = 100 * np.array([fundamental_path(a, np.array([-0.01]))[0] - 1 for a in discounts])
    assert (at_once.min(), at_once.max()) == approx((17, 62), abs=1)
    assert effect(SHIPPED["IT"], supply_elasticity_change=1)[-1] == approx(3.7, abs=0.2)


def test_the_refits_under_other_assumptions():
    for rank, median in ((1, -2.7), (2, -2.6)):
        effects = [effect(with_variant(each, rank), **CAP)[-1] for each in SHIPPED.values()]
        assert np.median(effects) == approx(median, abs=0.2)
    germany = along_path.ahead(SHIPPED["DE"], Policy.of({"interest_rate_change": -0.01}))
    assert (100 * germany.low[-1], 100 * germany.high[-1]) == approx((19, 53), abs=0.5)


def test_the_kernel_agrees_with_the_equations_in_plain_numpy():
    estimates, values = SHIPPED["SE"], {"loan_to_value_phase_in": 6, "interest_rate_duration": 5}
    values |= CAP | {"interest_rate_change": -0.01, "supply_elasticity_change": 0.5}
    policy = Policy.of(values | {"supply_elasticity_start": 3, "intensity_of_choice_multiple": 0.2})
    v, shocks = estimates.variants[0], along_path._shocks().transpose(1, 0, 2).reshape(20, -1)

    def gaps(policy):
        (x1, x2, x3), n1, h = estimates.deviations, v.reverter_share, estimates.excess_stock
        beta = np.exp(v.log_intensity) * policy.intensity_of_choice_multiple
        levers = map(policy.changes, ("loan_to_value", "interest_rate", "supply_elasticity"))
        for shock, cap, rate, supply in zip(shocks, *levers, strict=True):
            r, building = v.discount + rate / 4, 0.005 * (0.3 + supply)
            z = np.clip(beta * v.belief_gap * (x1 - r * x2) * x3, -50, 50)
            n1 = v.belief_inertia * n1 + (1 - v.belief_inertia) / (1 + np.exp(z))
            sidelined = np.clip(np.where(x1 > 0, (x1 - cap) / 1.25, -x1), 0, 1)
            belief = v.reversion_belief + v.belief_gap * (1 - n1) * (1 - sidelined)
            x = (belief * x1 - 0.5 * 0.995 * h) / (r + 0.5 * building) + v.shock_sd * shock
            x1, x2, x3, h = x, x1, x2, 0.995 * h + building * x
            yield x

    found = along_path.ahead(estimates, policy)
    assert found.gap_with == approx(np.mean([*gaps(policy)], axis=1), abs=1e-6)
    assert found.gap_without == approx(np.mean([*gaps(Policy.of({}))], axis=1), abs=1e-6)


@pytest.mark.parametrize("country", SHIPPED)
def test_no_policy_has_exactly_no_effect(country):
    result = housedash.run("outlook", "paths", country=country, loan_to_value_start=3)
    assert not np.nan_to_num(
        [result.tables["effects"][f"effect{end}"] for end in ("", "_low")]
    ).any()
    assert result.tables["fan"]["policy_p05"].tolist() == result.tables["fan"]["p05"].tolist()
    assert result.summary["effect_5_years"] == 0


def test_a_cap_has_no_effect_before_it_starts_but_an_announced_rate_has():
    later = effect(SHIPPED["NL"], loan_to_value_start=4, **CAP)
    assert (later[:4].tolist(), later[4] < 0) == ([0] * 4, True)
    rise = {"change": 0.02, "start": 4, "duration": 8}
    assert effect(SHIPPED["NL"], **{f"interest_rate_{k}": v for k, v in rise.items()})[0] < -3


def test_a_pasted_path_does_what_the_same_move_of_the_lever_does():
    pasted = effect(SHIPPED["US"], interest_rate_path=[1.5, *[3.5] * 8])
    moved = effect(SHIPPED["US"], interest_rate_change=0.02, interest_rate_duration=8)
    assert pasted.tolist() == moved.tolist()


def test_a_lasting_cut_may_leave_no_finite_price():
    with pytest.raises(housedash.InputError, match=r"400 bp lower for ever leaves no finite.*362"):
        housedash.run("outlook", "forecast", country="US", interest_rate_change=-0.04)
    unbounded = housedash.run("outlook", "forecast", country="DE", interest_rate_change=-0.03)
    assert unbounded.summary["effect_5_years_high"] is None
    assert "no upper limit" in unbounded.verdict
    assert any("for ever has a very large effect" in each for each in unbounded.warnings)


@pytest.mark.parametrize(
    ("country", "expected", "when"),
    [("NL", (-8.8, -3.0, -10.0), "2008Q1"), ("US", (-5.7, 1.0, -8.9), "2006Q2")],
)
def test_replay(stocked, country, expected, when):
    result = housedash.run("outlook", "replay", country=country, loan_to_value_change=-0.2)
    table = result.tables["replay"]
    by_date = dict(zip(table["date"], table["effect"], strict=True))
    found = [by_date["2007Q1"], by_date["2012Q1"], result.summary["largest_effect"]]
    assert 100 * np.array(found) == approx(expected, abs=0.3)
    assert result.summary["largest_effect_in"] == when
    assert table["policy_price"] == approx(table["real_price"] * (1 + table["effect"]))


def test_a_replay_with_no_policy_is_exactly_history(countries):
    for code, data in countries.items():
        table = housedash.run("outlook", "replay", country=code, since="").tables["replay"]
        assert table["gap_with"].tolist() == static_sample(data).deviation[3:].tolist()
        assert table["policy_price"].tolist() == table["real_price"].tolist()
        assert not np.any([table["effect_low"], table["effect_high"]])


@pytest.mark.parametrize("since", ["1970Q3", "2030Q1"])
def test_a_replay_outside_the_sample_says_when_it_can_start(stocked, since):
    with pytest.raises(housedash.InputError, match=f"from 1970Q4 to 2023Q3, not in {since}"):
        housedash.run("outlook", "replay", since=since)


def test_the_shipped_estimates_are_what_the_data_give(countries):
    ((path, text),) = extended.files_to_ship(list(countries.values())).items()
    # The intensity of choice is barely identified, so its last digits depend on the processor.
    fresh = json.loads(text, parse_float=lambda text: approx(float(text), rel=1e-3, abs=1e-5))
    assert fresh == json.loads(path.read_bytes())
    assert (len(SHIPPED), path.stat().st_size < 40_000) == (24, True)
