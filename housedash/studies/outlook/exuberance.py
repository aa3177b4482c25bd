"""When one country's real house prices were explosive."""

from typing import Any

from housedash.core.model import Experiment, Inputs
from housedash.core.quarters import quarter_text
from housedash.core.result import Result, Table
from housedash.core.settings import FLAG, TEXT, NoSettings
from housedash.core.words import listed
from housedash.empirical import exuberance

UNITS = {
    **exuberance.UNITS,
    **dict.fromkeys(["country", "name", "source", "vintage", "last_quarter"], TEXT),
    "episodes": "count",
    "is_exuberant": FLAG,
}


def compute(inputs: Inputs[Any, NoSettings]) -> Result:
    """Run the BSADF test on the real price, and date its episodes."""
    (data,) = inputs.data
    test = exuberance.exuberance_of(data)
    episodes = test.episode_table()
    return Result(
        verdict=_verdict(data.name, episodes),
        summary={
            "gsadf": test.gsadf,
            "bsadf": test.statistic[-1],
            "critical_value": test.critical_value[-1],
            "episodes": len(episodes["start"]),
            "is_exuberant": test.is_booming,
            "last_quarter": quarter_text(test.quarter[-1]),
            **data.description,
        },
        tables={"statistic": test.statistic_table(), "episodes": episodes},
        units=UNITS,
    )


def _verdict(name: str, episodes: Table) -> str:
    findings = []
    for direction, verb in (("boom", "rose"), ("slump", "fell")):
        own = episodes["direction"] == direction
        spans = zip(episodes["start"][own], episodes["end"][own], strict=True)
        if dates := [f"from {start} to {end}" for start, end in spans]:
            findings.append(f"Real prices {verb} explosively {listed(dates)}.")
    if episodes["is_ongoing"].any():
        findings.append("The latest episode is still under way where the data end.")
    return f"{name}: " + (" ".join(findings) or "The test finds no episode of explosive prices.")


EXPERIMENT = Experiment(
    "The spells in which the country's real prices moved explosively (the BSADF test).",
    NoSettings,
    compute,
    reads="country",
)
