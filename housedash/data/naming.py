"""Giving each series of a file its country and its measure."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from housedash.core.errors import InputError, quote
from housedash.data import places
from housedash.data.dataset import MEASURES, Series
from housedash.data.files.table import Label, RawSeries, Table
from housedash.data.options import ALL, SKIP, Options
from housedash.data.places import Place
from housedash.data.producers import spelled_out
from housedash.data.spelling import plain, tidy
from housedash.data.vocabulary import Meaning, is_qualifier, is_telling, meaning

_PLACE_HEADING = re.compile(
    r"(\w+ )?(country|countries|cou|iso\d?|geo\w*|location|area|regio\w*|land|pays|pais|city"
    r"|economy|state)\b.*"
)
_NOT_PLACE_HEADING = re.compile(r"unit|adj|measure|freq|cdid|dataset")
_WHOLE_COUNTRY = re.compile(r"(\d+ )?(riket|total\w*|national|nacional|all|whole country)")
_CODE = re.compile(r"[A-Z\d_:]+")
_NOT_CODES = ("sa", "id", "pa", "pr", "pc", "ind", "per", "cpi", "nan", "na", "ir", "mom", "qa")


@dataclass
class Candidate:
    """A series of a file, what it is taken to be, and what became of it.

    Attributes:
        number: Its place in the file, from 1.
        label: What tells it from the file's other series.
        raw: Its cells.
        table: The table that it is in.
        place: Its country or region, if known.
        measure: A measure, or why it is none, as in `vocabulary.Meaning`.
        merit: Of several series of one country and measure, the highest is kept.
        series: Its values, if it is to be kept.
        notes: What was done to it, or why it is not used.
        fault: What the user must mend or say before it can be kept.
    """

    number: int
    label: str
    raw: RawSeries
    table: Table
    place: Place | None
    measure: str | None
    merit: tuple[int, ...]
    series: Series | None = None
    notes: tuple[str, ...] = ()
    fault: str | None = None

    def answers_to(self, key: str) -> bool:
        """Whether a correction's key is its number, one of its labels, or all of them."""
        if key.startswith("#"):
            return key == f"#{self.number}"
        return plain(key) in (plain(self.label), *(plain(own.text) for own in self.raw.labels))


def name_series(
    tables: Sequence[tuple[str, Table]], file_name: str, home: str | None
) -> list[Candidate]:
    """Name the series of each sheet's tables. `home` is the country of the file's producer."""
    candidates: list[Candidate] = []
    stem = file_name.rpartition(".")[0] or file_name
    for sheet, table in tables:
        common = set.intersection(*(set(raw.labels) for raw in table.series))
        titles = [*table.titles, Label("", sheet)]
        headings = [Label("", label.heading) for label in table.series[0].labels]
        titles += [heading for heading in headings if is_telling([heading])]
        parted = [_own_and_shared(raw, common) for raw in table.series]
        telling = [is_telling(own) for own, _ in parted]
        some_tell = any(telling)
        for raw, (own, shared), tells in zip(table.series, parted, telling, strict=True):
            # Where its neighbours say what they are, the title need not be about this one.
            is_stray = some_tell and not tells and not is_qualifier(own)
            measure, merit = (
                Meaning(None) if is_stray else meaning(own, [*shared, *titles], spelled_out(stem))
            )
            place = _place([*own, *shared])
            merit = (place is not None, *merit)
            place = place or _place(titles, codes=False) or _place_of_file(stem, home)
            number = len(candidates) + 1
            label = _label(raw, common, sheet if len(tables) > 1 else "") or f"#{number}"
            candidates.append(Candidate(number, label, raw, table, place, measure, merit))
    return candidates


def correct(candidates: Sequence[Candidate], options: Options) -> set[str]:
    """Apply the user's word, and return the keys that some series answered to."""
    answered = {ALL}
    for key, country in _general_first(options.countries):
        place = places.named(country)
        if not place.code:
            raise InputError("A country needs a code or a name.")
        if key == ALL and len({each.place for each in candidates} - {None}) > 1:
            _keep_only(candidates, place)
            continue
        for each in candidates:
            if key == ALL or each.answers_to(key):
                each.place = place
                answered.add(key)
    for key, measure in _general_first(options.measures):
        chosen = (
            _unnamed(candidates) if key == ALL else [c for c in candidates if c.answers_to(key)]
        )
        for each in chosen:
            is_demoted = each.measure not in (
                *MEASURES,
                None,
            )  # A label may cover growth rates too.
            each.measure, each.merit = measure, (2 + (key != ALL), not is_demoted, *each.merit)
            answered.add(key)
    return answered


def _general_first(corrections: Mapping[str, str]) -> list[tuple[str, str]]:
    return sorted(corrections.items(), key=lambda item: (item[0] != ALL, item[0].startswith("#")))


def _keep_only(candidates: Sequence[Candidate], place: Place) -> None:
    if all(each.place not in (place, None) for each in candidates):
        raise InputError(f"It holds several countries, but not {quote(place.name)}.")
    for each in candidates:
        each.place = each.place or place
        if each.place != place:
            each.measure = SKIP


def _unnamed(candidates: Sequence[Candidate]) -> Sequence[Candidate]:
    """The series that a measure with no label is meant for."""
    unknown = [each for each in candidates if each.measure is None]
    known = [each for each in candidates if each.measure in MEASURES]
    if not unknown and len({each.measure for each in known}) > 1:
        raise InputError(
            "It holds several measures, so say which series you mean, as in "
            f'--measure "{known[0].label}={known[0].measure}".'
        )
    return unknown or known or [each for each in candidates if each.measure != SKIP]


def _own_and_shared(raw: RawSeries, common: set[Label]) -> tuple[list[Label], list[Label]]:
    """A series' labels in words. Those of a table's only series are all its own."""
    own: list[Label] = []
    shared: list[Label] = []
    for label in raw.labels:
        (shared if label in common else own).append(label._replace(text=spelled_out(label.text)))
    return (own, shared) if own else (shared, [])


def _label(raw: RawSeries, common: set[Label], sheet: str) -> str:
    """The labels that are its own, less the codes where each has its words beside it."""
    own = [label for label in raw.labels if label not in common] or raw.labels[-3:]
    texts = [label.text for label in own]
    words = [text for text in texts if not _CODE.fullmatch(text)]
    if len(texts) > 3 and len(words) >= len(texts) // 2:
        texts = words
    return tidy(", ".join(dict.fromkeys(filter(None, [sheet, *texts]))), 120)


def _place(labels: Sequence[Label], *, codes: bool = True) -> Place | None:
    """The place in a column of places, or else the one country that the labels name."""
    listed = [
        label.text
        for label in labels
        if _PLACE_HEADING.fullmatch(plain(label.heading))
        and len(label.heading) < 40
        and not _WHOLE_COUNTRY.fullmatch(plain(label.text))
    ]
    if listed:
        regions = [text for text in listed if not places.country(text)]
        countries = [found for text in listed if (found := places.country(text))]
        has_regions = any(plain(label.heading).startswith(("regio", "city")) for label in labels)
        return (
            places.named(regions[-1])
            if regions and (has_regions or not countries)
            else countries[0]
        )
    texts = [each.text for each in labels if not _NOT_PLACE_HEADING.search(plain(each.heading))]
    named = (places.country(text) for text in texts if plain(text) not in _NOT_CODES)
    whole = set(filter(None, named))
    matches = whole or _mentioned(texts, codes=False) or _mentioned(texts, codes=codes)
    return matches.pop() if len(matches) == 1 else None


def _mentioned(texts: Sequence[str], *, codes: bool) -> set[Place]:
    return {place for text in texts for place in places.mentioned(text, codes=codes)}


def _place_of_file(stem: str, home: str | None) -> Place | None:
    found = places.mentioned(spelled_out(stem), codes=True)
    return places.named(home) if home else found.pop() if len(found) == 1 else None
