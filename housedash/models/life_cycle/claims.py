"""The paper's claims. Its survey is not public, so they meet model-generated households."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict, shared
from housedash.core.errors import InputError
from housedash.core.model import CountryData, Inputs
from housedash.core.result import Result
from housedash.core.words import number, percent
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import history
from housedash.models.life_cycle.experiments.calibrate import TABLE_4
from housedash.models.life_cycle.market import Equilibrium, Market, SteadyState, baseline_state
from housedash.models.life_cycle.moments import table_4
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.models.life_cycle.series import PAPERS_COUNTRY, series_for

_DEFAULTS = LifeCycleParameters.of({})
_ECONOMY = Economy.of(_DEFAULTS)
_BOOM, _BUST = 0.04, -0.04  # The growth that the attentive expect.
_NO_DATA = Finding(
    Verdict.NOT_CHECKED,
    "This needs Dutch real prices and rents for 2002 to 2016: get them on the Monitor page.",
)

_Dutch = Callable[[str], Result]  # The paper's years, under a concept of equilibrium.


def _fits_table_4() -> Finding:
    found = table_4(baseline_state(_ECONOMY))
    closer = [abs(found[x] - m.data) <= abs(m.paper - m.data) + 1e-9 for x, m in TABLE_4.items()]
    evidence = (
        f"{sum(closer)} of 10 pass. "
        f"Ownership is {percent(found['ownership'], 1)}, and mean financial assets are "
        f"{number(found['financial_assets'], 2)} times income, against "
        f"{number(-0.454, 2)} in the data."
    )
    return Finding(Verdict.of(closer), evidence, (found["ownership"], found["financial_assets"]))


def _table_3_fits() -> Finding:
    economy = replace(
        _ECONOMY, discount_factor=1.015, bequest_weight=1582.326, bequest_shift=43.063
    )
    assets = table_4(SteadyState.at(economy, 1.0, economy.rent_ratio))["financial_assets"]
    evidence = f"Mean financial assets are {number(assets, 1, signed=True)} times income."
    return Finding(Verdict.of([assets < 0]), evidence, (assets,))


def _rent_to_price() -> Finding:
    ratio = _ECONOMY.rent_ratio
    evidence = f"The ratio is {ratio:.3f}."
    return Finding(Verdict.of([abs(ratio - 0.12) < 0.01]), evidence, (ratio,))


@cache
def _equilibrium(growth: float) -> Equilibrium:
    return Market.of(_DEFAULTS, _DEFAULTS).equilibrium((growth, 0.0))


def _purchases(growth: float) -> list[float]:
    """The share of the attentive, and then of the inattentive, who buy in a year."""
    return [flows.totals.purchases for flows in _equilibrium(growth).flows]


def _expectations_move_prices() -> Finding:
    up, down = (_equilibrium(growth).prices.price - 1 for growth in (_BOOM, _BUST))
    evidence = (
        f"If they expect a rise of 4%, prices move by {percent(up, 1, signed=True)}; if they "
        f"expect a fall of 4%, by {percent(down, 1, signed=True)}."
    )
    return Finding(Verdict.of([up > 0, down < 0]), evidence, (up, down))


@shared
def _dutch_years(data: tuple[CountryData, ...]) -> _Dutch | None:
    """None unless the data have all of those years."""
    dutch = tuple(each for each in data if each.code == PAPERS_COUNTRY)
    try:
        series = series_for(dutch, PAPERS_COUNTRY, 2003, 2016)
    except InputError:
        return None
    if series.warnings or np.isnan(series.price_to_rent).any():
        return None

    @cache
    def run(concept: str) -> Result:
        settings = history.Settings.of({"concept": concept, "counterfactuals": False})
        return history.compute(Inputs(_DEFAULTS, _DEFAULTS, settings, dutch))

    return run


def _on_dutch_data(check: Callable[[_Dutch], Finding]) -> Callable[..., Finding]:
    return lambda data: check(run) if (run := _dutch_years(data)) else _NO_DATA


def _tracks(measure: str) -> Callable[[_Dutch], Finding]:
    def check(run: _Dutch) -> Finding:
        own, anchored = (
            float(run(concept).tables["fit"][f"{measure}_correlation"][1])
            for concept in ("main", "temporary")
        )
        evidence = (
            f"The correlation is {own:.2f} with the method of the main text. It is {anchored:.2f} "
            "if expectations start from the data's price, as in Appendix A, but then the fit is "
            "mechanical."
        )
        return Finding(Verdict.of_size(own, 0.7, matches=own >= 0.7), evidence)

    return check


def _ratio_swings_more(run: _Dutch) -> Finding:
    data, model = run("main").tables["fit"]["price_to_rent_sd"]
    evidence = f"Its standard deviation is {percent(model, 1)}, against {percent(data, 1)}."
    return Finding(Verdict.of([data < model < 1.25 * data]), evidence)


def _overshoots(run: _Dutch) -> Finding:
    found: Any = run("main").summary
    boom, bust, data_boom, data_bust = (
        abs(found[name]) for name in ("boom", "bust", "data_boom", "data_bust")
    )
    evidence = (
        f"Prices rise {percent(boom, 1)} and fall {percent(bust, 1)}. In the data they rise "
        f"{percent(data_boom, 1)} and fall {percent(data_bust, 1)}."
    )
    return Finding(Verdict.of([boom > data_boom, bust > data_bust]), evidence)


def _attentive_time_their_moves() -> Finding:
    boom, bust = _purchases(_BOOM), _purchases(_BUST)
    evidence = (
        "If they expect a rise of 4%, {:.1%} of them buy in a year, against {:.1%} of the others. "
        "If they expect a fall of 4%, {:.1%} buy, against {:.1%}."
    ).format(*boom, *bust)
    return Finding(Verdict.of([boom[0] > boom[1], bust[0] < bust[1]]), evidence, (*boom, *bust))


def _inattentive_hardly_react() -> Finding:
    boom, bust = _purchases(_BOOM), _purchases(_BUST)
    attentive, inattentive = np.abs(np.subtract(boom, bust))
    evidence = (
        f"{percent(boom[1], 1)} of them buy in a boom, and {percent(bust[1], 1)} in a bust. With a "
        "fixed stock, they must take up whatever the attentive leave."
    )
    return Finding(Verdict.of([inattentive < attentive / 3]), evidence, (boom[1], bust[1]))


_GENERATED = "The paper's survey is not public, so our households come from the model."
_FROM_THE_SURVEY = "The paper finds this in its survey. We test it on the model's households."
_TRACKS = "From 2003 to 2016, its correlation with the data is at least 0.7."
_on_data = partial(
    Claim,
    source="Section 5.1, Figure 6",
    on_data=True,
    changed="The paper uses each year's surveyed households. Ours are the same in every year.",
)

CLAIMS = (
    Claim(
        statement="The calibrated model matches ten statistics of Dutch households' wealth, "
        "ownership and rents.",
        source="Table 4",
        published="for example, ownership of 77.3% against 74.8% in the data",
        test="Each statistic is at least as close to the data as the paper's is.",
        check=_fits_table_4,
        targeted="We fitted eight parameters to these ten statistics.",
        changed=_GENERATED,
        tested=(0.748, -0.189),
        tolerance=0.005,
    ),
    Claim(
        statement="With the published discount factor and bequest motive, the average household "
        "is in net debt.",
        source="Tables 3 and 4",
        published="financial assets of \N{MINUS SIGN}0.248 times income",
        check=_table_3_fits,
        changed="The paper fits one year's choices of surveyed households. Ours follow these "
        "parameters all their lives.",
        tested=(9.92,),
        tolerance=0.1,
    ),
    Claim(
        statement="The calibration implies that a year's rent is 12% of a home's price.",
        source="Section 4.1",
        published="0.12, against 0.07 in the data",
        test="The ratio is within 0.01 of the paper's.",
        check=_rent_to_price,
        changed="We add a cost for landlords, and fit it to Table 4. It sets this ratio, and that "
        "table barely pins it down.",
        tested=(0.126,),
        tolerance=0.001,
    ),
    Claim(
        statement="About half of surveyed households expect no change in prices. The forecasts of "
        "the others, the attentive, follow last year's growth.",
        source="Section 2, Figures 1 to 3",
        published="found in a Dutch survey",
        check=lambda: Finding(
            Verdict.NOT_CHECKED, "The survey is not public. The model takes this as given."
        ),
    ),
    Claim(
        statement="When the attentive expect prices to rise, their demand raises prices today.",
        source="Section 5.1",
        published="stated, without a number",
        check=_expectations_move_prices,
        changed=_GENERATED,
        tested=(0.092, -0.032),
        tolerance=0.003,
    ),
    Claim(
        statement="Attentive households buy more often than the others in booms, and less often "
        "in busts.",
        source="Section 2, Figure 4",
        published="a clear pattern",
        check=_attentive_time_their_moves,
        changed=_FROM_THE_SURVEY,
        tested=(0.100, 0.017, 0.012, 0.099),
        tolerance=0.003,
    ),
    Claim(
        statement="Inattentive households hardly change their housing choices as prices move.",
        source="Section 2, Figure 5",
        published="largely insensitive",
        test="From boom to bust, their purchases move less than a third as far as those of the "
        "attentive.",
        check=_inattentive_hardly_react,
        changed=_FROM_THE_SURVEY,
        tested=(0.017, 0.099),
        tolerance=0.003,
    ),
    _on_data(
        statement="The model closely tracks the Dutch ratio of house prices to rents.",
        published="a close match",
        test=_TRACKS,
        check=_on_dutch_data(_tracks("price_to_rent")),
    ),
    _on_data(
        statement="The model matches the general pattern of Dutch house prices.",
        published="a fairly good match",
        test=_TRACKS,
        check=_on_dutch_data(_tracks("price")),
    ),
    _on_data(
        statement="The ratio of prices to rents swings slightly more than in the data.",
        source="Section 1, Figure 6",
        published="slightly more",
        test="Its standard deviation is higher than in the data, by less than a quarter.",
        check=_on_dutch_data(_ratio_swings_more),
    ),
    _on_data(
        statement="The model overshoots both the Dutch boom and the bust.",
        published="both are too large",
        check=_on_dutch_data(_overshoots),
    ),
)
