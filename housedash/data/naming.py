"""Giving each series of a file its country and its measure."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from housedash.core.errors import InputError, quote
from housedash.data import locating, places, regions
from housedash.data.dataset import MEASURES, Series
from housedash.data.files.table import Label, RawSeries, Table
from housedash.data.options import ALL, SKIP, Options
from housedash.data.places import Place
from housedash.data.producers import spelled_out
from housedash.data.roles import role_of_heading
from housedash.data.spelling import plain, tidy
from housedash.data.vocabulary import Meaning, is_qualifier, is_telling, meaning, subject_of

_CODE = re.compile(r"[A-Z\d_:]+")
_IRL = re.compile(r"\bIRL\b")
_FRENCH = re.compile(r"\b(loyers?|insee|france|trimestre)\b")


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
        sheet: The name of its sheet in a workbook.
        state_code: The code that it has in place of a country, if that seems to be a state's.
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
    sheet: str = ""
    state_code: str = ""

    def answers_to(self, key: str) -> bool:
        """Whether a correction's key is its number, its sheet, one of its labels, or all."""
        if key.startswith("#"):
            return key == f"#{self.number}"
        texts = (self.label, self.sheet, *(own.text for own in self.raw.labels))
        return any(plain(key) == plain(text) for text in texts if text)


def name_series(
    tables: Sequence[tuple[str, Table]], file_name: str, home: str | None
) -> list[Candidate]:
    """Name the series of each sheet's tables. `home` is the country of the file's producer."""
    candidates: list[Candidate] = []
    stem = file_name.rpartition(".")[0] or file_name
    states = locating.locate_sheets({sheet for sheet, _ in tables})
    for sheet, table in tables:
        common = set.intersection(*(set(raw.labels) for raw in table.series))
        titles = [*table.titles, Label("", "" if sheet in states else sheet)]
        headings = [Label("", label.heading) for label in table.series[0].labels]
        titles += [heading for heading in headings if is_telling([heading])]
        context = [stem, home or "", *(text for each in (*titles, *headings) for text in each)]
        located = locating.locate(_in_words(table, context), context)
        overall, titles = locating.locate_titles([_without_irl(title) for title in titles])
        overall = states.get(sheet, overall)
        if not (overall.place or overall.state_code):
            overall = locating.Location(_place_of_file(stem, home))
        meanings = _meanings([labels for _, labels in located], titles, spelled_out(stem))
        for raw, (own, _), (measure, merit) in zip(table.series, located, meanings, strict=True):
            found = own if own.place or own.state_code or own.stands_apart else overall
            number = len(candidates) + 1
            label = _label(raw, common, sheet if len(tables) > 1 else "") or f"#{number}"
            each = Candidate(number, label, raw, table, found.place, measure, (own.fit, *merit))
            each.sheet, each.state_code = sheet, found.state_code
            candidates.append(each)
    return candidates


def correct(candidates: Sequence[Candidate], options: Options) -> set[str]:
    """Apply the user's word, and return the keys that some series answered to."""
    answered = {ALL}
    for key, country in _general_first(options.countries):
        if not places.named(country).code:
            raise InputError("A country needs a code or a name.")
        if key == ALL and len({each.place or each.state_code for each in candidates} - {""}) > 1:
            _apply_to_many(candidates, country, picks_one=bool(options.measures.keys() - {ALL}))
            continue
        for each in candidates:
            if key == ALL or each.answers_to(key):
                each.place = _answer(country, each.state_code)
                answered.add(key)
    for key, measure in _general_first(options.measures):
        chosen = (
            _unnamed(candidates) if key == ALL else [c for c in candidates if c.answers_to(key)]
        )
        for each in chosen:
            is_demoted = each.measure not in (*MEASURES, None)  # A label may cover growth rates.
            each.measure, each.merit = measure, (2 + (key != ALL), not is_demoted, *each.merit)
            answered.add(key)
    return answered


def _answer(text: str, state_code: str) -> Place:
    """The place that the user means. For the state GA, both "US" and "Georgia" mean the state."""
    place = places.named(text)
    if state_code and regions.has_code(text, state_code):
        return places.region(text)
    is_its_country = state_code and regions.is_code_in(state_code.upper(), place)
    return regions.of_country(state_code, place) if is_its_country else place


def _general_first(corrections: Mapping[str, str]) -> list[tuple[str, str]]:
    return sorted(corrections.items(), key=lambda item: (item[0] != ALL, item[0].startswith("#")))


def _apply_to_many(candidates: Sequence[Candidate], country: str, *, picks_one: bool) -> None:
    """Cut a file of several places down to one, or say which country its states are in."""
    present = {each.place for each in candidates}
    place = places.region(country) if places.region(country) in present else places.named(country)
    states = [each for each in candidates if each.state_code]
    if place not in present and states:
        if not any(plain(each.state_code) == plain(country) for each in states):
            for each in states:
                each.place = regions.of_country(each.state_code, place)
        return
    if place not in present and picks_one and not any(map(places.is_country, present)):
        for each in candidates:  # One of the file's regions is to stand for the country.
            each.place = place
    elif not present & {place, None}:
        raise InputError(f"It holds several countries or regions, but not {quote(place.name)}.")
    for each in candidates:
        each.place = each.place or (None if each.state_code else place)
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


def _in_words(table: Table, context: Sequence[str]) -> list[list[Label]]:
    """Each series' labels, with FRED's ids and the French index of rents spelled out."""
    labels = {label for raw in table.series for label in raw.labels}
    words = {label: _without_irl(label._replace(text=spelled_out(label.text))) for label in labels}
    for label in [label for label in labels if label.text == "IRL"]:
        others = [each for each in labels if each != label]
        is_french = "FR" in context or any(
            _FRENCH.search(plain(text)) for text in (*context, *(each.text for each in others))
        )
        is_among_countries = role_of_heading(label.heading).is_place or any(
            places.country(each.text) for each in others if each.heading == label.heading
        )
        if is_french and not is_among_countries:
            words[label] = label._replace(text="Indice de référence des loyers")
    return [[words[label] for label in raw.labels] for raw in table.series]


def _without_irl(label: Label) -> Label:
    """In "Indice de référence des loyers (IRL)" there is no Ireland."""
    is_rent_index = "reference des loyers" in plain(label.text)
    return label._replace(text=_IRL.sub("", label.text)) if is_rent_index else label


def _meanings(series: Sequence[list[Label]], titles: list[Label], stem: str) -> list[Meaning]:
    """What each series measures, from labels that are not places."""
    common = set.intersection(*map(set, series))
    shared = [label for label in series[0] if label in common]
    owns = [tuple(label for label in labels if label not in common) for labels in series]
    subjects = {own: subject_of(own) for own in owns}
    heading = subject_of([*shared, *titles])
    are_rents = heading == "rent" and "rent" not in subjects.values()
    may_be_rents = (heading or subject_of([Label("", stem)])) == "rent"
    may_be_rents &= "rent" not in subjects.values()
    is_stray = {own: bool(own) and not subjects[own] and not is_qualifier(own) for own in subjects}
    meanings = {}
    for own, subject in subjects.items():
        if may_be_rents and subject == "price" and any(is_stray.values()):
            meanings[own] = Meaning(None)  # It may be the level of rents, or a town.
        elif are_rents and (subject if own else subject_of(shared)) == "price":
            meanings[own] = meaning([*(own or shared), Label("", "rents")], titles, stem)
        elif is_stray[own] and any(subjects.values()):
            meanings[own] = Meaning(None)  # Its neighbours say what they are, and it does not.
        elif any(subjects):
            meanings[own] = meaning(own, [*shared, *titles], stem)
        else:
            meanings[own] = meaning(shared, titles, stem)
    return [meanings[own] for own in owns]


def _label(raw: RawSeries, common: set[Label], sheet: str) -> str:
    """The labels that are its own, less the codes where each has its words beside it."""
    own = [label for label in raw.labels if label not in common] or raw.labels[-3:]
    texts = [label.text for label in own]
    words = [text for text in texts if not _CODE.fullmatch(text)]
    if len(texts) > 3 and len(words) >= len(texts) // 2:
        texts = words
    return tidy(", ".join(dict.fromkeys(filter(None, [sheet, *texts]))), 120)


def _place_of_file(stem: str, home: str | None) -> Place | None:
    return places.named(home) if home else locating.mentioned([spelled_out(stem)], codes=True)
