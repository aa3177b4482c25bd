"""Groups of countries, such as the OECD and the euro area, by their codes and names."""

import re
from functools import lru_cache

from housedash.data.spelling import plain

# The code, the name for display, and the pattern of the spellings in `spelling.plain` text.
_GROUPS = (
    (
        "XM",
        "Euro area",
        r"xm|ea|u2|emu|euro ?(area|zone|raum|gebied|zona|omradet)|zon[ae] (del )?euro|area euro",
    ),
    (
        "EU",
        "European Union",
        r"eu|ue|euu|european union|europaische union|europese unie|union(e)? europe(enne|a)",
    ),
    ("OECD", "OECD", r"oecd|ocde|oeso|ocse"),
    ("OECDE", "OECD Europe", r"oecde|oecd europe"),
    ("EEA", "European Economic Area", r"eea|european economic area"),
    ("G7", "G7", r"g ?7|major seven"),
    ("G20", "G20", r"g ?20"),
    ("World", "World", r"xw|wld|world|welt|monde|wereld"),
    ("Advanced economies", "Advanced economies", r"5r|advanced economies"),
    ("Emerging economies", "Emerging economies", r"4t|emerging (market )?(economies|markets)"),
    ("Aggregate", "Aggregate", r"aggregate"),
)
_MEMBERS = r"(countries|members|member states|lander|pays|landen|paises|paesi)"
_SPELLINGS = [
    (
        code,
        name,
        re.compile(
            rf"(the )?({words})( total| aggregate| average| all countries| (ea|eu)\d+ \d{{4}} .*)?"
            rf"( ?(?P<size>\d\d?)( {_MEMBERS})?(?P<years>( from)?( \d{{4}})*))?"
        ),
    )
    for code, name, words in _GROUPS
]
_LOOSELY = re.compile(
    r"\b(euro ?(area|zone)|european union|oecd|aggregate|economies|all countries)\b"
)


@lru_cache(maxsize=8192)
def group(text: str) -> tuple[str, str] | None:
    """The code and the name of the group that the whole of a text names.

    A fixed membership is a group of its own: "Euro area (17 countries)" is EA17, and not XM.
    """
    words = plain(text)
    for code, name, spellings in _SPELLINGS:
        if not (found := spellings.fullmatch(words)):
            continue
        if not (size := found["size"]):
            return code, name
        if code == "EU" and size == "27" and "2007" in found["years"]:  # With Britain.
            return "EU27_2007", f"{name} (27 countries, 2007 to 2013)"
        if code in ("XM", "EU", "EEA", "OECD"):
            return f"{'EA' if code == 'XM' else code}{size}", f"{name} ({size} countries)"
    return None


def is_aggregate(code: str) -> bool:
    """Whether a stored place is a group of countries."""
    return bool(group(code) or _LOOSELY.search(plain(code)))
