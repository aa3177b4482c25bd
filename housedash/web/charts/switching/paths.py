"""Charts over time: the impulse response, the simulation and its beliefs."""

from typing import Any

from housedash.core.words import percent
from housedash.models.switching.dynamics import has_run_away
from housedash.models.switching.experiments.simulation import SAMPLES
from housedash.models.switching.parameters import LEVERS
from housedash.web.charts.figure import Axis, Figure, joined
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene

_GAP = "% of fundamental"
_BOLD_LINE = {
    "rest": "a boom set off by four shocks of 5%",
    "boom": "a boom under way",
    "latest": "the market from its latest data",
}


def response(scene: Scene) -> Drawing:
    """The mean response with its band, and the response without noise."""
    theme, table = scene.theme, scene.result.tables["response"]
    quarter = table["quarter"]
    in_level = scene.result.summary["in_price_level"]
    # A response in the price level and one in the deviation do not belong on one axis.
    comparable = scene.baseline and scene.baseline.summary["in_price_level"] == in_level
    before = scene.baseline.tables["response"] if scene.baseline and comparable else None
    shown = [table[name] for name in ("p10", "p90", "mean", "noise_free")]
    shown += [before["mean"], before["noise_free"]] if before else []
    figure = Figure(theme, Axis.over_time(quarter), Axis.around_zero(_GAP, *shown))
    figure.band(quarter, table["p10"], table["p90"], veil(theme.accent, 0.14), label="80% of paths")
    if before:
        figure.line(quarter, before["noise_free"], theme.baseline, width=1.3, dash="4px,3px")
        figure.line(quarter, before["mean"], theme.baseline, label="Baseline")
    figure.line(
        quarter, table["noise_free"], theme.accent, width=1.5, dash="4px,3px", label="No noise"
    )
    figure.line(quarter, table["mean"], theme.accent, width=2.4, label="<b>Average</b>")
    columns = {"Average": table["mean"], "No noise": table["noise_free"]}
    figure.hover(
        quarter, "Quarter", columns | ({"Baseline average": before["mean"]} if before else {})
    )
    subject = "prices respond" if in_level else "the price gap responds"
    return Drawing(
        f"How {subject} to {_impulse(scene.settings)}", figure.to_dict(), scene.result.verdict
    )


def _impulse(settings: Any) -> str:
    name = settings.impulse
    if name == "price":
        size = percent(settings.price_shock, 1, signed=True).replace(".0%", "%")
        count = settings.shock_quarters
        return f"a shock of {size}" if count == 1 else f"{count} shocks of {size}"
    if name == "intensity_of_choice":
        return f"{settings.intensity_of_choice_multiple:g} times the intensity"
    change, lever = getattr(settings, f"{name}_change"), LEVERS[name]
    size = lever.digits(abs(change)) + ("-point" if lever.percent else "")
    return f"a {size} {'cut' if change < 0 else 'rise'} in {lever.name_in_text}"


def simulation(scene: Scene) -> Drawing:
    """The fan of random paths, a few of them, and the boom without noise."""
    theme, table = scene.theme, scene.result.tables["paths"]
    quarter, policy_quarter = table["quarter"], scene.settings.policy_quarter
    before = scene.baseline.tables["paths"] if scene.baseline else None
    tables = [table, before] if before else [table]
    booms = [path for t in tables for name, path in t.items() if name.startswith("boom")]
    # A boom that runs away leaves the chart; fitting it in would flatten all else.
    shown = [path.clip(-0.5, 0.5) if has_run_away(path[-1]) else path for path in booms]
    shown += [t[edge] for t in tables for edge in ("p05", "p95")]
    figure = Figure(theme, Axis.over_time(quarter), Axis.around_zero(_GAP, *shown, least=0.1))
    figure.band(quarter, table["p05"], table["p95"], veil(theme.accent, 0.12), label="90% of paths")
    figure.band(quarter, table["p25"], table["p75"], veil(theme.accent, 0.14))
    samples = joined(quarter, *(table[name] for name in SAMPLES))
    figure.line(*samples, veil(theme.accent, 0.42), width=0.8)
    figure.end_label(table[SAMPLES[0]][-1], "Samples", theme.muted)
    if before:
        edges = joined(quarter, before["p05"], before["p95"])
        figure.line(*edges, theme.baseline, width=1, dash="dot")
        figure.line(quarter, before["boom_path"], theme.baseline, label="Baseline")
    if policy_quarter:
        if not before:
            figure.line(quarter, table["boom_path_no_policy"], theme.baseline, label="No policy")
        early = table["boom_path_early"]
        figure.line(quarter, early, theme.accent, width=1.5, dash="4px,3px", label="Acting early")
        figure.rule(policy_quarter, theme.ink, "Policy starts", at_top=False)
    label = "Acting late" if policy_quarter else "No noise"
    figure.line(quarter, table["boom_path"], theme.accent, width=2.4, label=f"<b>{label}</b>")
    names = {"boom_path": "Boom without noise", "p95": "95th percentile", "median": "Median"}
    names |= {"p05": "5th percentile", "runaway_share": "Paths run away"}
    figure.hover(quarter, "Quarter", {label: table[name] for name, label in names.items()})
    return Drawing(
        "Booms and busts: the gap from the fundamental price", figure.to_dict(), _hidden_move(scene)
    )


def _hidden_move(scene: Scene) -> str:
    """What the policy does to the fundamental price itself."""
    change: Any = scene.result.summary["fundamental_change"]
    if not scene.scenario.moved():
        if scene.settings.policy_quarter:
            return "The policy is your change to the levers; there is none yet."
        return f"The bold line follows {_BOLD_LINE[scene.settings.start]}, with no further shocks."
    if change is None:
        return "" if scene.result.warnings else "The baseline's fundamental price is not finite."
    if change == 0:
        return "Your policy leaves the fundamental price itself where it was."
    size = percent(change, 1 if abs(change) < 0.1 else 0, signed=True)
    return f"Your policy also moves the fundamental price by {size}, which this gap hides."


def trend_followers(scene: Scene) -> Drawing:
    """The share of households who follow the trend."""
    figure = _beliefs(scene, "trend_share", Axis("% of households", 0, 1.02, percent=True))
    note = "Households who expect the gap to grow; the rest expect it to close."
    return Drawing("How many follow the trend", figure.to_dict(), note)


def sentiment(scene: Scene) -> Drawing:
    """The average belief, discounted."""
    tables = [result.tables["beliefs"] for result in (scene.result, scene.baseline) if result]
    values = [table[f"{path}_sentiment"] - 1 for table in tables for path in ("boom", "sample")]
    reach = Axis.around_zero("", *values)
    figure = _beliefs(scene, "sentiment", Axis("Factor a quarter", 1 + reach.low, 1 + reach.high))
    figure.line(
        [figure.x.low, figure.x.high], [1, 1], scene.theme.danger, width=1, label="Bubble above"
    )
    note = "The average belief over the discount factor. Above 1 is the paper's bubble regime."
    return Drawing("Market sentiment", figure.to_dict(), note)


def _beliefs(scene: Scene, measure: str, axis: Axis) -> Figure:
    theme, table = scene.theme, scene.result.tables["beliefs"]
    quarter, boom = table["quarter"], table[f"boom_{measure}"]
    figure = Figure(theme, Axis.over_time(quarter), axis)
    figure.line(quarter, table[f"sample_{measure}"], veil(theme.accent, 0.3), width=0.8)
    figure.end_label(table[f"sample_{measure}"][-1], "A sample", theme.muted)
    if scene.baseline:
        before = scene.baseline.tables["beliefs"][f"boom_{measure}"]
        figure.line(quarter, before, theme.baseline, label="Baseline")
    figure.line(quarter, boom, theme.accent, width=2.2, label="<b>No noise</b>")
    figure.hover(quarter, "Quarter", {"No noise": boom}, ".0%" if axis.percent else ".3f")
    return figure
