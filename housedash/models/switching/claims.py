"""The paper's claims, each checked against the model as it is built here."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.sampling import normal_draws
from housedash.core.words import percent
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
    return Finding(verdict, f"Above and below by: {_listed(SUPERCRITICAL, gaps, '.1%')}.", gaps)


def _branches_give_way() -> Finding:
    discounts = np.arange(1.0005, 1.02, 5e-5)
    edges, explodes = [], []
    for country in SUPERCRITICAL:
        markets = _market(country, gross_discount=discounts)
        states = bubble_steady_states(markets)
        edges.append(float(discounts[states.market[states.stable].min()]))
        explodes.append(_runs_away(markets.take(0), STARTS["calm"]))
    evidence = f"The branches turn unstable below R of: {_listed(SUPERCRITICAL, edges, '.4f')}."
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
    evidence = f"At 0.001 below the critical R, a calm start runs away in {sum(lost)} of 3."
    return Finding(Verdict.of(lost), evidence, (sum(lost),))


def _corridor() -> Finding:
    at_estimate = [len(bubble_steady_states(_market(c)).deviation) > 0 for c in SUBCRITICAL]
    below_one = bubble_steady_states(_market("US", gross_discount=0.996))
    width = float(below_one.deviation.max(initial=0))
    evidence = (
        f"At the estimated R, {sum(at_estimate)} of 3 have such steady states. They exist only for "
        f"R below 1, where the fundamental price is not finite (US at 0.996: {percent(width, 1)})."
    )
    verdict = Verdict.of([*at_estimate, width > 0 and not below_one.stable.any()])
    return Finding(verdict, evidence, (sum(at_estimate), width))


def _figure_recipe() -> Finding:
    market = _market("NL")
    paths = simulate(market, REST, 1e-4 * normal_draws(0, 200, 1000)).deviation
    reached = float(np.median(np.abs(paths[100:]).max(axis=0)))
    branch = float(bubble_steady_states(market).deviation.max())
    evidence = (
        f"From rest, the median Dutch run gets to {percent(reached, 1)}, against a branch at "
        f"{percent(branch, 1)}. Our diagrams run for 2,000 quarters instead."
    )
    return Finding(Verdict.of([reached > 0.9 * branch]), evidence, (reached, branch))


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
        f"One point a year on any of them widens R's margin of stability by {gains.mean():.4f}. "
        "The mapping from policies to R is ours."
    )
    return Finding(Verdict.of(list(gains > 0)), evidence, (gains.min(), gains.max()))


def _saddle_node() -> Finding:
    discounts = np.arange(1.005, 1.015, 1e-5)
    markets = _market("NL", 4, gross_discount=discounts)
    born = float(discounts[bubble_steady_states(markets).market.max()])
    critical = float(critical_discount(_market("NL", 4)))
    evidence = f"NL, Table 4: they appear at R = {born:.4f}, above the critical {critical:.4f}."
    return Finding(Verdict.of([born > critical + 1e-4]), evidence, (born,))


CLAIMS = (
    Claim(
        statement="The fundamental price loses its stability below a critical discount factor R.",
        source="Proposition 1, Table 3",
        published=_listed(COUNTRIES, (printed(3, c, "R_crit") for c in COUNTRIES), ".4f"),
        check=_critical_values,
        tested=(0.9917, 1.0161, 0.9986, 1.02235, 0.9931, 1.0135, 1.0321, 1.0265),
        tolerance=1e-5,
    ),
    Claim(
        statement="At the estimates, some countries are locally stable and others are not.",
        source="Tables 3, 4 and 5",
        published="24 verdicts; in Table 3, US, GB and CH are stable",
        check=_stability_verdicts,
        tested=(24,),
    ),
    Claim(
        statement="JP, NL, ES, SE and BE have a stable steady state each side of the fundamental.",
        source="Proposition 2, Figures 6 and 7",
        published="two branches below the critical R",
        check=_twin_steady_states,
        tested=(0.1624, 0.1826, 0.0512, 0.0555, 0.2101),
        tolerance=1e-4,
    ),
    Claim(
        statement="In those five, a still lower R makes prices explode.",
        source="Figure 6",
        published="shown, without a number",
        check=_branches_give_way,
        tested=(1.0081, 1.0112, 1.0068, 1.0157, 1.0128),
        tolerance=2e-4,
    ),
    Claim(
        statement="In US, GB and CH, prices explode as soon as R falls below its critical value.",
        source="Figure 6",
        published="3 of 3",
        check=_explodes_below_threshold,
        tested=(3,),
    ),
    Claim(
        statement="In those three, two unstable steady states bound a corridor of stability.",
        source="Section 4, Figure 7",
        published="for R above and near the critical value",
        check=_corridor,
        tested=(0, 0.0628),
        tolerance=1e-4,
    ),
    Claim(
        statement="Dropping 100 quarters and keeping 100, with slight noise, shows the long run.",
        source="Section 4, the recipe of Figure 6",
        published="the branches are drawn",
        check=_figure_recipe,
        tested=(0.002, 0.183),
        tolerance=1e-3,
    ),
    Claim(
        statement="Shocks set off booms and busts that end (our test: under 5% of paths run away).",
        source="Section 5",
        published="temporary bubbles; no simulation is reported",
        check=_bubbles_are_temporary,
        tested=(0.365, 0.584, 0.330, 0.465, 0.455, 0.138, 0.643, 0.166),
        tolerance=0.02,
    ),
    Claim(
        statement="Higher rates or taxes, less deduction and slower rent growth all stabilise.",
        source="Section 4",
        published="signs only; the effects are called small",
        check=_stabilising_policies,
        tested=(0.0025, 0.0025),
        tolerance=1e-4,
    ),
    Claim(
        statement="With a risk premium, the other steady states are born in a saddle-node.",
        source="Footnotes 9 and 21",
        published="stated, without a number",
        check=_saddle_node,
        tested=(1.01099,),
        tolerance=1e-4,
    ),
)
