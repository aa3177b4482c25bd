"""Grids over a lever's range, and where things on a grid change."""

import numpy as np
from numpy.typing import NDArray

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


def runs(flags: NDArray[np.bool_]) -> list[slice]:
    """The stretches over which `flags` is true."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def steps_of(field: Number) -> Floats:
    """Every value that a linear slider offers."""
    return np.round(grid(field, round((field.high - field.low) / field.step) + 1), 10)
