"""What a brief says, whichever form it takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, Self

from housedash.core.errors import InputError
from housedash.core.fields import Choice
from housedash.core.words import listed
from housedash.models import MODELS
from housedash.runner import links
from housedash.runner.cache import VERSION
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import OWN, Scenario
from housedash.web import captions
from housedash.web.declarations import HEADLINE
from housedash.web.view import View

MAX_TITLE, MAX_NOTES = 200, 10_000
_MOVES_IN_A_TITLE, _EFFECTS_NAMED = 2, 3
_ALWAYS = (
    "The effects of a policy are a model's results, not forecasts. Not all of a paper reproduces: "
    "each model's Evidence tab gives every claim with its verdict, as does the command "
    "\u201chousedash verify\u201d."
)


class Preface(NamedTuple):
    """The user's own words, and the address under which she sees the dashboard."""

    title: str
    notes: str
    site: str

    @classmethod
    def of(cls, request: Mapping[str, Any]) -> Self:
        """Take them from a request, or refuse them if they are too long."""
        title, notes = (_whole(request.get(name, "")).strip() for name in ("title", "notes"))
        for what, text, limit in (("title", title, MAX_TITLE), ("notes", notes, MAX_NOTES)):
            if len(text) > limit:
                raise InputError(f"The {what} may have {limit:,} characters, not {len(text):,}.")
        site = _whole(request.get("site", ""))[:500]
        return cls(title, notes, site * site.startswith(("http://", "https://")))


def _whole(text: object) -> str:
    """Text without half characters, which no file can hold."""
    return str(text).encode(errors="replace").decode()


def parts_of(view: View) -> list[str]:
    """The parts of the page that go into its brief, the headline first."""
    left_out = {panel.name for panel in view.page.panels if not panel.in_brief}
    return [part for part in view.parts if part not in left_out]


@dataclass(frozen=True)
class Contents:
    """A page's exact results by experiment, and the reasons for those that it lacks."""

    view: View
    preface: Preface
    outcomes: Mapping[str, Outcome]
    failures: Sequence[str]

    @property
    def link(self) -> str:
        """The address that shows this scenario."""
        return self.preface.site + links.to_address(self.view.scenario, self.view.page.name)

    @property
    def imprint(self) -> str:
        """What made it, and when."""
        return f"housedash {VERSION}, {date.today().isoformat()}"

    @property
    def has_headline(self) -> bool:
        """Whether every result behind the page's headline and tiles is there."""
        return self.outcomes.keys() >= set(self.view.page.experiments_of(HEADLINE))

    @property
    def _summary(self) -> Mapping[str, Any]:
        outcome = self.outcomes.get(self.view.page.headline)
        return outcome.result.summary if outcome else {}

    @property
    def subject(self) -> str:
        """The country, or else the starting point."""
        return captions.subject(self.view.page, self.view.scenario, self._summary)

    @property
    def start(self) -> str:
        """The starting point of a page that has presets."""
        return captions.subject(self.view.page, self.view.scenario, {})

    @property
    def title(self) -> str:
        """The user's own, or else one that names the policy."""
        page, moves = self.view.page, self._moves
        if self.preface.title:
            return self.preface.title
        if self.subject and (policy := self._summary.get("policy")):
            return f"{self.subject}: {policy}"
        what = listed(moves) if len(moves) <= _MOVES_IN_A_TITLE else f"{len(moves)} changes"
        return ": ".join(filter(None, [page.title, what or self.subject]))

    @property
    def _moves(self) -> list[str]:
        """Each difference from the baseline, such as "the LTV cap from 90% to 80%"."""
        scenario = self.view.scenario
        return [
            f"{(field := scenario.field(name)).name_in_text} from "
            f"{field.show(getattr(scenario.baseline, name))} to {field.show(scenario.value(name))}"
            for name in (scenario.moved() if self.view.page.presets else ())
        ]

    @property
    def _effect(self) -> str:
        """What the changes do to the key figures, where the page's headline does not say."""
        page = self.view.page
        if page.states_effect or not (self._moves and self.has_headline and page.tiles):
            return ""
        effects = []
        for tile in page.tiles:
            result, baseline, *_ = self.outcomes[tile.experiment]
            if not baseline:
                return ""
            if (old := tile.text(baseline)) != (new := tile.text(result)):
                effects.append(f"\u201c{tile.label}\u201d from {old} to {new}")
        does = f"takes {listed(effects[:_EFFECTS_NAMED])}" if effects else "moves no key figure"
        return f"Changing {listed(self._moves)} {does}."

    @property
    def changes(self) -> list[tuple[str, str, str]]:
        """Each change's label, its value in the baseline, and its value in the scenario."""
        scenario = self.view.scenario
        if not self.view.page.presets:  # It has no baseline, so its levers themselves say it all.
            return []
        return captions.changes(scenario) + [
            (scenario.label(key), "the default", scenario.field(key).show(scenario.value(key)))
            for key in captions.settings(scenario)
        ]

    @property
    def choices(self) -> list[tuple[str, str]]:
        """On a page without a baseline, each control that counts, with its value."""
        page = self.view.page
        return [] if page.presets else captions.choices(page, self.view.scenario, self._summary)

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters that the page's results rest on."""
        page, scenario = self.view.page, self.view.scenario
        declared = scenario.parameters.declared()
        if not page.presets:
            return [name for name in declared if name in dict(page.controls())]
        return [name for name in declared if not _is_superseded(scenario, name)]

    @property
    def verdicts(self) -> list[str]:
        """The policy and its effect, and then whatever else the headline's experiment found.

        Any other experiment answers another question, so its verdict stays with its chart.
        """
        if not (outcome := self.outcomes.get(self.view.page.headline)):
            return []
        own = outcome.result.verdict
        headline = self.view.verdict() if self.has_headline else own
        said = [text for text in (self._effect, headline, own * (own not in headline)) if text]
        return [*said[:1], *(f"In this scenario: {text}" for text in said[1:])]

    @property
    def _models(self) -> dict[str, str]:
        """By citation, the titles of the models that a study draws on."""
        model = self.view.page.model
        cited = model.citation.splitlines() if model.name not in MODELS else []
        return {each.citation: each.title for each in MODELS.values() if each.citation in cited}

    @property
    def models_in_words(self) -> str:
        """Tells a reader who has not seen the dashboard that these names stand for models."""
        titles = [f"\u201c{title}\u201d" for title in self._models.values()]
        if len(titles) < 2:
            return ""
        return f"{listed(titles)} are models, each from a paper under Citations."

    @property
    def caveats(self) -> list[str]:
        """The results' warnings, what was left out, and what always holds for this model."""
        model = self.view.page.model
        warnings = (w for outcome in self.outcomes.values() for w in outcome.result.warnings)
        always = [_ALWAYS] if model.claims or self._models else []
        return list(dict.fromkeys([*warnings, *self.failures, *model.caveats, *always]))

    @property
    def citations(self) -> list[str]:
        """The papers, and the source of any data."""
        titles, lines = self._models, self.view.page.model.citation.splitlines()
        sources = captions.data_sources(outcome.result for outcome in self.outcomes.values())
        papers = [f"{titles[line]}: {line}" if line in titles else line for line in lines]
        return [*papers, *(f"Data: {source}" for source in sources)]

    def source_of(self, name: str) -> str:
        """Where a parameter's value comes from."""
        scenario = self.view.scenario
        field = scenario.field(name)
        preset = scenario.model.presets[scenario.preset].values if scenario.preset else {}
        source = field.source
        if name in scenario.changes:
            source = "set for this scenario"
        elif name in scenario.changes_in(OWN) or name in preset:
            source = f"the starting point: {scenario.start_name}"
        return f"{source}{'; an extension' * field.extension}"


def _is_superseded(scenario: Scenario, name: str) -> bool:
    """Whether a parameter picks the defaults of others, and the starting point has its own."""
    field, own = scenario.field(name), scenario.changes_in(OWN)
    if not (own and isinstance(field, Choice)) or name in own:
        return False
    first, *others = (scenario.parameters.defaults({name: each}, {}) for each in field.options)
    followers = {key for other in others for key in first if other[key] != first[key]} - {name}
    return bool(followers) and followers <= own.keys()
