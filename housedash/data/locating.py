"""Finding the country or region of each series in a table.

Each column of labels is judged as a whole. DE is Germany among FR and NL, and is in doubt among
NY and TX.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from housedash.data import places, regions
from housedash.data.files.table import Label
from housedash.data.places import Place
from housedash.data.roles import (
    Role,
    describes_a_measure,
    is_country_level,
    is_local_level,
    role_in_titles,
    role_of,
)
from housedash.data.spelling import plain

# How well a label fits its place. Of two series for one country, the better fit is kept.
UNNAMED, PART, WHOLE = range(3)

_WHOLE_COUNTRY = re.compile(r"(\d+ )?(riket|total\w*|national|nacional|all|whole country)")
_CONTINENT = re.compile(r"(\w+ ){0,2}(europe|asia|africa|americas?|oceania|pacific|middle east)")
_PART = re.compile(
    r"\b(ex|excl\w*|except|without|less|outside|rest|ohne|hors|sauf|zonder|sin|senza|utom|uten"
    r"|(nor|sou)th(ern)?|(ea|we)st(ern)?|city|cities|mainland|metropolit\w*|britain|holland)\b"
)
_TOWN = re.compile(r"(?P<town>[^\W\d][\w.' -]*), ?(?P<state>[A-Z]{2})(-[A-Z]{2})*\b")
_CODE_IN_TEXT = re.compile(r"(?<![^\W_])[A-Z]{2}(?![^\W_])|^[a-z]{2}(?=_)|(?<=_)[a-z]{2}$")
_SERIAL = re.compile(r"[A-Z_:-]*\d[A-Z\d_:-]*")
_NOT_CODES = ("sa", "id", "pa", "pr", "pc", "ind", "per", "cpi", "nan", "na", "ir", "mom", "qa")

_Key = tuple[str, int]  # A heading, and how many later columns have the same one.


class Location(NamedTuple):
    """Where a series is from, as far as its labels say.

    Attributes:
        place: Its country or region.
        fit: UNNAMED, PART or WHOLE.
        state_code: A code that seems to be a state's. Only the user can say what it stands for.
        stands_apart: It is beside several countries, so a country in the title is not its own.
    """

    place: Place | None = None
    fit: int = UNNAMED
    state_code: str = ""
    stands_apart: bool = False


@dataclass(frozen=True, eq=False)
class _Column:
    """A column or a row of labels, and what each cell that is only a place stands for."""

    role: Role
    cells: Collection[str]
    found: dict[str, Location]
    has_state_codes: bool = False

    @cached_property
    def has_several_countries(self) -> bool:
        return (
            len({each.place for each in self.found.values() if places.is_country(each.place)}) > 1
        )


class _Cell(NamedTuple):
    column: _Column
    label: Label

    @property
    def location(self) -> Location:
        return self.column.found.get(self.label.text, Location())

    @property
    def is_country(self) -> bool:
        return places.is_country(self.location.place) or places.is_group(self.location.place)


def locate(
    series: Sequence[Sequence[Label]], titles: Sequence[str] = ()
) -> list[tuple[Location, list[Label]]]:
    """Each series' location, and those of its labels that are left to say what it measures."""
    keyed = [_keyed(labels) for labels in series]
    cells: defaultdict[_Key, dict[str, None]] = defaultdict(dict)
    for labels in keyed:
        for key, label in labels:
            cells[key][label.text] = None
    roles = _roles(cells, [dict(labels) for labels in keyed], role_in_titles(titles))
    has_places = any(role.is_place for role in roles.values())
    columns = {key: _read(roles[key], cells[key], has_places=has_places) for key in cells}
    rows = [[_Cell(columns[key], label) for key, label in labels] for labels in keyed]
    locations = _tell_namesakes_apart([_location(row) for row in rows], rows)
    return [(location, _left(row)) for location, row in zip(locations, rows, strict=True)]


def locate_titles(titles: Sequence[Label]) -> tuple[Location, list[Label]]:
    """The place that a table's titles name, and the titles that are left to name a measure."""
    row = []
    for title in titles:
        role = role_of(title.heading, [title.text])
        row.append(_Cell(_read(role, [title.text]), title))
    return _location(row, codes=False), _left(row)


def locate_sheets(names: Collection[str]) -> dict[str, Location]:
    """The state that each sheet is for, if a workbook has a sheet for each."""
    is_local = len(names) > 1 and _role_by_cells(names).is_local
    return _read_without_heading(names, may_be_local=True).found if is_local else {}


def mentioned(texts: Sequence[str], *, codes: bool) -> Place | None:
    """The one country that longer texts mention. The state in "Chicago, IL" is none."""
    texts = [_TOWN.sub(lambda m: m["town"] if _is_town(m) else m[0], text) for text in texts]
    for with_codes in (False, True)[: 1 + codes]:
        if found := {each for text in texts for each in places.mentioned(text, codes=with_codes)}:
            return found.pop() if len(found) == 1 else None
    return None


def _keyed(labels: Sequence[Label]) -> list[tuple[_Key, Label]]:
    """Each label with its column. Columns of one heading are counted from the last."""
    left = Counter(label.heading for label in labels)
    keyed = []
    for label in labels:
        left[label.heading] -= 1
        keyed.append(((label.heading, left[label.heading]), label))
    return keyed


def _roles(
    cells: Mapping[_Key, Collection[str]],
    rows: Sequence[Mapping[_Key, Label]],
    promised: Role | None,
) -> dict[_Key, Role]:
    """Each column's role, in the light of the other columns and of what the title promises."""
    roles = {key: role_of(key[0], texts) for key, texts in cells.items()}
    nameless = [key for key, role in roles.items() if role is Role.UNKNOWN and _is_bare(cells[key])]
    if Role.LEVELS in roles.values() and not any(each.is_place for each in roles.values()):
        promised = promised or Role.PLACES
    if promised and len(nameless) == 1 and not any(each.is_local for each in roles.values()):
        roles[nameless[0]] = promised
    if country := next((key for key, role in roles.items() if role is Role.COUNTRIES), None):
        for key in [key for key, role in roles.items() if role.is_local]:
            pairs = {(row.get(country), row.get(key)) for row in rows}
            is_grouping = len(pairs) == len(cells[country]) > len({label for _, label in pairs})
            is_grouping &= all(label for _, label in pairs)
            roles[key] = Role.NOTES if is_grouping else Role.DISTRICTS
    return roles


def _is_bare(cells: Collection[str]) -> bool:
    return len(cells) > 1 and 2 * sum(map(describes_a_measure, cells)) < len(cells)


def _left(row: Sequence[_Cell]) -> list[Label]:
    return [
        label
        for column, label in row
        if column.role not in (Role.LEVELS, Role.NUMBERS, Role.NOTES)
        and label.text not in column.found
    ]


def _read(role: Role, cells: Collection[str], *, has_places: bool = False) -> _Column:
    """Decide what each cell stands for. `has_places` says that some heading announces places."""
    if role is Role.UNKNOWN:
        return _read_without_heading(cells, may_be_local=not has_places)
    if not role.is_place:
        return _Column(role, cells, {})
    names = [cell for cell in cells if not _WHOLE_COUNTRY.fullmatch(plain(cell))]
    return _Column(role, cells, _places(role, names))


def _places(role: Role, cells: Collection[str]) -> dict[str, Location]:
    codes = {cell for cell in cells if regions.is_code(cell)}
    countries = _countries(role, cells, codes)
    is_in_doubt = any(places.country(code) for code in codes if code not in countries)
    return {
        cell: Location(countries[cell], _fit(cell, countries[cell]))
        if cell in countries
        else Location(state_code=cell)
        if is_in_doubt and regions.is_code(cell)
        else Location(places.region(cell), WHOLE)
        for cell in cells
    }


def _countries(role: Role, cells: Collection[str], codes: Collection[str]) -> dict[str, Place]:
    """The cells of a column of places that are countries, or groups of them."""
    is_local = role.is_local
    look_up = places.exactly if is_local else places.whole
    found = {cell: place for cell in cells if (place := look_up(cell))}
    # No state or town goes by these.
    certain = {cell: place for cell, place in found.items() if _is_unmistakable(cell, place)}
    if role is Role.DISTRICTS:
        return certain | {
            cell: place
            for cell, place in found.items()
            if cell not in codes and _is_home_of(place, set(cells) - {cell})
        }
    likely = {cell for cell, place in found.items() if places.is_likely(place)}
    others, are_all = found.keys() - certain.keys(), len(found) == len(cells)
    are_most = 2 * len(others) > len(cells) - len(certain)
    are_most &= not is_local or 2 * len(likely & others) >= len(others)
    if role is Role.COUNTRIES:
        are_codes_sound = not (regions.are_state_codes(codes) and _has_odd_state(codes))
    elif is_local:
        are_codes_sound = are_most and not regions.are_state_codes(codes)
        doubtful = set(codes) - certain.keys()
        is_lone_country = len(doubtful) == 1 and role is Role.REGIONS
        are_codes_sound &= is_lone_country or not regions.share_one_country(doubtful)
    else:
        are_codes_sound = not regions.are_state_codes(codes)
    return certain | {
        cell: place
        for cell, place in found.items()
        if (
            are_codes_sound
            if cell in codes
            else role is Role.COUNTRIES
            or are_most
            or ((cell in likely or are_all) and not regions.is_name(cell))
        )
    }


def _is_unmistakable(cell: str, place: Place) -> bool:
    return place.code in ("US", "GB") or (places.is_group(place) and not regions.is_code(cell))


def _has_odd_state(codes: Collection[str]) -> bool:
    return not all(map(places.whole, codes)) and regions.share_one_country(codes)


def _is_home_of(country: Place, cells: Collection[str]) -> bool:
    """Whether a column lists a country's own provinces, so that its name there is their total."""
    return any(regions.is_in(cell, country) for cell in cells)


def _fit(text: str, place: Place) -> int:
    return PART if _PART.search(plain(text).replace(plain(place.name), "")) else WHOLE


def _role_by_cells(cells: Collection[str]) -> Role:
    """What a column with no telling heading holds, if half of it or more is places."""
    bare = [cell for cell in cells if not describes_a_measure(cell)]
    codes = [cell for cell in bare if regions.is_code(cell)]
    if 2 * len(codes) >= len(cells) and regions.are_state_codes(codes):
        return Role.STATES
    countries = [cell for cell in bare if places.country(cell)]
    if any(plain(cell) not in _NOT_CODES for cell in countries):
        groups = [cell for cell in cells if places.is_group(places.whole(cell))]
        if len({*countries, *groups}) == len(cells):
            return Role.PLACES
    else:
        countries = groups = []
    towns = [cell for cell in cells if (found := _TOWN.match(cell)) and _is_town(found)]
    states = [cell for cell in bare if regions.is_name(cell) and plain(cell) not in _NOT_CODES]
    if 2 * len([cell for cell in towns if not describes_a_measure(cell)]) >= len(cells):
        return Role.DISTRICTS
    if 2 * len(states) >= len(cells) and not set(states) <= set(countries):
        return Role.STATES
    return Role.PLACES if 2 * len({*countries, *groups}) >= len(cells) else Role.UNKNOWN


def _read_without_heading(cells: Collection[str], *, may_be_local: bool) -> _Column:
    """Only the cells that are nothing but a place are read as one. Others may name a measure."""
    could_be_places = any(not (describes_a_measure(c) or _SERIAL.fullmatch(c)) for c in cells)
    if not may_be_local and (len(cells) == 1 or not could_be_places):
        return _Column(Role.UNKNOWN, cells, {})
    role = _role_by_cells(cells)
    if role.is_local and (may_be_local or any(map(regions.is_name, cells))):
        names = [cell for cell in cells if _TOWN.match(cell) or not describes_a_measure(cell)]
        return _Column(role, cells, _places(role, names))
    if not may_be_local and all(map(regions.is_code, filter(places.country, cells))):
        role = Role.UNKNOWN  # Beside a column of places, DE may as well mean detached.
    found = {}
    for cell in cells:
        place = places.whole(cell) if role is Role.PLACES else places.exactly(cell)
        is_sure = role is Role.PLACES or (len(cell) > 3 and _is_likely_country(place))
        if place and is_sure and (places.exactly(cell) or not describes_a_measure(cell)):
            found[cell] = Location(place, _fit(cell, place))
        elif _is_part_of_a_country(cell):
            found[cell] = Location(places.region(cell), WHOLE)
    codes = [code for cell in cells for code in _CODE_IN_TEXT.findall(cell)]
    codes = [code for code in codes if code.lower() not in _NOT_CODES]
    has_state_codes = regions.are_state_codes(codes) and regions.share_one_country(codes)
    return _Column(Role.UNKNOWN, cells, found, has_state_codes)


def _is_likely_country(place: Place | None) -> bool:
    return place is not None and places.is_likely(place) and not places.is_group(place)


def _is_town(found: re.Match[str]) -> bool:
    """Whether "Words, XX" is a town and its US state, and not a measure and its country."""
    last_word = found["town"].split()[-1]
    is_country_too = places.country(found["state"]) is not None
    return regions.is_code_in(found["state"], places.named("US")) and not (
        is_country_too and (describes_a_measure(last_word) or last_word.islower())
    )


def _is_part_of_a_country(text: str) -> bool:
    """Whether a text is only a name such as "UK excluding London" or "West Germany"."""
    if len(text) > 60 or not _PART.search(plain(text)) or describes_a_measure(text):
        return False
    country = mentioned([text], codes=False)
    return country is not None and _fit(text, country) == PART


def _location(row: Sequence[_Cell], *, codes: bool = True) -> Location:
    cells = [cell for cell in row if cell.label.text in cell.column.found]
    listed = [cell for cell in cells if cell.column.role.is_place]
    if listed:
        levels = [plain(label.text) for column, label in row if column.role is Role.LEVELS]
        return _among_listed(listed, levels)
    if found := {cell.location for cell in cells}:
        return min(found, key=lambda each: each.fit) if _agree(found) else Location()
    open_cells = [cell for cell in row if cell.column.role is Role.UNKNOWN]
    for column, label in open_cells:
        if column.has_state_codes and (code := _CODE_IN_TEXT.search(label.text)):
            return Location(state_code=code[0])
    texts = [label.text for _, label in open_cells]
    if place := mentioned(texts, codes=codes):
        return Location(place, min(_fit(text, place) for text in texts))
    is_total = any(_WHOLE_COUNTRY.fullmatch(plain(label.text)) for _, label in row)
    stands_apart = any(column.has_several_countries for column, _ in row)
    return Location(fit=WHOLE if is_total else UNNAMED, stands_apart=stands_apart)


def _agree(locations: Collection[Location]) -> bool:
    return len({each.place for each in locations}) == 1


def _among_listed(cells: Sequence[_Cell], levels: Sequence[str]) -> Location:
    """The smallest place that a row's columns of places name."""
    countries = [cell for cell in cells if cell.is_country]
    if any(map(is_country_level, levels)):
        for cell in cells:
            if place := places.whole(cell.label.text):
                return Location(place, _fit(cell.label.text, place))
    elif any(map(is_local_level, levels)):
        countries = [cell for cell in countries if cell.column.role is Role.COUNTRIES]
    # CA beside California is no country.
    names = [cell.label.text for cell in cells if not cell.is_country]
    countries = [
        cell
        for cell in countries
        if cell.column.role is Role.COUNTRIES
        or not any(regions.has_code(name, cell.label.text) for name in names)
    ]
    local = [cell for cell in cells if cell not in countries]
    if countries:
        local = [cell for cell in local if _lies_within(cell, countries)]
    if not local:
        # A code is more exact than the name beside it: EA19 and EA20 may both be "Euro area".
        return min(countries, key=lambda cell: (_is_group(cell), len(cell.label.text))).location
    named = [cell for cell in cells if not _SERIAL.fullmatch(cell.label.text)]
    named = [cell for cell in named if cell in local or cell.column.role.is_local] or local
    if levels or any(cell.column.role is Role.DISTRICTS for cell in named):
        named = [cell for cell in named if cell.column.role is not Role.STATES] or named
    finest = max(
        reversed(named), key=lambda cell: (len(cell.column.cells), len(cell.label.text) > 3)
    )
    text, country = finest.label.text, countries[0].location.place if countries else None
    if country and (finest.location.state_code or regions.is_code_in(text, country)):
        return Location(regions.of_country(text, country), WHOLE)
    if finest.is_country:  # A town such as Mexico, in Missouri.
        is_code = regions.is_code(text)
        return Location(state_code=text) if is_code else Location(places.region(text), WHOLE)
    return finest.location


def _is_group(cell: _Cell) -> bool:
    return places.is_group(cell.location.place)


def _lies_within(cell: _Cell, countries: Sequence[_Cell]) -> bool:
    """Whether a cell is a part of the row's country, and not its code or its continent."""
    text = cell.label.text
    if _CONTINENT.fullmatch(plain(text)):
        return False
    if any(places.exactly(text) == each.location.place for each in countries):
        return False
    finer = len(cell.column.cells) - max(len(each.column.cells) for each in countries)
    if cell.column.role.is_local:
        is_beside_local = any(each.column.role.is_local for each in countries)
        return not (is_beside_local and _SERIAL.fullmatch(text))
    return finer > 0 and not _SERIAL.fullmatch(text)


def _tell_namesakes_apart(
    locations: Sequence[Location], rows: Sequence[Sequence[_Cell]]
) -> list[Location]:
    """Add the state to the names of two Springfields."""
    alike = defaultdict(list)
    for number, location in enumerate(locations):
        if location.place and location.place.code == location.place.name:
            alike[location.place].append(number)
    apart = list(locations)
    for place, numbers in alike.items():
        texts: defaultdict[int, dict[int, str]] = defaultdict(dict)
        for number in numbers:
            for column, label in rows[number]:
                if column.role.is_place:
                    texts[id(column)][number] = label.text
        differing = [each for each in texts.values() if len(set(each.values())) > 1]
        if differing and not places.is_group(place):
            best = max(
                differing,
                key=lambda each: (len(set(each.values())), not min(each.values())[0].isdigit()),
            )
            for number, text in best.items():
                apart[number] = Location(places.region(f"{place.name}, {text}"), WHOLE)
    return apart
