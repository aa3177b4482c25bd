"""The paper's claims. Its survey is not public, so they meet model-generated households."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.errors import InputError
from housedash.core.model import CountryData, Inputs
from housedash.core.result import Result
from housedash.core.words import number, percent
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import history
from housedash.models.life_cycle.experiments.calibrate import TABLE_4
from housedash.models.life_cycle.market import Market, SteadyState, baseline_state
from housedash.models.life_cycle.moments import table_4
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.models.life_cycle.series import PAPERS_COUNTRY, series_for

_DEFAULTS = LifeCycleParameters.of({})
_ECONOMY = Economy.of(_DEFAULTS)
_NO_DATA = Finding(
    Verdict.NOT_CHECKED,
    "This needs Dutch real prices and rents for 2002 to 2016: get them on the Monitor page.",
)

_Dutch = Callable[[str], Result]  # The paper's years, under a concept of equilibrium.


def _fits_table_4() -> Finding:
    found = table_4(baseline_state(_ECONOMY))
    closer = [abs(found[x] - m.data) <= abs(m.paper - m.data) + 1e-9 for x, m in TABLE_4.items()]
    evidence = (
        f"Recalibrated, it is as close to the data as the paper on {sum(closer)} of 10 moments. "
        f"Ownership is {percent(found['ownership'], 1)}, and mean financial assets are "
        f"{number(found['financial_assets'], 2)} incomes against {number(-0.454, 2)} in the data."
    )
    return Finding(Verdict.of(closer), evidence, (found["ownership"], found["financial_assets"]))


def _table_3_fits() -> Finding:
    economy = replace(
        _ECONOMY, discount_factor=1.015, bequest_weight=1582.326, bequest_shift=43.063
    )
    assets = table_4(SteadyState.at(economy, 1.0, economy.rent_ratio))["financial_assets"]
    evidence = (
        f"Over whole lives they give financial assets of {number(assets, 1)} incomes. The paper "
        "fits one year's choices of survey households."
    )
    return Finding(Verdict.of([assets < 0]), evidence, (assets,))


def _rent_to_price() -> Finding:
    ratio = _ECONOMY.rent_ratio
    evidence = (
        f"{ratio:.3f}, with landlords' cost calibrated to the other moments, which barely pin it "
        "down. The data have 0.07."
    )
    return Finding(Verdict.of([abs(ratio - 0.12) < 0.01]), evidence, (ratio,))


def _expectations_move_prices() -> Finding:
    market = Market.of(_DEFAULTS, _DEFAULTS)
    up, down = (market.equilibrium((growth, 0.0)).prices.price - 1 for growth in (0.04, -0.04))
    evidence = (
        f"If half expect a rise of 4%, prices move by {percent(up, 1, signed=True)}; if they "
        f"expect a fall of 4%, by {percent(down, 1, signed=True)}."
    )
    return Finding(Verdict.of([up > 0, down < 0]), evidence, (up, down))


def _on_dutch_data(check: Callable[[_Dutch], Finding]) -> Callable[..., Finding]:
    def on_data(data: tuple[CountryData, ...]) -> Finding:
        dutch = tuple(each for each in data if each.code == PAPERS_COUNTRY)
        try:
            series = series_for(dutch, PAPERS_COUNTRY, 2003, 2016)
        except InputError:
            return _NO_DATA
        if series.warnings or np.isnan(series.price_to_rent).any():
            return _NO_DATA

        def run(concept: str) -> Result:
            settings = history.Settings.of({"concept": concept, "counterfactuals": False})
            return history.compute(Inputs(_DEFAULTS, _DEFAULTS, settings, dutch))

        return check(run)

    return on_data


def _tracks(run: _Dutch) -> Finding:
    own, anchored = (
        float(run(concept).tables["fit"]["price_to_rent_correlation"][1])
        for concept in ("main", "temporary")
    )
    evidence = (
        f"The correlation is {own:.2f} as in the main text. It is {anchored:.2f} if expectations "
        "start from the data's price, as in Appendix A, and then the fit is mechanical."
    )
    return Finding(Verdict.of([own > 0.7, anchored > 0.7]), evidence)


def _overshoots(run: _Dutch) -> Finding:
    found: Any = run("main").summary
    boom, bust, data_boom, data_bust = (
        abs(found[name]) for name in ("boom", "bust", "data_boom", "data_bust")
    )
    evidence = (
        f"Prices rise {percent(boom, 1)} and fall {percent(bust, 1)}; in the data, "
        f"{percent(data_boom, 1)} and {percent(data_bust, 1)}. We lack the survey's yearly "
        "cross-sections."
    )
    return Finding(Verdict.of([boom > data_boom, bust > data_bust]), evidence)


def _attentive_time_their_moves() -> Finding:
    market = Market.of(_DEFAULTS, _DEFAULTS)
    boom, bust = (
        [flows.totals.purchases for flows in market.equilibrium((growth, 0.0)).flows]
        for growth in (0.02, -0.04)
    )
    evidence = (
        "At 2% expected growth {:.1%} of them buy, and {:.1%} of the others. At a fall of 4%, "
        "{:.1%} and {:.1%}."
    ).format(*boom, *bust)
    return Finding(Verdict.of([boom[0] > boom[1], bust[0] < bust[1]]), evidence, (*boom, *bust))


CLAIMS = (
    Claim(
        statement="The model matches ten moments of Dutch households.",
        source="Table 4",
        published="ownership of 77.3%, against 74.8% in the data",
        check=_fits_table_4,
        tested=(0.748, -0.189),
        tolerance=0.005,
    ),
    Claim(
        statement="The published discount factor and bequest motive leave households in net debt.",
        source="Tables 3 and 4",
        published="financial assets of -0.248 incomes",
        check=_table_3_fits,
        tested=(9.92,),
        tolerance=0.1,
    ),
    Claim(
        statement="The calibration implies this ratio of rent to price.",
        source="section 4",
        published="0.12",
        check=_rent_to_price,
        tested=(0.126,),
        tolerance=0.001,
    ),
    Claim(
        statement="Expected growth raises today's price.",
        source="section 5.1",
        published="no number",
        check=_expectations_move_prices,
        tested=(0.092, -0.032),
        tolerance=0.003,
    ),
    Claim(
        statement="The attentive buy more than the others in booms, and less in busts.",
        source="section 2",
        published="in its survey",
        check=_attentive_time_their_moves,
        tested=(0.072, 0.025, 0.012, 0.099),
        tolerance=0.003,
    ),
    Claim(
        statement="The model tracks the Dutch ratio of price to rent (our test: by 0.7).",
        source="Figure 6",
        published="fairly well",
        check=_on_dutch_data(_tracks),
        on_data=True,
    ),
    Claim(
        statement="It overshoots both the Dutch boom and the bust.",
        source="Figure 6",
        published="both",
        check=_on_dutch_data(_overshoots),
        on_data=True,
    ),
)
