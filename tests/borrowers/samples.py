"""Tables of loans, and the study run on them without the store."""

import numpy as np

from housedash.core.model import Inputs
from housedash.core.settings import NoSettings
from housedash.core.tables import TableData
from housedash.studies.borrowers import BORROWERS

FOUR = "loan,property value,income\n200,250,50\n285,300,70\n300,400,60\n215,430,86\n"


def run(columns, baseline=None, **values):
    table = TableData("mine", "mine.csv", "undated", {k: np.array(v) for k, v in columns.items()})
    cases = map(BORROWERS.parameters.of, (values, baseline or {}))
    return BORROWERS.experiments["limits"].run(Inputs(*cases, NoSettings.of({}), table=table))


def groups(*rows):
    """A table from rows of weight, LTV and kind of borrower."""
    weight, to_value, borrower = zip(*rows, strict=True)
    ones = np.ones(len(rows))
    return {
        "loan": 100 * ones,
        "loan_to_value": to_value,
        "income": 30 * ones,
        "borrower": borrower,
        "weight": weight * ones,
    }
