"""The equations one path at a time: the second route, and the benchmark's baseline."""

import math

import numba
import numpy as np

NAMES = (
    "output",
    "inflation",
    "interest_rate",
    "firm_spread",
    "household_spread",
    "house_price",
    "bubble_probability",
)


@numba.njit
def logistic(z):
    return (1 + math.tanh(z / 2)) / 2


@numba.njit
def plain_paths(shocks, ltv, gamma, el, kappa, c1, c2, c3):
    """Shocks are (paths, quarters, 4). Gives the series of `NAMES` along the last axis."""
    m = 1 - 0.79 * 0.2 - 0.21 * 1.1
    a3, k, pledge = -0.01 / m, 0.21 * 0.27 / m, ltv * 0.988
    af, f, beta_e = -0.5 - 2 * a3, -0.02 * (1 + 0.318 / (kappa + 0.025)), 0.95 + 0.04 * ltv
    out = np.empty((len(shocks), shocks.shape[1], 7))
    for n in range(len(shocks)):
        y1 = y2 = y3 = p1 = p2 = p3 = r = h = b1 = b2 = q = v = gy = gp = 0.0
        for t in range(shocks.shape[1]):
            eta, u, eps, housing = shocks[n, t]
            gy = 0.5 * gy + 0.5 * (y1**2 - (y1 - y3) ** 2)
            gp = 0.5 * gp + 0.5 * (p1**2 - (p1 - p3) ** 2)
            ey, ep = logistic(gamma * gy) * y1, logistic(gamma * gp) * p1
            alpha, xh = logistic(gamma * b1 * np.sign(b2)), -0.07 * v
            eq = 0.27 * ey - h + alpha * b1
            y0 = 0.5 * ey + (0.5 + 0.1 / m) * y1 + af * f * ey + a3 * xh + eps
            y0 += k * pledge * (eq - xh / 4) + 0.05 * el * q / m
            r0 = c1 * (0.5 * ep + 0.5 * p1 + eta) + c3 * r + u - ep
            a, g = -0.5 - af * f * 0.5 - k * pledge / 4, c1 * 0.05 + c2
            y = (y0 + a * r0) / (1 - a * g)
            pi = 0.5 * ep + 0.5 * p1 + 0.05 * y + eta
            r = c1 * pi + c2 * y + c3 * r + u
            v = pledge * (eq - (r - ep + xh) / 4)
            h = 0.988 * h + 0.012 * (y + el * q)
            b1, b2 = beta_e * alpha * b1 - ltv * (r - ep + xh) / 4 + housing, b1
            q = 0.27 * y - h + b1
            y1, y2, y3, p1, p2, p3 = y, y1, y2, pi, p1, p2
            for column, value in enumerate((y, pi, r, f * (ey - 0.5 * (r - ep)), xh, q, alpha)):
                out[n, t, column] = value
    return out
