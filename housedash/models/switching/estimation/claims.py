"""The paper's claims about the data. Vintages differ, so these have no tested numbers."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict, shared
from housedash.core.model import CountryData, Inputs
from housedash.core.words import listed, number
from housedash.empirical import shipped
from housedash.models.switching import published
from housedash.models.switching.estimation.bubbles import against_overvaluation, shipped_backtest
from housedash.models.switching.estimation.replication import (
    BELIEFS,
    Replica,
    replicate,
    shipped_replication,
)
from housedash.models.switching.experiments import backtest
from housedash.models.switching.parameters import SwitchingParameters

_STORED = f"Our own, on the OECD's data of {shipped.VINTAGE}. Import yours to compute them afresh."
_STATIC = (
    "Our fundamental price is static. The paper's is dynamic: it also moves with interest rates."
)

_Replicas = Mapping[str, Replica]
_Test = Callable[[_Replicas], tuple[list[bool], str]]  # Gives its cases, and evidence in words.
_on_own_data = shared(replicate)


class _Bubble(NamedTuple):
    """A bubble that the paper names. If it gives no years, ours stand for its words."""

    country: str
    first_year: int
    last_year: int
    side: str = "above"
    has_years: bool = True

    def is_found(self, replica: Replica) -> bool:
        window = range(4 * self.first_year, 4 * self.last_year + 4)
        spells = replica.spells[self.side]
        inside = sum(
            quarter in window for first, last in spells for quarter in range(first, last + 1)
        )
        return 2 * inside > len(window) if self.has_years else inside >= 4


_BUBBLES = (
    *(_Bubble(country, 2004, 2007) for country in ("US", "GB", "NL", "ES", "SE", "BE")),
    _Bubble("JP", 2000, 2010, "below"),
    _Bubble("JP", 1980, 1990, has_years=False),
    _Bubble("CH", 1980, 1990, has_years=False),
    _Bubble("US", 1976, 1979, has_years=False),
    _Bubble("US", 1990, 1993, "below", has_years=False),
    _Bubble("US", 2014, 2017, has_years=False),
)


def _on_replication(test: _Test, *, is_fitted: bool = True) -> Callable[..., Finding]:
    """Judge on the static fundamental, and report how a fitted result fares on the dynamic one."""

    def check(data: tuple[CountryData, ...]) -> Finding:
        own = _on_own_data(data)
        found = own or shipped_replication()
        cases, evidence = test(found.static)
        if is_fitted and found.dynamic:
            evidence += f" On the dynamic fundamental: {test(found.dynamic)[1]}"
        return Finding(Verdict.of(cases), evidence, stored="" if own else _STORED)

    return check


def _counted(cases: Mapping[str, bool], what: str) -> tuple[list[bool], str]:
    misses = [name for name, passes in cases.items() if not passes]
    exceptions = f" (not {listed(misses)})" if misses else ""
    return list(cases.values()), f"{sum(cases.values())} of {len(cases)} {what}{exceptions}."


def _yields(replicas: _Replicas) -> tuple[list[bool], str]:
    name = "mean_yield_pct_per_quarter"
    gaps = [abs(r.values["2"][name] - published.printed(2, c, name)) for c, r in replicas.items()]
    return [gap <= 0.02 for gap in gaps], f"The largest gap is {np.max(gaps):.3f} points."


def _estimates(table: int) -> _Test:
    def test(replicas: _Replicas) -> tuple[list[bool], str]:
        close, agree = [], 0
        for code, replica in replicas.items():
            ours, (values, errors) = replica.values[str(table)], published.beliefs(code, table)
            close += (np.abs([ours[name] for name in BELIEFS] - values) <= errors).tolist()
            is_stable = ours["sentiment_at_fundamental"] < 1
            agree += is_stable == published.printed(table, code, "locally_stable")
        return close, f"{sum(close)} of 32 estimates and {agree} of 8 stability verdicts agree."

    return test


def _beliefs_differ(replicas: _Replicas) -> tuple[list[bool], str]:
    cases, evidence = _counted(
        {
            code: replica.values["3"]["delta_phi"] > 1.96 * replica.errors["3"]["delta_phi"]
            for code, replica in replicas.items()
        },
        "countries",
    )
    beaten = sum(r.rivals[1] < r.values["3"]["bic"] for r in replicas.values())
    return cases, f"{evidence} A plain AR(2) fits better by BIC in {beaten}."


def _near_the_border(replicas: _Replicas) -> tuple[list[bool], str]:
    at_rest = {code: r.values["3"]["sentiment_at_fundamental"] for code, r in replicas.items()}
    return _counted({code: abs(value - 1) <= 0.02 for code, value in at_rest.items()}, "countries")


def _dated_bubbles(replicas: _Replicas) -> tuple[list[bool], str]:
    return _counted(
        {
            f"{b.country} {b.first_year}\N{EN DASH}{b.last_year}": b.is_found(replicas[b.country])
            for b in _BUBBLES
        },
        "are found",
    )


def _longest_bubble_lasts(years: int) -> _Test:
    def test(replicas: _Replicas) -> tuple[list[bool], str]:
        longest = {
            code: max((last - first + 1 for first, last in replica.spells["all"]), default=0) / 4
            for code, replica in replicas.items()
        }
        cases = [length >= years for length in longest.values()]
        shortest, most = (number(end(longest.values()), 1) for end in (min, max))
        return cases, (
            f"{sum(cases)} of 8 countries, whose longest spells last {shortest} to {most} years."
        )

    return test


def _early_warning(data: tuple[CountryData, ...]) -> Finding:
    defaults = SwitchingParameters.of({})
    result = backtest.compute(Inputs(defaults, defaults, backtest.Settings(), data))
    is_own = bool(result.tables["scores"]) and result.summary["advantage_low"] is not None
    found: dict[str, Any] = dict(result.summary) if is_own else shipped_backtest()
    advantage, low, high = (
        number(found[f"advantage{end}"], 2, signed=True) for end in ("", "_low", "_high")
    )
    evidence = (
        f"Over {found['events']} busts in {found['countries']} countries, sentiment warned "
        f"{against_overvaluation(found)} overvaluation. Its score (the area under the ROC curve) "
        f"differs by {advantage}, with a 95% interval of {low} to {high}."
    )
    verdict = Verdict.of([found["advantage_low"] > 0])
    return Finding(verdict, evidence, stored="" if is_own else _STORED)


def _fitted(statement: str, source: str, published: str, test: str, of: _Test) -> Claim:
    return Claim(
        statement=statement,
        source=source,
        published=published,
        test=test,
        check=_on_replication(of),
        on_data=True,
        changed=_STATIC,
    )


DATA_CLAIMS = (
    Claim(
        statement="Prices and rents from 1970 to 2017 give the published mean rental yields.",
        source="Table 2",
        published="0.68% to 1.88% a quarter",
        test="Each country's yield is within 0.02 points of the paper's.",
        check=_on_replication(_yields, is_fitted=False),
        on_data=True,
    ),
    *(
        _fitted(
            f"{method} the published estimates of households' beliefs.",
            f"Table {table}",
            "four parameters for each of eight countries",
            "Each estimate is within one of the paper's standard errors.",
            _estimates(table),
        )
        for table, method in {
            3: "Least squares on those data gives",
            4: "With a risk premium, the data give",
            5: "With GARCH errors, the data give",
        }.items()
    ),
    _fitted(
        "In every country, households switch between two different forecasts.",
        "Section 3.2",
        "the gap between the two is significant in all eight",
        "The gap between the two beliefs is significant at 5%.",
        _beliefs_differ,
    ),
    _fitted(
        "Every country lies close to the border between stability and instability.",
        "Section 3.2",
        "sentiment at the fundamental price is 0.98 to 1.01",
        "Sentiment, the factor by which a price gap grows each quarter, is within 0.02 of 1 at the "
        "fundamental price.",
        _near_the_border,
    ),
    _fitted(
        "Every country has had a bubble that lasted several years.",
        "Abstract and Section 3.3",
        "all eight",
        "Sentiment stays above 1, so that price gaps feed on themselves, for three years.",
        _longest_bubble_lasts(3),
    ),
    _fitted(
        "Housing bubbles of six to ten years are the rule, not the exception.",
        "Section 5",
        "six to ten years",
        "A country's longest spell with sentiment above 1 lasts at least six years.",
        _longest_bubble_lasts(6),
    ),
    _fitted(
        "The model dates the bubbles: 2004 to 2007 in six countries, earlier ones in Japan, "
        "Switzerland and the US, and others.",
        "Sections 3.3 and 5, Figures 4 and 5",
        f"{len(_BUBBLES)} named episodes, two of them below the fundamental price",
        "Sentiment is above 1, with prices on the stated side, for most of the stated years, or "
        "for four quarters where the date is loose.",
        _dated_bubbles,
    ),
    Claim(
        statement="Market sentiment can serve as an early warning signal.",
        source="Abstract and Section 3.3",
        published="suggested, but not tested",
        test="In real time it warns of busts significantly better than overvaluation alone.",
        check=_early_warning,
        on_data=True,
        changed="The paper means a warning of bubbles, which it defines by sentiment itself, so "
        "that could not fail. It does not claim to time busts.",
    ),
)
