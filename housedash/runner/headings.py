"""Readable names for the columns and summary values of results, whose own names are for code."""

import re
from collections.abc import Iterable

# Names that would still say little, or the wrong thing, with spaces for their underscores.
_NAMES = {
    "boom_path": "boom without random shocks",
    "boom_path_early": "boom with the policy from the start",
    "boom_path_no_policy": "boom without the policy",
    "bsadf": "exuberance statistic (BSADF)",
    "deviation": "gap from the fundamental price",
    "effect_2_years": "effect after 2 years",
    "effect_5_years": "effect after 5 years",
    "gap_with": "price gap with the policy",
    "gap_without": "price gap without the policy",
    "gsadf": "largest exuberance statistic (GSADF)",
    "imaginary": "imaginary part",
    "mean_deviation": "mean price gap",
    "mean_without": "mean price gap without the impulse",
    "median_3_years": "median change over 3 years",
    "noise_free": "without random shocks",
    "p_value": "p-value",
    "policy_price": "price with the policy",
    "r_squared": "R-squared",
    "real": "real part",
    "spirits": "animal spirits",
    "young_ownership_5_years": "ownership under 35 after 5 years",
}
# Patterns for parts of a name, applied in this order once its underscores are spaces.
_PARTS = {
    r"^policy (p\d\d|median|worst fall)$": r"\1 with the policy",
    r"\bp0?(\d\d?)\b": r"\1th percentile",
    r" (low|high) (68|95)$": r", \1 end of the \2% band",
    r" (low|high)$": r", \1 end",
    r" sd\b": ", standard deviation",
    r" bubble (on|off)$": r", with the bubble \1",
    r"^calm below ": "calm start from below, ",
    r"^(calm|boom) (?=lowest|highest|runs away)": r"\1 start, ",
    r"^sample (?=\d)": "random path ",
    r"^sample (?=sentiment|trend)": "random path's ",
    r"\btrend share\b": "share of trend followers",
    r"\brunaway share\b": "share of paths that run away",
    r"\byoung ownership\b": "ownership under 35",
    r"\bloan to value\b": "LTV cap",
    r"\bprice to rent\b": "price-to-rent",
    r"\bjarque bera\b": "Jarque-Bera",
    r"\btaylor\b": "Taylor rule's response to",
}
_INITIALS = re.compile(r"\b(auroc|bic|ar\d|ltv|lti|dsti)\b")


def heading(name: str) -> str:
    """Write "policy_p05" as "5th percentile with the policy"."""
    words = _NAMES.get(name)
    if words is None:
        words = name.replace("_", " ")
        for pattern, replacement in _PARTS.items():
            words = re.sub(pattern, replacement, words)
        words = _INITIALS.sub(lambda found: found[0].upper(), words)
    return words[:1].upper() + words[1:]


def headings(names: Iterable[str]) -> dict[str, str]:
    """A heading for each name. Names that would share one keep their own."""
    found = {name: heading(name) for name in names}
    every = list(found.values())
    return {name: text if every.count(text) == 1 else name for name, text in found.items()}
