"""What a column or a row of labels is for, decided from its heading and its cells as a whole.

This comes before any one cell is read, so that the town of Price is never taken for a measure.
The patterns match `spelling.plain` text.
"""

import re
from collections.abc import Collection, Iterable
from enum import Enum, auto
from functools import lru_cache

from housedash.data import places
from housedash.data.files.table import Label
from housedash.data.spelling import plain
from housedash.data.vocabulary import is_qualifier, is_telling


class Role(Enum):
    """What the cells under one heading are."""

    COUNTRIES = auto()
    PLACES = auto()  # Countries or regions, as under "geo" or "Reference area".
    REGIONS = auto()  # Parts of a country, though some files list countries under "region".
    STATES = auto()  # The same, but a lone code such as DE is in doubt.
    DISTRICTS = auto()  # Towns, counties and provinces, which are never countries.
    LEVELS = auto()  # Kinds of place, as under "RegionType".
    NUMBERS = auto()  # Identifiers and ranks, which say nothing.
    UNITS = auto()  # Units, frequencies and measures, which are never places.
    NOTES = auto()
    UNKNOWN = auto()

    @property
    def is_place(self) -> bool:
        return self.is_local or self in (Role.COUNTRIES, Role.PLACES)

    @property
    def is_local(self) -> bool:
        return self in (Role.REGIONS, Role.STATES, Role.DISTRICTS)


_PLACE_WORDS = {
    Role.DISTRICTS: (
        r"city|cities|towns?|village|count(y|ies)|borough|district\w*|municip\w*|metro\w*|msa|cbsa"
        r"|suburb|neighbou?rhood|local authority|locality|zip|post ?code|prov|provin[csz]\w*"
        r"|[ck]anton\w*|prefecture|bundesland\w*|stadt\w*|ort|gemeinde\w*|\w*kreis|ville|commune"
        r"|departement|ciudad|cidade|comunidad\w*|ccaa|citta|comune|stad|gemeente\w*|plaats"
        r"|kommun(e|er)?|lan|fylke|kunta|miasto|wojewodztwo|uf"
    ),
    Role.COUNTRIES: (
        r"country|countries|cou|iso ?\d?|pays|pais|paese|nation|economy|member states?"
    ),
    Role.STATES: r"states?|(st)?usps|estados?|etat|territor\w*",
    Role.REGIONS: r"regi[oa]\w*",
    Role.PLACES: r"geo(?!rg)\w*|locations?|places?|areas?|land|lander|gebiet|gebied",
}
_PLACE_HEADINGS = {
    role: re.compile(rf"(\w+ )?({words})(name|code)?\b.*") for role, words in _PLACE_WORDS.items()
}
_BY_PLACE = {
    role: re.compile(rf"\b(by|per|nach|par|por|efter) (\w+ )?({_PLACE_WORDS[role]})\b")
    for role in (Role.DISTRICTS, Role.STATES, Role.REGIONS)
}
_LEVEL_WORD = re.compile(r"(typ|type|tipo|level|kind|class|niveau|nivel|ebene)\b")
_COUNTRY_LEVEL = re.compile(r"country|nation(al)?|land|staat|pays|pais")
_LOCAL_LEVEL = re.compile(
    r"region(al)?|state|province|county|city|town|district|municipality|zip|msa|cma|metro( area)?"
    r"|neighbou?rhood|nuts ?[1-3]|bundesland|kreis|stadt|gemeinde|gemeente|provincie|departement"
    r"|commune|ville|provincia|municipio"
)
_NUMBER_HEADING = re.compile(r"(\w+ )*(id|rank|fips)( code)?")
_UNIT_HEADING = re.compile(r"\bunit(?!ed)|adj|measure|freq|cdid|dataset|currency|einheit|eenheid")
_NOTE_HEADING = re.compile(
    r"(\w+ ){0,2}(regime|government|era|phase|episode|event|policy|capital city|income group)s?"
)
_SERIES_HEADING = re.compile(r"\b(series?|indicator|ind|subject|variable|item|name|code|base\w*)\b")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BASE_YEAR = re.compile(r"\d{4} ?= ?100")


@lru_cache(maxsize=1024)
def role_of_heading(heading: str) -> Role:
    """The role that a heading alone announces."""
    words = plain(_CAMEL_HUMP.sub(" ", heading))
    if _NOTE_HEADING.fullmatch(words):
        return Role.NOTES
    if len(heading) < 40 and not (len(words) > 3 and places.exactly(heading)):
        for role, pattern in _PLACE_HEADINGS.items():
            if pattern.fullmatch(words):
                return Role.LEVELS if _LEVEL_WORD.search(words) else role
    return Role.UNITS if _UNIT_HEADING.search(words) else Role.UNKNOWN


def role_of(heading: str, cells: Collection[str]) -> Role:
    """The role of a column, given its heading and its distinct cells."""
    role = role_of_heading(heading)
    if is_identifier(heading) and all(cell.isdecimal() for cell in cells):
        return role if role.is_place else Role.NUMBERS
    if role.is_place and role is not Role.DISTRICTS and all(map(_names_a_subject, cells)):
        return Role.UNKNOWN  # The heading is a title in the table's corner.
    if role.is_place and (role is Role.DISTRICTS or len(cells) == 1):
        return role
    levels = sum(is_country_level(cell) or is_local_level(cell) for cell in cells)
    if plain(heading) == "level":
        return Role.LEVELS if levels else role
    return Role.LEVELS if levels == len(cells) else role


def is_country_level(text: str) -> bool:
    """Whether a kind of place is a country."""
    return bool(_COUNTRY_LEVEL.fullmatch(plain(text)))


def is_local_level(text: str) -> bool:
    """Whether a kind of place is a part of a country, as "state" and "city" are."""
    return bool(_LOCAL_LEVEL.fullmatch(plain(text)))


def role_in_titles(titles: Iterable[str]) -> Role | None:
    """The places that a title promises, as "Rents by city" does."""
    words = " | ".join(map(plain, titles))
    return next((role for role, pattern in _BY_PLACE.items() if pattern.search(words)), None)


def is_identifier(heading: str) -> bool:
    """Whether the numbers under a heading name things, as those under "RegionID" do."""
    return bool(_NUMBER_HEADING.fullmatch(plain(_CAMEL_HUMP.sub(" ", heading))))


def may_be_notes(heading: str, cells: Collection[str], *, are_indices: bool) -> bool:
    """Whether nothing says that a column tells one series from another."""
    role = role_of(heading, cells)
    if role is not Role.UNKNOWN:
        return role is Role.NOTES or (are_indices and "currency" in plain(heading))
    return not (
        _SERIES_HEADING.search(plain(heading))
        or any(_BASE_YEAR.search(cell) for cell in cells)
        or all(describes_a_measure(cell) for cell in cells)
        or all(places.whole(cell) for cell in cells)
    )


def describes_a_measure(text: str) -> bool:
    """Whether a text names a subject, such as rents, or its form, such as an index."""
    return _names_a_subject(text) or is_qualifier([Label("", text)])


def _names_a_subject(text: str) -> bool:
    return is_telling([Label("", text)])
