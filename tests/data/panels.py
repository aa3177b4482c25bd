"""A made-up country panel with known responses."""

import numpy as np

COUNTRIES = ("AT", "DE", "ES", "FI", "FR", "NL")
RESPONSE, INTERACTION = 0.8, 0.4


def made_up_panel(quarters=60):
    """Rows under a header. An easing moves prices at once, by more where `permit_days` is high."""
    random = np.random.default_rng(7)
    shape = len(COUNTRIES), quarters
    shock, eonia = random.normal(0, 5, quarters), random.normal(2, 1, quarters)
    days, ownership = random.uniform(60, 250, shape[0]), random.uniform(40, 80, shape[0])
    effect = RESPONSE + INTERACTION * (days - days.mean()) / days.std(ddof=1)
    growth = -effect[:, None] * shock / shock.std(ddof=1) + random.normal(0, 0.2, shape)
    price, gdp, hicp = (
        100 * np.exp(steps.cumsum(axis=1) / 100)
        for steps in (growth, *random.normal(0.4, 0.5, (2, *shape)))
    )
    header = "country quarter real_price real_gdp hicp eonia shock permit_days ownership"
    numbers = np.dstack(
        np.broadcast_arrays(price, gdp, hicp, eonia, shock, days[:, None], ownership[:, None])
    )
    return [header.split()] + [
        [country, f"{2000 + t // 4}Q{t % 4 + 1}", *(f"{x:.4f}" for x in numbers[n, t])]
        for n, country in enumerate(COUNTRIES)
        for t in range(quarters)
    ]


def as_csv(rows):
    return "".join(",".join(row) + "\n" for row in rows).encode()
