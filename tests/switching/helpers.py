import math

import numpy as np
from hypothesis import strategies as st

from housedash.core.fields import Choice, Number
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import PRESETS, SwitchingParameters


def parameters(preset=None, **changes):
    return SwitchingParameters.of({**(PRESETS[preset].values if preset else {}), **changes})


def market(preset=None, table=3, **moved):
    return Market.of(parameters(preset, table=table), **moved)


def plain_step(m, state, shock=0.0):
    """The equations as printed, in plain Python: the second route to every kernel."""
    x1, x2, x3, n1, h = state
    z = m.intensity_of_choice * m.belief_gap * (x1 + m.risk_premium - m.gross_discount * x2) * x3
    n1 = m.belief_inertia * n1 + (1 - m.belief_inertia) / (1 + math.exp(min(z, 50)))
    if not m.position_limits:
        s = 0
    elif x1 > 0:
        s = min(max((1 + x1 - m.loan_to_value) / m.max_own_funds, 0), 1)
    else:
        s = min(-x1, 1)
    belief = m.reversion_belief + m.belief_gap * (1 - n1) * (1 - s)
    d, psi, eps = m.depreciation, m.overhang_premium, m.supply_elasticity
    x = (belief * x1 - psi * (1 - d) * h) / (
        m.gross_discount + m.risk_premium + psi * d * eps
    ) + shock
    return np.array([x, x1, x2, n1, (1 - d) * h + d * eps * x])


def values_of(field):
    if isinstance(field, Number):
        return st.floats(*field.bounds, allow_subnormal=False)
    return st.sampled_from(list(field.options)) if isinstance(field, Choice) else st.booleans()


any_changes = st.fixed_dictionaries(
    {}, optional={name: values_of(field) for name, field in SwitchingParameters.declared().items()}
)
