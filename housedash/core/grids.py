"""Grids over a lever's range, and where a function on a grid crosses zero."""

import numpy as np

from housedash.core.fields import Number
from housedash.core.result import Floats


def grid(field: Number, points: int, span: tuple[float, float] | None = None) -> Floats:
    """Values evenly spaced on the field's own scale, over `span` or else its whole range."""
    low, high = span or (field.low, field.high)
    return np.geomspace(low, high, points) if field.log else np.linspace(low, high, points)


def first_zero(values: Floats, function: Floats) -> Floats:
    """Interpolate the first change of sign along the last axis of `function`; NaN if none."""
    changes = np.diff(function > 0, axis=-1)
    index = changes.argmax(axis=-1)
    left, right = (
        np.take_along_axis(function, index[..., None] + side, axis=-1)[..., 0] for side in (0, 1)
    )
    gap = np.where(changes.any(axis=-1), left - right, np.nan)
    return np.asarray(values[index] + (values[index + 1] - values[index]) * left / gap)
