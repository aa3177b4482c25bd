"""A builder of Plotly figures as plain dicts with typed arrays, which cost almost nothing to send.

Drawing in the browser is the slow part, and its cost is by trace. So pieces of one style share a
trace, and all labels share another.
"""

import base64
import html
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from housedash.core.fields import Number
from housedash.core.grids import runs
from housedash.core.result import Floats
from housedash.web.charts.theme import Theme, veil

FONT = "housedash-sans, system-ui, sans-serif"
DASH = "4px,3px"
_LADDER = (1, 1.5, 2, 3, 4, 6, 8, 10)


@dataclass(frozen=True)
class Axis:
    """An axis whose title carries its unit. Fractions may show as per cent."""

    title: str
    low: float
    high: float
    percent: bool = False
    log: bool = False

    @classmethod
    def of(cls, field: Number, span: tuple[float, float] | None = None) -> "Axis":
        """The axis of a lever, over `span` or else its whole range."""
        title = field.label + (", log scale" if field.log else "")
        title += f", %{field.unit.removeprefix('fraction')}" if field.percent else ""
        return cls(title, *(span or (field.low, field.high)), field.percent, field.log)

    @classmethod
    def around_zero(
        cls, title: str, *series: ArrayLike, least: float = 0.01, percent: bool = True
    ) -> "Axis":
        """An axis that holds the series and zero. Its ends move in rare, round steps."""
        values = np.concatenate([np.ravel(values) for values in series])
        values = values[np.isfinite(values)]
        down, up = -values.min(initial=0), values.max(initial=0)
        least = max(least, down / 5, up / 5)
        return cls(title, -_round_up(max(down, least)), _round_up(max(up, least)), percent)

    @property
    def hover_style(self) -> str:
        """The d3 format of a value under the pointer."""
        return ".2~%" if self.percent else ",.3~r" if self.log else ".4~f"

    @classmethod
    def over_time(cls, quarter: Floats) -> "Axis":
        """An axis of quarters, from 0."""
        return cls("Quarters", 0, float(quarter[-1]))

    def place(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        low, high, at = map(self.scaled, (self.low, self.high, value))
        return (at - low) / (high - low)

    def scaled(self, value: float) -> float:
        """A value as Plotly wants it in a range."""
        return math.log10(value) if self.log else float(value)


class Figure:
    """Add marks from back to front, then call `to_dict`."""

    def __init__(self, theme: Theme, x: Axis, y: Axis, *, zoomable: bool = False) -> None:
        self.theme, self.x, self.y, self._zoomable = theme, x, y, zoomable
        self.label_rows = 10  # How many lines of text fit up the chart.
        self.label_width = 90  # The room for labels at the right, in pixels.
        self.keeps_label_room = False  # Even with no labels, so that the axes hold still in a drag.
        self.bottom_margin = 40  # In pixels. An axis without a title needs less.
        self._traces: list[dict[str, Any]] = []
        self._shapes: list[dict[str, Any]] = []
        self._labels: list[tuple[float, float, str, str, str]] = []
        self._end_labels: list[tuple[float, str, str]] = []

    def add(self, trace: dict[str, Any]) -> None:
        """Add any Plotly trace."""
        self._traces.append({"type": "scatter", "hoverinfo": "skip"} | trace)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        *,
        width: float = 2,
        dash: str = "solid",
        label: str = "",
    ) -> None:
        """A line, broken at NaN, with a label at its right end."""
        if np.isfinite(y).any():
            style = {"color": colour, "width": width, "dash": dash}
            if dash != "solid":  # Or else its dashes would shift at the end of a drag.
                style["simplify"] = False
            self.add({"x": typed(x), "y": typed(y), "mode": "lines", "line": style, "name": label})
            self.end_label(np.ravel(y)[-1], label, colour)

    def band(
        self, x: Floats, low: Floats, high: Floats, fill: str, *, edge: str = "", label: str = ""
    ) -> None:
        """The area between two lines, broken at NaN."""
        loops = [
            (np.r_[x[run], x[run][::-1], np.nan], np.r_[high[run], low[run][::-1], np.nan])
            for run in runs(np.isfinite(low + high))
        ]
        if loops:
            xs, ys = map(np.concatenate, zip(*loops, strict=True))
            line = {"color": edge or fill, "width": 1.3 if edge else 0}
            area = {"fill": "toself", "fillcolor": fill, "line": line, "name": label}
            self.add({"x": typed(xs), "y": typed(ys), "mode": "lines"} | area)
            self.end_label(high[-1], label, self.theme.muted)

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, *, size: int = 9, symbol: str = "circle"
    ) -> None:
        """Points, ringed so that they stand out on any ground."""
        ring = {"color": self.theme.paper, "width": 1.5}
        marker = {"color": colour, "size": size, "symbol": symbol, "line": ring}
        self.add(
            {"x": typed(x), "y": typed(y), "mode": "markers", "marker": marker, "cliponaxis": False}
        )

    def rule(
        self,
        x: float,
        colour: str,
        label: str,
        *,
        dash: str = "solid",
        at_top: bool = True,
        away_from: float | None = None,
        is_short: bool = False,
    ) -> None:
        """A vertical line, if it falls on the axis, labelled on the side with more room.

        Where the axis leaves room, the label keeps away from another line at `away_from`. A short
        line stops before the far edge, so that it does not cross the labels of the lines there.
        """
        if self.x.low <= x <= self.x.high:
            side = "right" if self.x.place(x) > 0.7 else "left"
            if away_from not in (None, x) and 0.27 < self.x.place(x) < 0.73:
                side = "right" if x < (away_from or 0) else "left"
            text = {
                "text": f" {label} ",
                "textangle": 0,
                "xanchor": side,
                "padding": 0,
                "textposition": "end" if at_top else "start",
                "yanchor": "top" if at_top else "bottom",
                "font": {"color": colour, "size": 11.5},
            }
            line = {"color": colour, "width": 1.3, "dash": dash}
            ends = {"y0": 0.06 * (at_top and is_short), "y1": 1 - 0.11 * (is_short and not at_top)}
            self._shape({"type": "line", "x0": x, "x1": x, "line": line, "label": text} | ends)

    def shade(
        self, x: Floats, where: NDArray[np.bool_], opacity: float, label: str = "", colour: str = ""
    ) -> None:
        """Tint the stretches of the axis on which something is dangerous."""
        edges = np.r_[x[0], (x[:-1] + x[1:]) / 2, x[-1]]
        stretches = sorted(runs(where), key=lambda run: run.start - run.stop)
        for rank, run in enumerate(stretches):
            width = (run.stop - run.start) / len(x) if rank == 0 else 0
            text = {
                "text": label
                if width > 0.3
                else "<br>".join(label.rsplit(" ", 2))
                if width > 0.08
                else "",
                "textposition": "bottom center",
                "padding": 26,
                "font": {"color": self.theme.danger, "size": 11.5},
            }
            self._shape(
                {
                    "type": "rect",
                    "x0": edges[run.start],
                    "x1": edges[run.stop],
                    "layer": "below",
                    "fillcolor": veil(colour or self.theme.danger, opacity),
                    "line": {"width": 0},
                    "label": text,
                }
            )

    def label(
        self, x: float, y: float, text: str, colour: str, position: str = "top center"
    ) -> None:
        """Words at a point of the chart."""
        self._labels.append((x, y, text, colour, position))

    def label_point(self, x: float, y: float, text: str) -> None:
        """Words beside a point, on the side that stays within the chart."""
        level = "bottom" if self.y.place(y) > 0.85 else "top"
        side = "left" if self.x.place(x) > 0.7 else "right"
        self.label(x, y, f"  {text}  ", self.theme.ink, f"{level} {side}")

    def you_are_here(self, x: float, y: float) -> None:
        """Mark the scenario's own point, if it is on the chart."""
        if 0 <= self.x.place(x) <= 1 and 0 <= self.y.place(y) <= 1:
            self.dots([x], [y], self.theme.ink, size=11)
            self.label_point(x, y, "<b>You are here</b>")

    def end_label(self, y: float, text: str, colour: str) -> None:
        """Words in the right margin, as near to `y` as their neighbours allow."""
        if text and np.isfinite(y):
            self._end_labels.append((float(y), text, colour))

    def hover(
        self,
        x: Floats,
        heading: str | list[str],
        values: Mapping[str, Floats] | list[str],
        style: str = ".1%",
    ) -> None:
        """What the pointer shows, and where a click lands, anywhere above or below each x.

        `values` holds named columns, which show in the d3 format `style`, or one text for each x.
        The heading names x, or has one text for each too.
        """
        per_point: dict[str, Any]
        if isinstance(values, list):
            lines, per_point = "<br>%{text}", {"text": values}
        else:
            lines = "".join(
                f"<br>{name}: %{{customdata[{i}]:{style}}}" for i, name in enumerate(values)
            )
            per_point = {"customdata": typed(np.column_stack(list(values.values())))}
        if isinstance(heading, list):
            per_point["hovertext"], heading = heading, "%{hovertext}"
        else:
            heading += f" %{{x:{self.x.hover_style}}}"
        template = f"<b>{heading}</b>{lines}<extra></extra>"
        middle = np.full(len(x), (self.y.low + self.y.high) / 2)
        unseen = {"mode": "none", "hoverinfo": "all", "hovertemplate": template, "meta": "hover"}
        self.add({"x": typed(x), "y": typed(middle)} | unseen | per_point)

    def to_dict(self, hovermode: str = "x") -> dict[str, Any]:
        """The finished figure."""
        theme = self.theme
        layout = {
            "xaxis": self._axis(self.x)
            | {
                "showgrid": False,
                "zeroline": False,
                "fixedrange": not self._zoomable,
                "showspikes": hovermode == "x",
                "spikemode": "across",
                "spikethickness": 1,
                "spikedash": "solid",
                "spikecolor": theme.baseline,
            },
            "yaxis": self._axis(self.y) | {"ticks": "", "showline": False, "ticklabelstandoff": 4},
            "margin": {
                "l": 58,
                "r": self.label_width if self._end_labels or self.keeps_label_room else 18,
                "t": 8,
                "b": self.bottom_margin,
            },
            "shapes": self._shapes,
            "paper_bgcolor": theme.paper,
            "plot_bgcolor": theme.paper,
            "font": {"family": FONT, "size": 11, "color": theme.muted},
            "hovermode": hovermode,
            "hoverdistance": -1,
            "hoverlabel": {
                "bgcolor": theme.paper,
                "bordercolor": theme.baseline,
                "align": "left",
                "font": {"family": FONT, "color": theme.ink, "size": 12},
            },
            "dragmode": "zoom" if self._zoomable else False,
            "showlegend": False,
        }
        return {"data": self._traces + self._label_traces(), "layout": layout}

    def _shape(self, shape: dict[str, Any]) -> None:
        self._shapes.append({"xref": "x", "yref": "paper", "y0": 0, "y1": 1} | shape)

    def _axis(self, axis: Axis) -> dict[str, Any]:
        theme = self.theme
        return {
            "title": {"text": axis.title, "standoff": 6, "font": {"size": 11}},
            "type": "log" if axis.log else "linear",
            "range": [axis.scaled(axis.low), axis.scaled(axis.high)],
            "tickformat": ".4~%" if axis.percent else ",.6~f" if axis.log else ".6~f",
            "dtick": 1 if axis.log and axis.high > 100 * axis.low else None,
            "fixedrange": True,
            "ticks": "outside",
            "ticklen": 4,
            "tickangle": 0,  # With the next line, this spares Plotly from measuring every label.
            "ticklabeloverflow": "allow",
            "showline": True,
            **dict.fromkeys(
                ("tickcolor", "linecolor", "zerolinecolor"), theme.tint(theme.muted, 0.45)
            ),
            "gridcolor": theme.grid,
        }

    def _label_traces(self) -> list[dict[str, Any]]:
        ends = sorted(self._end_labels)
        heights = spread([y for y, _, _ in ends], self.y.low, self.y.high, self.label_rows)
        # Plotly hides a label that is off the axis, as the end may be once rounded for sending.
        end = self.x.high - 1e-6 * abs(self.x.high)
        labels = self._labels + [
            (end, y, f" {text}", colour, "middle right")
            for y, (_, text, colour) in zip(heights, ends, strict=True)
        ]
        labels = [label for label in labels if math.isfinite(label[1])]
        if not labels:
            return []
        x, y, text, colour, position = map(list, zip(*labels, strict=True))
        return [
            {
                "type": "scatter",
                "mode": "text",
                "hoverinfo": "skip",
                "cliponaxis": False,
                "x": typed(x),
                "y": list(map(float, y)),
                "meta": {"ends": [y for y, _, _ in ends]},  # The page spreads them to its size.
                "text": text,
                "textposition": position,
                "textfont": {"color": colour, "size": 11.5},
            }
        ]


def typed(values: ArrayLike) -> dict[str, str]:
    """An array in Plotly's binary form."""
    array = np.ascontiguousarray(values, dtype="<f4")
    shape = {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else {}
    return {"dtype": "f4", "bdata": base64.b64encode(array.tobytes()).decode()} | shape


def line_styles(theme: Theme) -> list[tuple[str, str]]:
    """A colour and a dash for each of five lines, so that none relies on its colour alone."""
    dashes = ("solid", "7px,3px", "2px,2px", "8px,3px,2px,3px", "solid")
    return list(zip((theme.accent, *theme.others), dashes, strict=True))


def plain_text(text: str) -> str:
    """Keep Plotly from reading a user's text as markup."""
    return html.escape(text, quote=False)


def joined(x: Floats, *lines: Floats) -> tuple[Floats, Floats]:
    """Several lines over the same x as one broken line, and so as one trace."""
    return np.tile(np.r_[x, np.nan], len(lines)), np.concatenate([np.r_[y, np.nan] for y in lines])


def _round_up(value: float) -> float:
    wanted = 1.08 * value
    decade = 10.0 ** math.floor(math.log10(wanted))
    return next(step * decade for step in _LADDER if step * decade >= wanted)


def spread(heights: list[float], low: float, high: float, rows: int) -> list[float]:
    """Move sorted heights apart until their labels clear each other, staying on the axis."""
    gap = (high - low) / rows
    spread: list[float] = []
    for height in heights:
        spread.append(max(height, spread[-1] + gap if spread else low + gap / 3))
    return [min(y, high - gap / 3 - gap * above) for above, y in enumerate(spread[::-1])][::-1]
