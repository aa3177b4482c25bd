"""The boom while the learning rate is dragged: a cubic spline through a few exact paths."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.model import Inputs, Preview
from housedash.core.result import Floats, Result
from housedash.models.us_boom.episode import Date, Episode
from housedash.models.us_boom.experiments import boom
from housedash.models.us_boom.experiments.boom import SPLINE_GAINS
from housedash.models.us_boom.experiments.common import Progress
from housedash.models.us_boom.kept_rule import recall_rule
from housedash.models.us_boom.parameters import UsBoomParameters

LARGEST_DOUBT = 0.01  # As a share of the price of 1997.
_SPARE = 3  # How far the spline moves without this gain is the estimate of its error.
_PRICE, _FORECLOSURES = Date._fields.index("price"), Date._fields.index("foreclosures")


def prepare(inputs: Inputs[UsBoomParameters, boom.Settings]) -> Result:
    """The exact path at each of the spline's gains, and the paths that no gain changes."""
    episode = Episode.of(inputs.parameters)
    episodes = {str(gain): replace(episode, gain=gain) for gain in SPLINE_GAINS}
    episodes |= boom.comparisons(episode)
    progress, tables = Progress(inputs, len(episodes)), {}
    recall_rule(episode, inputs, progress)
    for name, each in episodes.items():
        tables[name] = dict(
            zip(Date._fields, np.transpose(list(each.dates(progress))), strict=True)
        )
        progress.advance()
    return Result(verdict="", summary={}, tables=tables, units=defaultdict(str))


def read(inputs: Inputs[UsBoomParameters, boom.Settings], stored: Result) -> Result | None:
    """The boom at the scenario's gain; None where the spline may be off by more than a point."""
    exact = {
        name: np.column_stack([table[field] for field in Date._fields])
        for name, table in stored.tables.items()
    }
    gain, paths = inputs.parameters.learning_gain, [exact.pop(str(x)) for x in SPLINE_GAINS]
    path = _spline(np.array(SPLINE_GAINS), np.array(paths), gain)
    rougher = _spline(np.delete(SPLINE_GAINS, _SPARE), np.delete(paths, _SPARE, axis=0), gain)
    if abs(path - rougher)[:, _PRICE].max() > LARGEST_DOUBT * path[0, _PRICE]:
        return None
    cases = {"learning": path} | exact
    return boom.report(inputs, {name: [Date(*row) for row in x] for name, x in cases.items()})


def _spline(gains: Floats, paths: Floats, gain: float) -> Floats:
    """Interpolate paths, by gain, date and field. Prices are interpolated in logs."""
    weights = scipy.interpolate.CubicSpline(gains, np.eye(len(gains)))(gain)
    path = np.tensordot(weights, paths, 1)
    path[:, _PRICE] = np.exp(weights @ np.log(paths[:, :, _PRICE]))
    path[:, _FORECLOSURES] = path[:, _FORECLOSURES].clip(0)
    return path


PREVIEW = Preview(("learning_gain",), prepare, read)
