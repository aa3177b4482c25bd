"""The pages "Outlook" and "Replay": a policy in one country, from today or in the past."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from housedash.core.policy import Policy
from housedash.core.words import number, percent
from housedash.studies.outlook import OUTLOOK
from housedash.studies.outlook.words import signed
from housedash.web import data_panel, outlook_levers
from housedash.web.charts.outlook import evidence, paths, replay, tables
from housedash.web.declarations import Button, Page, Panel, Tile

_LEVERS = (*outlook_levers.TIMING, "intensity_of_choice_multiple")
_RATES = ("interest_rate_path", "interest_rate_path_stays", "interest_rate_fade")


def _get_data() -> Component:
    summary = html.Summary("Download or import data")
    return html.Details([summary, data_panel.sidebar()], className="get-data")


def _example(label: str, **values: float) -> Button:
    """A button that replaces the policy, and keeps the country."""
    return Button(label, lambda _: dict.fromkeys(Policy.declared()) | values)


def _tile(label: str, experiment: str, name: str, caption: str, absent: str = "no figure") -> Tile:
    return Tile(
        label=label, experiment=experiment, name=name, caption=caption, show=signed, absent=absent
    )


_BY_YEAR = Panel(
    name="by_year",
    experiment="paths",
    draw=tables.by_year,
    tables=("by_year",),
    is_chart=False,
    shape="wide",
)

PAGE = Page(
    name=OUTLOOK.name,
    title=OUTLOOK.title,
    question="What would this policy do to my country?",
    model=OUTLOOK,
    levers=("country", *_LEVERS),
    subtitle="Each lever is a change from today. This page is an extension of the papers.",
    sidebar=_get_data,
    sidebar_after=1,
    beneath=outlook_levers.TIMING,
    lists=outlook_levers.lists_from_today,
    remarks=outlook_levers.remarks,
    completes=outlook_levers.with_an_end_to_the_rate,
    more={
        "The path of the rate": _RATES,
        "Today's levels": ("todays_cap", "todays_rate"),
        "The fan": ("refit_fan",),
    },
    evidence=evidence.evidence,
    headline="paths",
    tiles=(
        _tile(
            "Prices after 2 years", "forecast", "effect_2_years", "policy's effect, {after_2_years}"
        ),
        _tile(
            "Prices after 5 years", "forecast", "effect_5_years", "policy's effect, {after_5_years}"
        ),
        _tile("Output", "paths", "largest_output_effect", "at most, Banks model"),
        Tile(
            label="Owners under 35",
            experiment="paths",
            name="young_ownership_5_years",
            caption="year 5, household model",
            show=lambda value: f"{number(100 * value, 1, signed=True)} pts",
            absent="no figure",
        ),
        Tile(
            label="Prices at risk, no change",
            experiment="forecast",
            name="prices_at_risk",
            caption="worst 1 in 20, in 3 years",
            show=lambda value: percent(value, signed=True),
        ),
    ),
    panels=(
        Panel(
            name="prices",
            experiment="forecast",
            draw=paths.prices,
            tables=("fan", "history"),
            shape="tall",
            shows_warnings=True,
        ),
        Panel(
            name="effects",
            experiment="paths",
            draw=paths.effects,
            tables=("effects", "published"),
        ),
        Panel(
            name="policy",
            experiment="forecast",
            draw=paths.policy,
            tables=("policy",),
            buttons=(
                _example(
                    "Try a cap 10 points lower",
                    loan_to_value_change=-0.1,
                    loan_to_value_phase_in=8,
                ),
                _example(
                    "Try rates 200 bp higher",
                    interest_rate_change=0.02,
                    interest_rate_duration=outlook_levers.USUAL_RATE_MOVE,
                ),
            ),
        ),
        _BY_YEAR,
        replace(_BY_YEAR, name="models", draw=tables.models, tables=("models",)),
        replace(_BY_YEAR, name="published", draw=tables.published, tables=("published",)),
    ),
    overlays=(replace(_BY_YEAR, name="overlay_by_year"),),
)

REPLAY = replace(
    PAGE,
    name="replay",
    title="Replay the past",
    question="What if the policy had been in place in the past?",
    subtitle="Each lever is a change from what happened. This page is an extension of the papers.",
    parent=PAGE.name,
    levers=("country", "replay.since", *_LEVERS),
    lists=outlook_levers.lists_in_the_past,
    more={"The path of the rate": _RATES},
    headline="replay",
    tiles=(
        _tile("Largest effect on prices", "replay", "largest_effect", "in {largest_effect_in}"),
        _tile("Effect at the end", "replay", "latest_effect", "in {last_quarter}"),
        _tile("Deepest fall, actual", "replay", "worst_fall", "peak to trough, since {since}"),
        _tile("Deepest fall, with policy", "replay", "policy_worst_fall", "peak to trough"),
    ),
    panels=(
        Panel(
            name="prices",
            experiment="replay",
            draw=replay.prices,
            tables=("replay", "history"),
            shape="tall",
            shows_warnings=True,
        ),
        Panel(name="effect", experiment="replay", draw=replay.effect, tables=("replay",)),
        Panel(
            name="policy",
            experiment="replay",
            draw=paths.policy,
            tables=("policy",),
            buttons=(_example("Try a cap 20 points lower", loan_to_value_change=-0.2),),
        ),
    ),
    overlays=(),
)
