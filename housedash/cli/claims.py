"""What `housedash verify` prints."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from housedash.core.claim import RULE, tally
from housedash.runner.execute import CheckedClaim

_WIDTH = 100
_MARGIN = 15  # Room for a verdict, or for a model's name.


def claims_report(checked: Mapping[str, Sequence[CheckedClaim]]) -> str:
    """The tally of each model, the rule for verdicts, and then every claim."""
    everything = [row for rows in checked.values() for row in rows]
    tallied = {**checked, "all": everything} if len(checked) > 1 else checked
    lines = [
        _beside(name, tally(row.finding.verdict for row in rows)) for name, rows in tallied.items()
    ]
    lines += ["", textwrap.fill(RULE, _WIDTH)]
    for name, rows in checked.items():
        lines += ["", name, "", *(line for row in rows for line in _claim_lines(row))]
    drifted = sum(row.has_drifted for row in everything)
    lines += ["", f"Claims with a number outside its tested tolerance: {drifted}"]
    return "\n".join(lines)


def _claim_lines(row: CheckedClaim) -> Iterator[str]:
    claim, finding, has_drifted = row
    details = {
        f"Paper ({claim.source})": claim.published,
        "Test": claim.test,
        "Here": finding.evidence,
        **row.caveats,
        "DRIFTED": f"tested as {claim.tested}, within {claim.tolerance:g}." if has_drifted else "",
    }
    yield _beside(finding.verdict, claim.statement)
    yield from (_beside("", f"{label}: {text}") for label, text in details.items() if text)


def _beside(label: str, text: str) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=f"{label} ".ljust(_MARGIN),
        subsequent_indent=" " * (_MARGIN + 2),
    )
