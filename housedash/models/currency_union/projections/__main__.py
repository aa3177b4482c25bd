"""Rewrite the stored estimates from a file that `housedash data panel` has made."""

import sys

import numpy as np

from housedash.core.quarters import read_quarter
from housedash.models.currency_union.projections import stored
from housedash.models.currency_union.projections.panel import Panel

if __name__ == "__main__":
    rows = np.genfromtxt(sys.argv[1], delimiter=",", names=True, dtype=None, encoding="utf-8")
    columns = {name: rows[name] for name in rows.dtype.names or ()}
    columns["quarter"] = np.array([read_quarter(text) for text in columns["quarter"]])
    stored.FILE.write_text(stored.to_text(Panel.of(columns)), encoding="utf-8")
