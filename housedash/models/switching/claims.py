"""The paper's claims, each checked against the model as it is built here."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.sampling import normal_draws
from housedash.models.switching.dynamics import State, has_run_away, simulate
from housedash.models.switching.long_run import REST, STARTS, long_run
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import PRESETS, SwitchingParameters
from housedash.models.switching.published import COUNTRIES, printed
from housedash.models.switching.steady_states import (
    bubble_steady_states,
    critical_discount,
    stability_margin,
)

SUPERCRITICAL = ("JP", "NL", "ES", "SE", "BE")
SUBCRITICAL = ("US", "GB", "CH")


def _parameters(country: str, table: int = 3) -> SwitchingParameters:
    return SwitchingParameters.of({**PRESETS[country].values, "table": table})


def _market(country: str, table: int = 3, **moved: Any) -> Market:
    return Market.of(_parameters(country, table), **moved)


def _listed(countries: Iterable[str], values: Iterable[float], style: str) -> str:
    pairs = zip(countries, values, strict=True)
    return ", ".join(f"{country}\N{NO-BREAK SPACE}{value:{style}}" for country, value in pairs)


def _critical_values() -> Finding:
    ours = tuple(float(critical_discount(_market(country))) for country in COUNTRIES)
    gaps = np.abs(np.subtract(ours, [printed(3, country, "R_crit") for country in COUNTRIES]))
    evidence = f"{_listed(COUNTRIES, ours, '.4f')}. The largest gap is {gaps.max():.4f}."
    return Finding(Verdict.of(list(gaps < 5e-4)), evidence, ours)


def _stability_verdicts() -> Finding:
    agree = [
        bool(stability_margin(_market(country, table)) > 0)
        == printed(table, country, "locally_stable")
        for table in (3, 4, 5)
        for country in COUNTRIES
    ]
    return Finding(
        Verdict.of(agree), f"{sum(agree)} of {len(agree)} verdicts agree.", (sum(agree),)
    )


def _twin_steady_states() -> Finding:
    found = [bubble_steady_states(_market(country)) for country in SUPERCRITICAL]
    gaps = tuple(float(states.deviation.max(initial=0)) for states in found)
    verdict = Verdict.of([states.stable.sum() == 2 for states in found])
    return Finding(
        verdict,
        f"They lie this far above and below it: {_listed(SUPERCRITICAL, gaps, '.1%')}.",
        gaps,
    )


def _branches_give_way() -> Finding:
    discounts = np.arange(1.0005, 1.02, 5e-5)
    edges, explodes = [], []
    for country in SUPERCRITICAL:
        markets = _market(country, gross_discount=discounts)
        states = bubble_steady_states(markets)
        edges.append(float(discounts[states.market[states.stable].min()]))
        explodes.append(_runs_away(markets.take(0), STARTS["calm"]))
    evidence = (
        f"{sum(explodes)} of 5 run away. The two steady states turn unstable below an R of: "
        f"{_listed(SUPERCRITICAL, edges, '.4f')}."
    )
    return Finding(Verdict.of(explodes), evidence, tuple(edges))


def _runs_away(market: Market, start: State) -> bool:
    return bool(has_run_away(long_run(market, start, 20_000)[1]))


def _explodes_below_threshold() -> Finding:
    lost = [
        _runs_away(
            _market(country, gross_discount=critical_discount(_market(country)) - 0.001),
            STARTS["calm"],
        )
        for country in SUBCRITICAL
    ]
    evidence = f"Prices run away in {sum(lost)} of 3."
    return Finding(Verdict.of(lost), evidence, (sum(lost),))


def _has_corridor(market: Market) -> bool:
    states = bubble_steady_states(market)
    return len(states.deviation) == 2 and not states.stable.any()


def _corridor_near_threshold() -> Finding:
    markets = [
        _market(country, gross_discount=critical_discount(_market(country)) + 0.001)
        for country in SUBCRITICAL
    ]
    widths = tuple(float(bubble_steady_states(m).deviation.max(initial=0)) for m in markets)
    evidence = f"They lie this far above and below it: {_listed(SUBCRITICAL, widths, '.1%')}."
    return Finding(Verdict.of(list(map(_has_corridor, markets))), evidence, widths)


def _corridor_at_estimates() -> Finding:
    cases = [_has_corridor(_market(country)) for country in SUBCRITICAL]
    evidence = (
        f"At the estimated R, {sum(cases)} of 3 have such steady states. They exist only for R "
        "below 1, where the fundamental price is not finite."
    )
    return Finding(Verdict.of(cases), evidence, (sum(cases),))


def _figure_recipe() -> Finding:
    noise, reached = 1e-4 * normal_draws(0, 200, 1000), []
    for country in SUPERCRITICAL:
        market = _market(country)
        furthest = np.abs(simulate(market, REST, noise).deviation[100:]).max(axis=0)
        reached.append(float(np.median(furthest) / bubble_steady_states(market).deviation.max()))
    evidence = (
        f"The median run gets this share of the way: {_listed(SUPERCRITICAL, reached, '.0%')}. "
        "Our own diagrams run for much longer."
    )
    return Finding(Verdict.of([share > 0.9 for share in reached]), evidence, tuple(reached))


def _bubbles_are_temporary() -> Finding:
    draws = normal_draws(0, 200, 5000)
    shares = []
    for country in COUNTRIES:
        paths = simulate(_market(country), REST, _parameters(country).shock_sd * draws)
        shares.append(float(has_run_away(paths.end.deviation).mean()))
    evidence = (
        "With shocks of the estimated size, these shares of paths run away for good within 50 "
        f"years: {_listed(COUNTRIES, shares, '.0%')}."
    )
    return Finding(Verdict.of([share < 0.05 for share in shares]), evidence, tuple(shares))


def _stabilising_policies() -> Finding:
    policies: tuple[dict[str, Any], ...] = (
        {"interest_rate": 0.06},
        {"mortgage_deduction": -0.2},
        {"property_tax": 0.01},
        {"rent_growth": -0.01},
    )
    gains = np.array(
        [
            stability_margin(_market(country, **policy)) - stability_margin(_market(country))
            for country in COUNTRIES
            for policy in policies
        ]
    )
    evidence = (
        f"One point a year on any of them moves R away from its critical value by "
        f"{gains.mean():.4f}."
    )
    return Finding(Verdict.of(list(gains > 0)), evidence, (gains.min(), gains.max()))


def _saddle_node() -> Finding:
    discounts = np.arange(1.005, 1.015, 1e-5)
    markets = _market("NL", 4, gross_discount=discounts)
    born = float(discounts[bubble_steady_states(markets).market.max()])
    critical = float(critical_discount(_market("NL", 4)))
    evidence = f"They appear at R = {born:.4f}, above the critical {critical:.4f}."
    return Finding(Verdict.of([born > critical + 1e-4]), evidence, (born,))


_claim = partial(Claim, stored="The paper's own, as printed.")

CLAIMS = (
    _claim(
        statement="Prices stop returning to their fundamental value once the discount factor R, "
        "which rises with the interest rate, falls below a critical value.",
        source="Proposition 1, Table 3",
        published=_listed(COUNTRIES, (printed(3, c, "R_crit") for c in COUNTRIES), ".4f"),
        test="Each critical value is within 0.0005 of the paper's.",
        check=_critical_values,
        tested=(0.9917, 1.0161, 0.9986, 1.02235, 0.9931, 1.0135, 1.0321, 1.0265),
        tolerance=1e-5,
    ),
    _claim(
        statement="The fundamental price is stable in the US, the UK and Switzerland, and unstable "
        "in the other five. With a risk premium, only Sweden and Belgium stay unstable.",
        source="Tables 3, 4 and 5",
        published="eight countries under three methods",
        check=_stability_verdicts,
        tested=(24,),
    ),
    _claim(
        statement="Japan, the Netherlands, Spain, Sweden and Belgium have two stable steady "
        "states, one on each side of the fundamental price.",
        source="Proposition 2, Figures 6 and 7",
        published="two branches below the critical R",
        check=_twin_steady_states,
        tested=(0.1624, 0.1826, 0.0512, 0.0555, 0.2101),
        tolerance=1e-4,
    ),
    _claim(
        statement="In those five countries, a still lower R makes prices explode.",
        source="Figure 6",
        published="shown, without a number",
        test="A calm market runs away at an R of 1.0005.",
        check=_branches_give_way,
        tested=(1.0081, 1.0112, 1.0068, 1.0157, 1.0128),
        tolerance=2e-4,
    ),
    _claim(
        statement="In the US, the UK and Switzerland, prices explode as soon as R falls below its "
        "critical value.",
        source="Figure 6",
        published="all three",
        test="A calm market runs away at 0.001 below the critical R.",
        check=_explodes_below_threshold,
        tested=(3,),
    ),
    _claim(
        statement="Just above the critical R, those three have a corridor of stability: two "
        "unstable steady states, one on each side of the fundamental price.",
        source="Proposition 2",
        published="proved",
        test="Both steady states exist, and are unstable, at 0.001 above the critical R.",
        check=_corridor_near_threshold,
        tested=(0.0224, 0.528, 0.0624),
        tolerance=1e-4,
    ),
    _claim(
        statement="Those three countries lie in such a corridor at their estimated R.",
        source="Section 4, Figure 7",
        published="all three",
        check=_corridor_at_estimates,
        tested=(0,),
    ),
    _claim(
        statement="A run of 200 quarters with slight noise shows where prices settle.",
        source="Section 4, the method of Figure 6",
        published="the figure shows the steady states",
        test="At the estimated R, the run gets 90% of the way to a stable steady state.",
        check=_figure_recipe,
        changed="The paper does not say where its runs start. Ours start at the fundamental price.",
        tested=(0.014, 0.013, 0.030, 0.101, 0.016),
        tolerance=0.005,
    ),
    _claim(
        statement="Shocks set off booms and busts around the fundamental price, and these are "
        "temporary.",
        source="Section 5",
        published="stated; no simulation is reported",
        test="Fewer than 5% of simulated paths run away within 50 years.",
        check=_bubbles_are_temporary,
        changed="The size of the shocks is not printed, so we infer it from the published fit.",
        tested=(0.365, 0.584, 0.330, 0.465, 0.455, 0.138, 0.643, 0.166),
        tolerance=0.02,
    ),
    _claim(
        statement="Higher mortgage rates, higher taxes on owners, a smaller interest deduction and "
        "slower rent growth all stabilise the market.",
        source="Section 4",
        published="signs only; the effects are called small",
        check=_stabilising_policies,
        changed="The mapping from these policies to R is ours.",
        tested=(0.0025, 0.0025),
        tolerance=1e-4,
    ),
    _claim(
        statement="With a risk premium, the other steady states appear while the fundamental price "
        "is still stable (a saddle-node bifurcation).",
        source="Footnotes 9 and 21",
        published="stated, without a number",
        test="They do so on the Dutch estimates of Table 4.",
        check=_saddle_node,
        tested=(1.01099,),
        tolerance=1e-4,
    ),
)
