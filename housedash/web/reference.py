"""The Evidence and Equations tabs."""

from dash import dcc, html
from dash.development.base_component import Component

from housedash.core.fields import Number
from housedash.core.model import Model
from housedash.runner.execute import CheckedClaim, check_claims
from housedash.web.controls import data, extension_badge
from housedash.web.tables import table
from housedash.web.visitors import current_store


def evidence(model: Model) -> list[Component]:
    """Each claim of the paper beside what we compute."""
    intro = "What the paper claims, and what this code finds. The levers do not affect this table."
    rows = map(_claim_row, check_claims(model, current_store()))
    return [html.P(intro), table(("Claim", "The paper", "Computed here", "Verdict"), rows, "prose")]


def _claim_row(checked: CheckedClaim) -> list[object]:
    claim, finding = checked.claim, checked.finding
    drift = "This number has left its tested tolerance: do not rely on it."
    return [
        claim.statement,
        [claim.published, html.Small(claim.source)],
        [finding.evidence, checked.has_drifted and html.Small(drift, className="warning")],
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
