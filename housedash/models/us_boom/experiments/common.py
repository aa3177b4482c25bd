"""What the experiments share: units, cautions, and progress."""

from typing import Any

from housedash.core.model import Inputs
from housedash.core.settings import TEXT
from housedash.core.settings import NoSettings as NoSettings
from housedash.core.words import percent
from housedash.models.us_boom.parameters import UsBoomParameters

EXPLOSIVE = 1.6  # Above this price, loans reach the top of their grid.
INDEX, FRACTION = "1997 = 1", "fraction"
UNITS = {
    "year": "year",
    "case": TEXT,
    "ownership": "fraction of households",
    "leverage": "fraction of owners' house value",
    "foreclosures": "fraction of owners a year",
}


class Progress:
    """Counts finished steps. Calling it reports progress, and lets the job be cancelled."""

    def __init__(self, inputs: Inputs[Any, Any], total: int) -> None:
        self._report, self.done, self.total = inputs.progress, 0, total

    def __call__(self) -> None:
        """Report how far the work is."""
        if self._report:
            self._report(self.done, self.total)

    def advance(self) -> None:
        """Count one step, and report."""
        self.done += 1
        self()


def unconverged(parameters: UsBoomParameters) -> tuple[str, ...]:
    """The warning for a result on the coarse grid."""
    warning = "The coarse grid has not converged: it can double the boom and reverse small effects."
    return (warning,) if parameters.grid == "coarse" else ()


def explosive(peak: float) -> tuple[str, ...]:
    """The warning for a boom that outgrows the grid, if this one does."""
    warning = (
        f"Above {percent(EXPLOSIVE - 1, signed=True)}, loans outgrow the model's numerical grid, "
        "so the boom's size is unreliable."
    )
    return (warning,) if peak > EXPLOSIVE else ()
