"""Charts over time: the impulse response, the simulation and its beliefs."""

from typing import Any

from housedash.core.result import Result
from housedash.core.words import percent
from housedash.models.switching.dynamics import has_run_away
from housedash.models.switching.experiments.simulation import SAMPLES
from housedash.models.switching.parameters import LEVERS
from housedash.web.charts.figure import Axis, Figure, joined
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene

_GAP = "Price gap, %"
_BOLD_LINE = {
    "boom": "a market that is 12% too high and rising",
    "latest": "the market from its latest data",
}


def response(scene: Scene) -> Drawing:
    """The mean response with its band, and the response without noise."""
    theme, table = scene.theme, scene.result.tables["response"]
    quarter = table["quarter"]
    in_level = scene.result.summary["in_price_level"]
    # A response in the price level and one in the deviation do not belong on one axis.
    comparable = scene.baseline and scene.baseline.summary["in_price_level"] == in_level
    # The user's own move is measured from the baseline, so the baseline has no response to it.
    comparable = comparable and not scene.settings.is_own_move
    before = scene.baseline.tables["response"] if scene.baseline and comparable else None
    shown = [table[name] for name in ("p10", "p90", "mean", "noise_free")]
    shown += [before["mean"], before["noise_free"]] if before else []
    figure = Figure(theme, Axis.over_time(quarter), Axis.around_zero("Change in price, %", *shown))
    figure.label_width = 100
    figure.band(quarter, table["p10"], table["p90"], veil(theme.accent, 0.14), label="80% of paths")
    if before:
        figure.line(quarter, before["noise_free"], theme.baseline, width=1.3, dash="4px,3px")
        figure.line(quarter, before["mean"], theme.baseline, label="Baseline")
    figure.line(
        quarter,
        table["noise_free"],
        theme.accent,
        width=1.5,
        dash="4px,3px",
        label="No other shocks",
    )
    figure.line(quarter, table["mean"], theme.accent, width=2.4, label="<b>Average</b>")
    columns = {"Average": table["mean"], "No other shocks": table["noise_free"]}
    figure.hover(
        quarter, "Quarter", columns | ({"Baseline average": before["mean"]} if before else {})
    )
    note = scene.result.verdict
    if scene.baseline and before and scene.settings.impulse in LEVERS:
        note += f" Grey is the same impulse in the baseline, {_from_to(scene, scene.baseline)}."
    elif scene.settings.is_own_move:
        note += " The size of the move is your own."
    subject = "prices respond" if in_level else "the price gap responds"
    return Drawing(f"How {subject} to {_impulse(scene)}", figure.to_dict(), note)


def _impulse(scene: Scene) -> str:
    settings = scene.settings
    if settings.impulse == "price":
        size = percent(settings.price_shock, 1, signed=True).replace(".0%", "%")
        count = settings.shock_quarters
        return f"a shock of {size}" if count == 1 else f"{count} shocks of {size}"
    move = f"{LEVERS[settings.impulse].name_in_text} going {_from_to(scene, scene.result)}"
    quarters = getattr(settings, f"{settings.impulse}_duration", 0)
    if settings.impulse != "interest_rate" and not quarters:
        return move
    return (
        f"{move} for {quarters} quarter{'s' * (quarters > 1)}" if quarters else f"{move} for good"
    )


def _from_to(scene: Scene, result: Result) -> str:
    lever, summary = LEVERS[scene.settings.impulse], result.summary
    old, new = (lever.show(summary[f"lever_{end}"] or 0) for end in ("before", "after"))
    return f"from {old} to {new}"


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
    figure.end_label(table[SAMPLES[0]][-1], "Random paths", theme.muted)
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
    label = "Acting late" if policy_quarter else _bold_name(scene)
    figure.line(quarter, table["boom_path"], theme.accent, width=2.4, label=f"<b>{label}</b>")
    _mark_peak(figure, scene)
    names = {"boom_path": _bold_name(scene), "p95": "95th percentile", "median": "Median"}
    names |= {"p05": "5th percentile", "runaway_share": "Paths run away"}
    figure.hover(quarter, "Quarter", {label: table[name] for name, label in names.items()})
    note = f"{_bold_line(scene)} {_hidden_move(scene)}".strip()
    return Drawing("How far prices stray from their fundamental value", figure.to_dict(), note)


def _bold_name(scene: Scene) -> str:
    return "The boom" if scene.settings.start == "rest" else "No shocks"


def _mark_peak(figure: Figure, scene: Scene) -> None:
    """Point out the peak that the first tile gives, since later cycles may rise higher."""
    summary: Any = scene.result.summary
    quarter, peak = summary["standard_boom_quarter"], summary["standard_boom_peak"]
    if scene.settings.start == "rest" and peak is not None and quarter <= figure.x.high:
        figure.dots([quarter], [peak], scene.theme.accent)
        if scene.settings.policy_quarter:  # Its line and the other paths would cross the label.
            return
        side = "left" if figure.x.place(quarter) > 0.7 else "right"
        text = f"Boom peak {percent(peak, 1, signed=True)}"
        lift = (figure.y.high - figure.y.low) / 30
        figure.label(quarter, peak + lift, text, scene.theme.ink, f"top {side}")


def _bold_line(scene: Scene) -> str:
    """What the bold line is, and how it squares with the first tile."""
    if scene.settings.start != "rest":
        return f"The bold line follows {_BOLD_LINE[scene.settings.start]}, without shocks."
    summary: Any = scene.result.summary
    peak, path = summary["standard_boom_peak"], scene.result.tables["paths"]["boom_path"]
    text = "The boom follows four shocks of 5%"
    if peak is None:
        return f"{text}, and runs away{'' if has_run_away(path[-1]) else ' after this chart ends'}."
    if summary["standard_boom_quarter"] >= len(path):
        return f"{text}, and peaks after this chart ends."
    return f"{text}; later peaks are the market's own cycle." if path.max() > peak else f"{text}."


def _hidden_move(scene: Scene) -> str:
    """What the policy does to the fundamental price itself."""
    change: Any = scene.result.summary["fundamental_change"]
    if not scene.scenario.moved():
        is_timed = scene.settings.policy_quarter
        return "The policy is your change to the levers; there is none yet." if is_timed else ""
    if change is None:
        return "" if scene.result.warnings else "The baseline's fundamental price is not finite."
    if change == 0:
        return ""
    size = percent(change, 1 if abs(change) < 0.1 else 0, signed=True)
    return f"Not shown: the fundamental price itself moves by {size}."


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
    figure = _beliefs(
        scene, "sentiment", Axis("Expected growth factor", 1 + reach.low, 1 + reach.high)
    )
    figure.line(
        [figure.x.low, figure.x.high], [1, 1], scene.theme.danger, width=1, label="Bubble above 1"
    )
    note = (
        "The factor by which households' average forecast makes a price gap grow in a quarter. "
        "Above 1, beliefs feed the gap, which the paper calls a bubble."
    )
    return Drawing("Market sentiment", figure.to_dict(), note)


def _beliefs(scene: Scene, measure: str, axis: Axis) -> Figure:
    theme, table = scene.theme, scene.result.tables["beliefs"]
    quarter, boom = table["quarter"], table[f"boom_{measure}"]
    figure = Figure(theme, Axis.over_time(quarter), axis)
    figure.line(quarter, table[f"sample_{measure}"], veil(theme.accent, 0.3), width=0.8)
    figure.end_label(table[f"sample_{measure}"][-1], "A random path", theme.muted)
    if scene.baseline:
        before = scene.baseline.tables["beliefs"][f"boom_{measure}"]
        figure.line(quarter, before, theme.baseline, label="Baseline")
    figure.line(quarter, boom, theme.accent, width=2.2, label=f"<b>{_bold_name(scene)}</b>")
    figure.hover(quarter, "Quarter", {_bold_name(scene): boom}, ".0%" if axis.percent else ".3f")
    return figure
