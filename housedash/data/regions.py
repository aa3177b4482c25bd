"""The states and provinces of the larger countries, whose codes and names can pass for countries.

CA is California as well as Canada, and BE is Berlin, Bern and Belgium.
"""

import re
import unicodedata
from collections.abc import Collection
from functools import cache

from housedash.data import places
from housedash.data.places import Place
from housedash.data.spelling import plain

_COUNTRIES = ("US", "CA", "AU", "DE", "CH", "AT", "BE", "NL", "ES", "IT", "FR", "GB", "BR", "MX")
_WITH_PROVINCES = ("BE", "ES", "IT")  # Their statistics also come by the second level.
_CODE = re.compile(r"[A-Za-z]{2}|[A-Z]{3}|[a-z]{3}")


def is_code(text: str) -> bool:
    """Whether a text has the form of a country's or a state's code."""
    return bool(_CODE.fullmatch(unicodedata.normalize("NFKC", text[:9]).replace(".", "")))


def of_country(code: str, country: Place) -> Place:
    """The region that a code stands for in a country: CA in the US is California."""
    name = _by_code().get(country.code, {}).get(_capitals(code))
    return places.region(name or f"{code}, {country.name}")


def has_code(name: str, code: str) -> bool:
    """Whether some state of this name has this code, as Georgia has GA."""
    states = _by_code().values() if is_code(code) else ()
    return any(plain(each.get(_capitals(code), "")) == plain(name) for each in states)


def is_code_in(code: str, country: Place) -> bool:
    """Whether a text is the code of one of a country's states."""
    return code in _by_code().get(country.code, ())


def share_one_country(codes: Collection[str]) -> bool:
    """Whether all of these are codes of one country's states."""
    wanted = {_capitals(code) for code in codes}
    return any(wanted <= states.keys() for states in _by_code().values())


def is_name(text: str) -> bool:
    """Whether a text is a state's name, or its full code, as in US-CA."""
    return len(text) > 2 and any(plain(text) in names for names in _names().values())


def is_in(text: str, country: Place) -> bool:
    """Whether a text is the name or the code of one of a country's states."""
    return is_code_in(text, country) or plain(text) in _names().get(country.code, ())


def are_state_codes(codes: Collection[str]) -> bool:
    """Whether short codes, taken together, look like those of states and not of countries."""
    codes = {_capitals(code) for code in codes} - {"US", "USA", "UK"}
    countries = {code: found for code in codes if (found := places.whole(code))}
    if not countries:
        return len(codes) > 1 and share_one_country(codes)
    lengths = set(map(len, countries))
    unknown = [code for code in codes - countries.keys() if len(code) in lengths]
    if len(countries) < len(codes):
        return 3 * len(unknown) >= len(codes) or share_one_country(codes)
    unlikely = sum(not places.is_likely(found) for found in countries.values())
    return len(codes) > 2 and 2 * unlikely >= len(codes) and share_one_country(codes)


def _capitals(code: str) -> str:
    """Write "n.y." as "NY"."""
    return plain(code).replace(" ", "").upper()


@cache
def _by_code() -> dict[str, dict[str, str]]:
    states: dict[str, dict[str, str]] = {country: {} for country in _COUNTRIES}
    for country, code, name, is_state in _subdivisions():
        if is_state:
            states[country][code] = name
    return states


@cache
def _names() -> dict[str, set[str]]:
    names: dict[str, set[str]] = {country: set() for country in _COUNTRIES}
    for country, code, name, is_state in _subdivisions():
        if is_state or country in _WITH_PROVINCES:
            names[country] |= {
                plain(name),
                plain(name.partition(",")[0]),
                plain(f"{country} {code}"),
            }
    names["MX"].remove("mexico")  # It is far more often the country.
    return names


@cache
def _subdivisions() -> list[tuple[str, str, str, bool]]:
    """The country, code and name of each, and whether it is of the highest level."""
    import pycountry  # noqa: PLC0415 - slow to import, and most files do not need it

    return [
        (each.code[:2], each.code[3:], each.name.partition(" [")[0], not each.parent_code)
        for each in pycountry.subdivisions
        if each.code[:2] in _COUNTRIES
    ]
