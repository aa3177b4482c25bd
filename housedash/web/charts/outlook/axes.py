"""The axes that Outlook's charts share."""

import math

import numpy as np
from numpy.typing import ArrayLike

from housedash.web.charts.figure import Axis, Figure
from housedash.web.charts.theme import Theme


def over_years(theme: Theme, first: float, last: float, up: Axis) -> Figure:
    """An empty chart over calendar time. A year's tick stands at its first quarter."""
    figure = Figure(theme, Axis("", float(first), float(last)), up)
    figure.label_width, figure.bottom_margin = 112, 24
    figure.keeps_label_room = True  # A drag passes through "no change", which has no lines.
    return figure


def price_index(*series: ArrayLike) -> Axis:
    """An axis that holds these levels of a price index, with round ends."""
    values = np.concatenate([np.ravel(each) for each in series])
    low, high = np.nanmin(values), np.nanmax(values)
    step = 10 ** math.floor(math.log10(max(high - low, high / 10) / 2))
    return Axis(
        "Price index, after inflation",
        max(math.floor(low / step - 0.3), 0) * step,
        math.ceil(high / step + 0.3) * step,
    )


def effect(*series: ArrayLike) -> Axis:
    """An axis for a policy's effect on prices."""
    return Axis.around_zero("% against no change", *series)
