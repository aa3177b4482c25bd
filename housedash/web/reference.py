"""The Evidence and Equations tabs."""

from dash import dcc, html
from dash.development.base_component import Component

from housedash.core.claim import RULE, tally
from housedash.core.fields import Number
from housedash.core.model import Model
from housedash.runner.execute import CheckedClaim, check_claims
from housedash.web.controls import data, extension_badge
from housedash.web.tables import table
from housedash.web.visitors import current_store


def evidence(model: Model) -> list[Component]:
    """A tally of the verdicts, and each claim of the paper beside what we compute."""
    checked = check_claims(model, current_store())
    header = ("Claim", "The paper", "Computed here", "Verdict")
    return [
        html.H2(tally(row.finding.verdict for row in checked), className="tally"),
        html.P(f"{RULE} The levers do not affect this table.", className="rule"),
        table(header, map(_claim_row, checked), "prose claims"),
    ]


def _claim_row(checked: CheckedClaim) -> list[object]:
    claim, finding = checked.claim, checked.finding
    drift = "This number has left its tested tolerance: do not rely on it."
    return [
        [claim.statement, html.Small(f"Test: {claim.test}") if claim.test else None],
        [claim.published, html.Small(claim.source)],
        [
            finding.evidence,
            *(html.Small([html.B(f"{label}: "), text]) for label, text in checked.caveats.items()),
            checked.has_drifted and html.Small(drift, className="warning"),
        ],
        html.Span(
            finding.verdict.value, className="finding", **data(verdict=finding.verdict.value)
        ),
    ]


def equations(model: Model) -> list[Component]:
    """The model's equations, and every parameter with its source."""
    defaults = model.parameters.of({})
    rows = [
        [
            [field.label, field.extension and extension_badge(), html.Small(field.help)],
            field.symbol,
            html.Code(name),
            field.show(getattr(defaults, name)),
            field.bounds_shown if isinstance(field, Number) else "",
            field.source,
        ]
        for name, field in defaults.declared().items()
    ]
    return [
        html.H2("Equations and parameters", className="unseen"),
        dcc.Markdown(model.equations, mathjax=True, className="equations"),
        html.H3("Parameters"),
        table(("Parameter", "Symbol", "In code", "Default", "Range", "Source"), rows, "prose"),
    ]
