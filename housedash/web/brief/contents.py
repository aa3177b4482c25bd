"""What a brief says, whichever form it takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, Self

from housedash.core.errors import InputError
from housedash.runner import links
from housedash.runner.cache import VERSION
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import BASELINE, OWN
from housedash.web.declarations import HEADLINE
from housedash.web.view import View

MAX_TITLE, MAX_NOTES = 200, 10_000
_ALWAYS = (
    "These are a model's results, not forecasts. Not all of a paper reproduces: the command "
    "housedash verify "
    "and each model's Evidence tab give every claim with its verdict."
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
        return cls(title or "Housing brief", notes, site * site.startswith(("http://", "https://")))


def _whole(text: object) -> str:
    """Text without half characters, which no file can hold."""
    return str(text).encode(errors="replace").decode()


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
    def changes(self) -> list[tuple[str, ...]]:
        """Each change's label, its value in the baseline, and its value in the scenario."""
        scenario = self.view.scenario
        both = scenario.baseline, scenario.parameters
        if not self.view.page.presets:  # It has no baseline, so its levers themselves say it all.
            return []
        touched = scenario.changes_in() | scenario.changes_in(BASELINE)
        moved = [
            (
                scenario.label(name) + " (in both)" * (name not in scenario.moved()),
                *(scenario.field(name).show(getattr(p, name)) for p in both),
            )
            for name in touched
        ]
        settings = [
            (scenario.label(key), "the default", scenario.field(key).show(value))
            for key, value in scenario.changes.items()
            if key.rpartition(".")[0] not in ("", BASELINE, OWN)
        ]
        return [*moved, *settings]

    @property
    def choices(self) -> list[tuple[str, str]]:
        """On a page without a baseline, each lever that counts, with its value."""
        scenario, page = self.view.scenario, self.view.page
        keys = () if page.presets else filter(scenario.is_active, page.levers)
        return [(scenario.field(k).label, scenario.field(k).show(scenario.value(k))) for k in keys]

    @property
    def verdicts(self) -> list[str]:
        """The headline's first."""
        verdicts = [outcome.result.verdict for outcome in self.outcomes.values()]
        if self.view.page.verdict and set(self.view.page.experiments_of(HEADLINE)) <= {
            *self.outcomes
        }:
            verdicts.insert(0, self.view.verdict())
        return list(dict.fromkeys(verdicts))

    @property
    def caveats(self) -> list[str]:
        """The results' warnings, what was left out, and what always holds for this model."""
        warnings = (w for outcome in self.outcomes.values() for w in outcome.result.warnings)
        return list(
            dict.fromkeys([*warnings, *self.failures, *self.view.page.model.caveats, _ALWAYS])
        )

    @property
    def citations(self) -> list[str]:
        """The papers, and the source of any data."""
        summaries = [outcome.result.summary for outcome in self.outcomes.values()]
        data = (s.get(name) for s in summaries for name in ("source", "data_source"))
        sources = dict.fromkeys(f"Data: {source}" for source in data if source)
        return [*self.view.page.model.citation.splitlines(), *sources]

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
        return f"{source}{'; our extension' * field.extension}"
