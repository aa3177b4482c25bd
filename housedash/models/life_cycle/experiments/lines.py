"""Exact solutions at a few values of one lever, between which a drag of it is interpolated.

The other levers stay where the user has put them, so a move of any of those needs a new line.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.errors import NoConvergenceError
from housedash.core.model import Inputs, Preview
from housedash.core.result import Floats, Result
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import Pulse
from housedash.models.life_cycle.parameters import LifeCycleParameters

Arrays = Mapping[str, Floats]
Words = tuple[str, ...]
_Inputs = Inputs[LifeCycleParameters, Any]


@dataclass(frozen=True)
class Line:
    """One lever's values, and what is solved at each.

    Attributes:
        nodes: The values. The baseline's own is added, so that no change shows no effect.
        solve: Gives the numbers at one value, and any words about them that hold at all values.
        scale: Turns the lever into a variable in which those numbers are nearly straight.
        shared_as: As for a `Preview`.
    """

    lever: str
    nodes: Sequence[float]
    solve: Callable[[_Inputs, Pulse], tuple[Arrays, Words]]
    scale: Callable[[Any], Any] = np.asarray
    shared_as: str = ""

    def preview(self, report: Callable[[_Inputs, Arrays, Words], Result | None]) -> Preview:
        """The preview whose result `report` writes from the interpolated numbers."""

        def read(inputs: _Inputs, stored: Result) -> Result | None:
            arrays = self._at(getattr(inputs.parameters, self.lever), stored)
            return report(inputs, arrays, stored.warnings) if arrays else None

        return Preview((self.lever,), self._prepare, read, self.shared_as)

    def _prepare(self, inputs: _Inputs) -> Result:
        """A table for each value at which markets clear, with all its numbers in one column."""
        own = getattr(inputs.baseline, self.lever)
        nodes = sorted({own, *(node for node in self.nodes if not np.isclose(node, own))})
        steps, tables, shapes = common.Steps(inputs.progress, len(nodes)), {}, {}
        words: Words = ()
        for node in nodes:
            p = inputs.parameters.model_copy(update={self.lever: node})
            with suppress(NoConvergenceError):
                arrays, words = self.solve(replace(inputs, parameters=p), steps.pulse)
                tables[str(node)] = {"numbers": np.concatenate([*map(np.ravel, arrays.values())])}
                shapes[str(node)] = {name: np.shape(each) for name, each in arrays.items()}
            steps.step()
        return Result(
            verdict=f"Solutions along {self.lever}.",
            summary={"nodes": json.dumps(nodes), "shapes": json.dumps(shapes)},
            tables=tables,
            units=dict.fromkeys(["nodes", "shapes", "numbers"], "various"),
            warnings=words,
        )

    def _at(self, value: float, stored: Result) -> Arrays:
        """A monotone cubic, which keeps shares within their bounds. Empty beside a failed node."""
        nodes, shapes = (json.loads(str(stored.summary[name])) for name in ("nodes", "shapes"))
        solved = {
            node: _unpacked(stored.tables[str(node)]["numbers"], shapes[str(node)])
            for node in nodes
            if str(node) in shapes
        }
        if value in solved:
            return solved[value]
        above = int(np.searchsorted(nodes, value))
        if not (0 < above < len(nodes) and {nodes[above - 1], nodes[above]} <= solved.keys()):
            return {}
        near = [node for node in nodes[max(above - 2, 0) : above + 2] if node in solved]
        common_shapes = {
            name: shape
            for name, shape in shapes[str(near[0])].items()
            if all(name in solved[node] for node in near)
        }
        rows = [np.concatenate([solved[x][name].ravel() for name in common_shapes]) for x in near]
        curve = scipy.interpolate.PchipInterpolator(self.scale(np.array(near)), rows)
        return _unpacked(curve(self.scale(value)), common_shapes)


def _unpacked(numbers: Floats, shapes: Mapping[str, Sequence[int]]) -> Arrays:
    ends = np.cumsum([np.prod(shape, dtype=int) for shape in shapes.values()])
    pieces = zip(shapes.items(), np.split(numbers, ends[:-1]), strict=True)
    return {name: piece.reshape(shape) for (name, shape), piece in pieces}


def grouped(groups: Mapping[str, Arrays]) -> Arrays:
    """Several groups of arrays as one, from which `group` takes them again."""
    return {f"{key} {name}": x for key, arrays in groups.items() for name, x in arrays.items()}


def group(arrays: Arrays, key: str) -> dict[str, Floats]:
    """The arrays that `grouped` put under a key."""
    prefix = f"{key} "
    return {name.removeprefix(prefix): x for name, x in arrays.items() if name.startswith(prefix)}
