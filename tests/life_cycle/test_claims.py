"""The verdicts on the paper's claims."""

import pytest

from housedash.core.claim import Verdict
from housedash.data.store import Store
from housedash.models.life_cycle import MODEL
from housedash.runner.execute import check_claims
from tests.claims import assert_verdicts, row_about


@pytest.mark.long
def test_the_verdicts(stocked):
    checked = check_claims(MODEL, Store.default())
    assert_verdicts(
        checked,
        holds=4,
        partly=("ten statistics",),
        fails=("net debt", "hardly change", "closely tracks", "general pattern", "overshoots"),
        not_checked=("surveyed households",),
    )
    tracks = row_about("closely tracks", checked).finding.evidence
    assert tracks.startswith("The correlation is 0.19 with the method of the main text. It is 0.94")
    assert "Targeted" in row_about("ten statistics", checked).caveats


def test_claims_on_data_are_not_checked_without_them():
    assert {c.check(()).verdict for c in MODEL.claims if c.on_data} == {Verdict.NOT_CHECKED}
