"""What the experiments share: units, caveats and the settings of random paths."""

from typing import Annotated

from housedash.core.parameters import Parameters, Values
from housedash.core.settings import FLAG, SEED, TEXT, path_count
from housedash.core.words import percent
from housedash.models.switching.dynamics import State
from housedash.models.switching.long_run import EARLY_BOOM, REST, latest_state
from housedash.models.switching.parameters import SwitchingParameters

GAP = "fraction of the fundamental price"
GAP_A_YEAR = "fraction of the fundamental price a year"
FRACTION = "fraction"
FACTOR = "factor a quarter"

STANDING_UNITS = {
    **dict.fromkeys(["country", "name", "source", "vintage", "last_quarter", "stability"], TEXT),
    **dict.fromkeys(["sentiment", "stability_margin", "critical_discount"], FACTOR),
    **dict.fromkeys(["price_growth", "prices_at_risk"], "fraction over three years"),
    "deviation": GAP,
    "bubble_regime": FLAG,
    "distance_to_tipping_rate": "fraction a year",
}

PATH_START_LABELS = {"rest": "at rest", "boom": "rising", "latest": "latest data"}


class RandomPathSettings(Parameters):
    """Which random draws to use. A baseline and its scenario get the same ones."""

    paths: Annotated[
        int,
        path_count(100, 10_000),
    ] = 1000
    seed: Annotated[
        int,
        SEED,
    ] = 0


def starts_with_limits(values: Values) -> bool:
    """Whether the starting point has position limits. Horizons follow this, and never a lever."""
    return bool(values.get("start.position_limits", values["position_limits"]))


def path_start(name: str, parameters: SwitchingParameters) -> State:
    """The state that one of `PATH_START_LABELS` stands for."""
    return {"rest": REST, "boom": EARLY_BOOM, "latest": latest_state(parameters)}[name]


def start_warning(name: str, parameters: SwitchingParameters) -> tuple[str, ...]:
    """A warning if paths are to start at the latest data, and there are none."""
    if name == "latest" and latest_state(parameters) == REST:
        return ("These are not your own estimates, so paths start at rest. See the Monitor.",)
    return ()


def correction_warning(name: str, parameters: SwitchingParameters) -> tuple[str, ...]:
    """Why a tighter policy can look riskier, if paths start above the fundamental."""
    if (gap := path_start(name, parameters).deviation) <= 0:
        return ()
    return (
        f"Prices start {percent(gap)} above their fundamental value. Tightening brings their fall "
        "forward and loosening puts it off, so a tighter policy can look riskier over three years.",
    )


def idle_cap_warning(parameters: SwitchingParameters, *levers_moved: str) -> tuple[str, ...]:
    """A warning if an experiment moves the LTV cap to no effect."""
    if "loan_to_value" in levers_moved and not parameters.position_limits:
        return ("The LTV cap has no effect while position limits are off.",)
    return ()
