"""Countries by their codes and names, in English and the main European languages."""

import gettext
import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from housedash.data.aggregates import group
from housedash.data.spelling import plain, tidy


class Place(NamedTuple):
    """A country with its ISO 3166 alpha-2 code, or a region whose code is its name."""

    code: str
    name: str


_LANGUAGES = ("de", "fr", "nl", "es", "it", "pt", "sv", "da", "nb", "fi", "pl")
_SHORT_NAMES = {"XM": "Euro area", "XK": "Kosovo", "RU": "Russia"}
_ALIASES = {
    "GB": ("uk", "u k", "great britain", "britain"),
    "US": ("u s", "u s a"),
    "GR": ("el",),
    "NL": ("the netherlands", "holland", "nl01"),
    "KR": ("korea", "republic of korea"),
    "TR": ("turkey",),
    "CN": ("china people s republic of",),
    "HK": ("hong kong sar",),
    "XM": ("ea", "eurozone", "euro zone"),
}
# Only these are looked for inside longer text, where most codes and some names are also words.
_LIKELY = frozenset(
    re.findall(
        r"\w+",
        "AT AU BE BG BR CA CH CL CN CO CY CZ DE DK EE ES FI FR GB GR HK HR HU IE IL IN IS IT JP KR "
        "LT LU LV MT MX MY NL NO NZ PL PT RO RU SE SG SI SK TH TR US XM ZA",
    )
)
_ALSO_WORDS = frozenset(["at", "be", "de", "el", "in", "is", "it", "my", "no", "can", "island"])
_OTHER_PLACES = re.compile(r"northern ireland|new mexico|(north|south|zuid|noord) holland")
_SIZED_GROUP = re.compile(r"\b(ea|eu|euro area |european union )[12]\d\b")


@lru_cache(maxsize=8192)
def country(text: str) -> Place | None:
    """The country that the whole of a text names, as in "nld", "Nederland" or "NL: Holland".

    Of the groups of countries, only the euro areas count.
    """
    for part in _parts(text):
        if (found := group(part)) and found[1].startswith(_SHORT_NAMES["XM"]):
            return Place(*found)
        if place := _english().get(plain(part)):
            return place
    return _translated().get(plain(text))


@lru_cache(maxsize=8192)
def whole(text: str) -> Place | None:
    """The country or the group of countries that the whole of a text names."""
    groups = (Place(*found) for part in _parts(text) if (found := group(part)))
    return country(text) or next(groups, None)


def exactly(text: str) -> Place | None:
    """Like `whole`, but with nothing beside the name: "CA: California" is not Canada."""
    found = whole(text)
    is_exact = plain(text) in _english() or group(text) or _parts(text)[1:3] == (text, text)
    return found if is_exact else None


def named(text: str) -> Place:
    """The country or group of that name, or else a region of the user's own."""
    return whole(text) or region(text)


def region(name: str) -> Place:
    """A region, even if a country has the same name."""
    name = tidy(unicodedata.normalize("NFC", name[:500]), 60)  # macOS parts accents from letters.
    return Place(name, name)


def is_country(place: Place | None) -> bool:
    """Whether a place is one country, and neither a region nor a group."""
    return place is not None and place.code != place.name and not is_group(place)


def is_group(place: Place | None) -> bool:
    """Whether a place is a group of countries."""
    return place is not None and group(place.code) == place


def is_likely(place: Place) -> bool:
    """Whether a place is one of those for which house prices are commonly published."""
    return place.code in _LIKELY or is_group(place)


def _parts(text: str) -> tuple[str, ...]:
    return text, text.partition(":")[0], text.partition("(")[0], text.lstrip("0")


def mentioned(text: str, *, codes: bool) -> set[Place]:
    """The countries in a text. With `codes`, "NL price" and "price_nl" count too."""
    if (sized := _SIZED_GROUP.search(plain(text))) and (members := whole(sized[0])):
        return {members}
    words = _OTHER_PLACES.sub("", plain(text)).split()
    capitals = {word.lower() for word in re.findall(r"(?<![^\W_])[A-Z]{2,3}(?![^\W_])", text)}
    found = set()
    for length in (1, 2, 3):
        for start in range(len(words) - length + 1):
            phrase = " ".join(words[start : start + length])
            if len(phrase) > 3 or " " in phrase:
                counts = phrase not in _ALSO_WORDS
            elif codes:
                counts = phrase in capitals or phrase not in _ALSO_WORDS or _is_affix(phrase, text)
            else:
                counts = phrase in capitals and phrase in ("us", "usa", "uk")
            place = (_english().get(phrase) or _translated().get(phrase)) if counts else None
            if place and place.code in _LIKELY:
                found.add(place)
    return found


def _is_affix(word: str, text: str) -> bool:
    return text.lower().startswith(f"{word}_") or text.lower().endswith(f"_{word}")


@cache
def _english() -> dict[str, Place]:
    import pycountry  # noqa: PLC0415 - slow to import, and a stored code does not need it

    index: dict[str, Place] = {}
    for entry in pycountry.countries:
        name = _SHORT_NAMES.get(entry.alpha_2) or getattr(entry, "common_name", entry.name)
        spellings = (
            entry.alpha_2,
            entry.alpha_3,
            entry.name,
            getattr(entry, "official_name", name),
        )
        index |= dict.fromkeys(map(plain, spellings), Place(entry.alpha_2, name))
        index[plain(name)] = Place(entry.alpha_2, name)
    for code, name in _SHORT_NAMES.items():
        index[plain(code)] = index[plain(name)] = Place(code, name)
    for code, aliases in _ALIASES.items():
        index |= dict.fromkeys(aliases, index[plain(code)])
    return index


@cache
def _translated() -> dict[str, Place]:
    import pycountry  # noqa: PLC0415

    names = [entry.name for entry in pycountry.countries if entry.alpha_2 in _LIKELY]
    index: dict[str, Place] = {}
    for language in _LANGUAGES:
        words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        index |= {plain(words.gettext(name)): _english()[plain(name)] for name in names}
    return index
