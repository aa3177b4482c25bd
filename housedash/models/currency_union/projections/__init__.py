"""The paper's evidence (Section 2): panel local projections of house prices on policy surprises.

Where the paper is silent, these are our choices: a horizon of 20 quarters, h + 1 lags in the
Driscoll-Kraay errors with no small-sample factor, the latest permit days, and no lead or lag from
outside the panel. The checks of fragility are ours too.
"""

from housedash.models.currency_union.projections.claims import CLAIMS
from housedash.models.currency_union.projections.experiment import EXPERIMENT
from housedash.models.currency_union.projections.panel import PANEL

TABLES = (PANEL,)

__all__ = ["CLAIMS", "EXPERIMENT", "TABLES"]
