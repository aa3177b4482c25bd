"""Charts over time. Home is blue and foreign orange; dashes are the case compared with."""

from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.result import Floats, Table
from housedash.core.words import number
from housedash.models.currency_union.steady_state import COUNTRIES
from housedash.web.charts.figure import DASH, Axis, Figure, joined
from housedash.web.charts.theme import Theme
from housedash.web.declarations import Drawing, Scene

PER_CENT = "% from steady state"
POINTS = "Points, annualised"


def colours(theme: Theme) -> dict[str, str]:
    """Each country's colour."""
    return dict(zip(COUNTRIES, (theme.accent, theme.danger), strict=True))


def of_variable(
    name: str, title: str, unit: str = PER_CENT, note: str = ""
) -> Callable[[Scene], Drawing | None]:
    """The drawing of one variable's response."""

    def draw(scene: Scene) -> Drawing | None:
        if not (figure := _response(scene, name, unit)):
            return None
        return Drawing(
            title, figure.to_dict(), f"{note} Dashed lines show rational expectations.", height=190
        )

    return draw


def price(scene: Scene) -> Drawing | None:
    """The headline: both countries' house prices."""
    if not (figure := _response(scene, "price", PER_CENT)):
        return None
    figure.label_rows = 24
    note = (
        "Solid lines: households learn from past prices. Dashed lines: they have rational "
        "expectations."
    )
    title = "House prices in the two countries"
    if not scene.result.tables["learning"]:
        title = "House prices under rational expectations only"
        note = (
            "With learning the model has no unique stable solution, so only rational expectations "
            "are shown."
        )
    elif _is_against_shock(scene, table := scene.result.tables["learning"]):
        rate = number(100 * table["policy_rate"][0], signed=True)
        note += (
            f" The policy rate itself moves the other way, by {rate} bp, because the "
            "central bank's rule responds to the jump in inflation."
        )
    return Drawing(
        title,
        figure.to_dict(),
        f"After {scene.result.summary['shock']}. {note}",
    )


def _is_against_shock(scene: Scene, table: Table) -> bool:
    size: Any = scene.result.summary["shock_basis_points_a_year"] or 0
    return bool(size * table["policy_rate"][0] < 0)


def rates(scene: Scene) -> Drawing | None:
    """The policy rate beside the real rates."""
    table = scene.result.tables["learning"] or scene.result.tables["rational"]
    if not (
        figure := _response(
            scene, "real_rate", POINTS, table.get("policy_rate", np.zeros(1)), " real"
        )
    ):
        return None
    figure.line(table["quarter"], table["policy_rate"], scene.theme.ink, label="Policy rate")
    size: Any = scene.result.summary["shock_basis_points_a_year"] or 0
    note = "Dashed lines show rational expectations."
    if _is_against_shock(scene, table):
        kind, moves, against = (
            ("easing", "raises", "up") if size < 0 else ("tightening", "lowers", "down")
        )
        note = (
            f"The {kind} {moves} the policy rate because the shock is persistent: inflation jumps "
            f"at once, and the central bank's response pulls the rate {against} by more than the "
            f"shock. The {kind} shows in the real rate. If the shock fades quickly, both rates "
            f"move together. {note}"
        )
    return Drawing("The policy rate and real rates", figure.to_dict(), note, height=190)


def _response(
    scene: Scene, name: str, unit: str, also: Any = 0.0, suffix: str = ""
) -> Figure | None:
    def by_country(table: Table) -> dict[str, Floats]:
        return {k: table[f"{k}_{name}"] for k in COUNTRIES} if table else {}

    learning, rational = (by_country(scene.result.tables[e]) for e in ("learning", "rational"))
    before = by_country(scene.baseline.tables["learning"]) if scene.baseline else {}
    if not learning and not rational:
        return None
    quarter = np.arange(scene.settings.quarters + 1.0)
    shown = (*learning.values(), *rational.values(), *before.values(), also)
    figure = Figure(
        scene.theme,
        Axis.over_time(quarter),
        Axis.around_zero(unit, *shown, least=1e-4, percent=False),
    )
    _draw_countries(figure, quarter, learning, rational, before, suffix)
    if learning and rational and name == "price":
        furthest = max(rational["home"], key=abs)
        figure.label(
            0,
            furthest,
            "  Rational",
            scene.theme.muted,
            "top right" if furthest > 0 else "bottom right",
        )
    hover = {k.capitalize(): v for k, v in learning.items()} | {
        f"{k.capitalize()}, rational": v for k, v in rational.items()
    }
    figure.hover(quarter, "Quarter", hover, ".3f")
    return figure


def _draw_countries(
    figure: Figure,
    x: Floats,
    solid: dict[str, Floats],
    dashed: dict[str, Floats],
    before: dict[str, Floats],
    suffix: str = "",
) -> None:
    if before:
        figure.line(*joined(x, *before.values()), figure.theme.baseline, width=1.5)
        figure.end_label(before["home"][-1], "Baseline", figure.theme.baseline)
    for k, colour in colours(figure.theme).items():
        label = k.capitalize() + suffix
        if dashed:
            figure.line(x, dashed[k], colour, width=1.3, dash=DASH, label="" if solid else label)
        if solid:
            figure.line(x, solid[k], colour, width=2.2, label=f"<b>{label}</b>")


def simulation(scene: Scene) -> Drawing:
    """One history, with and without leaning."""
    table, is_twin = (
        scene.result.tables["paths"],
        scene.result.summary["expectations"] == "rational",
    )
    subject = "Simulated prices, rational expectations" if is_twin else "Simulated house prices"
    plain, leaning = (
        {k: table[f"{k}_price{rule}"] for k in COUNTRIES} for rule in ("", "_leaning")
    )
    before, note = _baseline_history(scene)
    y = Axis.around_zero(
        PER_CENT, *plain.values(), *leaning.values(), *before.values(), percent=False
    )
    figure = Figure(scene.theme, Axis.over_time(table["quarter"]), y)
    leans = _leans(scene.scenario.parameters)  # The solid lines are always the user's own rule.
    solid, dashed = (leaning, plain) if leans else (plain, leaning)
    _draw_countries(figure, table["quarter"], solid, dashed, before)
    figure.hover(
        table["quarter"],
        "Quarter",
        {"Home": plain["home"], "Foreign": plain["foreign"], "Home, leaning": leaning["home"]},
        ".1f",
    )
    return Drawing(
        f"{subject} (extension)",
        figure.to_dict(),
        f"{scene.result.verdict} Dashed lines: the same shocks, {'without' if leans else 'with'} "
        f"that rule.{note}",
    )


def _leans(p: Any) -> bool:
    return bool(p.price_level_response or p.price_growth_response)


def _baseline_history(scene: Scene) -> tuple[dict[str, Floats], str]:
    """Home's price under the baseline's own rule, or else why it cannot be compared."""
    if not scene.baseline:
        return {}, ""
    if scene.baseline.summary["expectations"] != scene.result.summary["expectations"]:
        return (
            {},
            " The baseline is not drawn, because only one of the two can be solved with learning.",
        )
    rule = "_leaning" * _leans(scene.scenario.baseline)
    return {"home": scene.baseline.tables["paths"][f"home_price{rule}"]}, ""


def plan(scene: Scene) -> Drawing:
    """What a household that expects growth plans to hold."""
    theme, table = scene.theme, scene.result.tables["plan"]
    before = (
        scene.baseline.tables["plan"]["belief_effect"]
        if scene.baseline
        else np.full(len(table["quarter"]), np.nan)
    )
    y = Axis.around_zero(
        "% change in its housing", table["belief_effect"], table["cash_flow"], before, percent=False
    )
    figure = Figure(theme, Axis("Quarters ahead", 0, table["quarter"][-1]), y)
    figure.line(table["quarter"], before, theme.baseline, width=1.5, label="Baseline")
    figure.line(
        table["quarter"], table["cash_flow"], theme.ink, width=1.3, dash=DASH, label="Cash flow"
    )
    figure.line(
        table["quarter"], table["belief_effect"], theme.accent, width=2.2, label="<b>Housing</b>"
    )
    figure.hover(table["quarter"], "Quarter", {"Housing": table["belief_effect"]}, ".1f")
    price_effect = (
        f"A price 1% higher lowers its planned housing by {-table['price_effect'][0]:.3f}% at "
        "every horizon."
    )
    return Drawing(
        "The plan of a household that expects prices to rise",
        figure.to_dict(),
        f"{scene.result.verdict} {price_effect}",
    )
