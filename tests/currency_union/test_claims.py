"""The verdicts on the paper's claims, about its model and about the data."""

from pytest import approx

import housedash
from housedash.data.store import Store
from housedash.models.currency_union import MODEL
from housedash.runner.execute import check_claims
from tests.claims import assert_verdicts, row_about


def test_the_verdicts(tmp_path):
    checked = check_claims(MODEL, Store(tmp_path))
    assert_verdicts(
        checked,
        holds=15,
        partly=("stock of homes responds", "consume less", "half as large again"),
        fails=("cannot produce", "building permit takes longer", "13 basis points"),
        not_checked=("figures show", "welfare", "Adjustable-rate"),
    )
    assert "Stored estimates" in row_about("building permit takes longer", checked).caveats
    assert "Targeted" in row_about("published steady state", checked).caveats


def test_hours_are_output_less_productivity():
    easing = housedash.run("currency_union", "irf").tables["learning"]
    assert (easing["home_hours"][0], easing["foreign_hours"][0]) == approx(
        (0.0858, 0.1018), abs=1e-4
    )
    path = housedash.run("currency_union", "irf", shock="productivity").tables["learning"]
    assert path["home_output"] - path["home_hours"] == approx(0.9 ** path["quarter"])
