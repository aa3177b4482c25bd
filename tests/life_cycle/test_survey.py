"""The user's own households."""

import numpy as np
import pytest

import housedash
from housedash.core.errors import InputError
from housedash.core.tables import TableData
from housedash.models.life_cycle import MODEL
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.market import baseline_state
from housedash.models.life_cycle.survey import survey_of
from tests.life_cycle.surveys import as_csv, drawn_households

ECONOMY = Economy.of(MODEL.parameters.of({}))
HEADER = "age,net_income,net_financial_assets,house_value\n"


@pytest.fixture
def store(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))

    def store_text(text, encoding="utf-8"):
        (tmp_path / "mine.csv").write_text(text, encoding=encoding)
        return cli("data", "import", tmp_path / "mine.csv")

    return store_text


def survey(**columns):
    arrays = {name: np.array(values, dtype=float) for name, values in columns.items()}
    return survey_of(ECONOMY, TableData("mine", "", "", arrays))


def mean(mass, values):
    return np.sum(mass * values)


def test_a_stored_table_replaces_the_generated_households(store):
    assert store("Survey of 2024\n" + as_csv(drawn_households(20_000), ";"), "utf-16")[0] == 0
    assert housedash.run("life_cycle", "equilibrium").summary["price"] == 1
    result = housedash.run("life_cycle", "ownership", loan_to_value=0.8, horizon="impact")
    assert "your households (mine)" in result.verdict
    assert result.summary["price_change"] < 0 < result.summary["rent_change"]


def test_a_sample_of_the_models_households_gives_back_their_ages_and_holdings():
    """Their income states do not come back, since one income cannot tell z from e."""
    found, true = survey(**drawn_households(100_000)).masses[0], baseline_state(ECONOMY).mass
    for others in ((1, 2, 3, 4), (0, 1, 2)):
        np.testing.assert_allclose(
            found.sum(axis=others), true.sum(axis=others), atol=0.002, equal_nan=False
        )


def test_a_row_keeps_its_age_home_and_loan():
    mass, _ = survey(
        age=[40.7], net_income=[50], net_financial_assets=[-120], house_value=[200]
    ).masses
    homes, assets = ECONOMY.houses[:, None], ECONOMY.histogram_nodes
    assert mass[15].sum() == pytest.approx(1)
    assert (mean(mass, homes), mean(mass, assets)) == pytest.approx((4, -2.4))
    assert mean(mass, ECONOMY.income.level[..., None, None]) == pytest.approx(1, abs=0.01)


def test_weights_types_and_years():
    rows = {
        "age": [30, 50, 50, 90],
        "net_income": [1, 1, 1, 9],
        "net_financial_assets": [-1, 0, 2, 0],
        "house_value": [0, 3, 6, 0],
        "weight": [2, 1, 1, 1],
        "attentive": [1, 0, 0, 0],
        "year": [2000, 2000, 2010, 2010],
    }
    given, implied = survey(**rows, price_index=[50, 50, 100, 100]), survey(**rows)
    attentive, others = given.masses
    assert attentive[5, :, :, 0, 0].sum() == pytest.approx(1)
    assert mean(others, ECONOMY.houses[:, None]) == pytest.approx(3.75)
    np.testing.assert_allclose(implied.masses[1], others, atol=1e-12, equal_nan=False)
    for words in ("stands in", "50% are attentive", "weight 0: 1.", "50.0% have debt without"):
        assert words in " ".join(implied.warnings)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("30,100,0,0\n40,0,0,0\n", "net_income"),
        ("30,100,0,-5\n", "house_value"),
        ("19,100,0,0\n", "No household is aged 25 to 80"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(store, rows, words):
    code, _, message = store(HEADER + rows)
    assert code == 2
    assert words in message


def test_households_of_one_kind_are_told_that_a_market_is_empty(store):
    assert store(HEADER + "80,100,0,0\n")[0] == 0
    with pytest.raises(InputError, match="nearly all of these households would rent"):
        housedash.run("life_cycle", "equilibrium", loan_to_value=0.8)
