"""A scenario: a model, a preset, and the user's differences from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

from housedash.core.errors import InputError, quote, unknown
from housedash.core.fields import Field, Text, Value
from housedash.core.model import Inputs, Model
from housedash.core.parameters import Parameters, Values

BASELINE = "baseline"
OWN = "own"
_SIDES = ("", BASELINE)
OWN_NAME = f"{OWN}.name"
_OWN_NAME = Text(label="Name", help="What the user's own starting point is called.")


@dataclass(frozen=True)
class Scenario:
    """A valid scenario in its shortest form. Build one with `of`; change one with `edited`.

    Every value has a key: `interest_rate` for a parameter, `baseline.interest_rate` for the pinned
    baseline's, and `irf.start` for an experiment's setting. Keys like `own.belief_gap` change the
    preset itself, for scenario and baseline alike, into a starting point called `own.name`.

    Attributes:
        changes: By key, the values that differ from what the preset and the defaults give. Where
            the preset has a switch off that a lever turns on, they also hold whichever of the two
            the user set, even to the preset's value.
        pinned: Whether there is a baseline of the user's own. If not, the preset serves as one.
    """

    model: Model
    preset: str | None
    changes: Values
    pinned: bool
    parameters: Parameters
    baseline: Parameters
    settings: Mapping[str, Parameters]

    @classmethod
    def of(
        cls,
        model: Model,
        preset: object = None,
        values: Mapping[str, object] | None = None,
        pinned: bool = False,
    ) -> Self:
        """Validate values given by key, or raise `InputError` about the first bad one."""
        name = None if preset in (None, "") else model.preset_name(preset)
        start = model.presets[name].values if name else {}
        groups: dict[str, dict[str, object]] = {
            g: {} for g in ("", BASELINE, OWN, *model.experiments)
        }
        for key, raw in (values or {}).items():
            group, _, field = key.rpartition(".")
            if group not in groups:
                raise unknown("prefix", group, list(groups)[1:])
            groups[group][field] = raw

        changes: dict[str, Value] = {}

        def build(group: str, kind: type[Parameters], base: Values, context: Values) -> Parameters:
            given = kind.parse(groups[group])
            defaults = {**kind.defaults({**base, **given}, context), **base}
            changes.update({key_of(group, k): v for k, v in given.items() if v != defaults[k]})
            return kind.of({**base, **given}, context)

        if (own_name := groups[OWN].pop("name", None)) is not None:
            changes[OWN_NAME] = _OWN_NAME.parse(OWN_NAME, own_name)
        own = model.parameters.parse(groups[OWN])
        changes |= {key_of(OWN, name): value for name, value in own.items()}
        start = {**start, **own}
        pinned = pinned or bool(groups[BASELINE])
        usual = model.parameters.defaults(start, {}) | start
        off = {k: switch for k, switch in model.parameters.switches().items() if not usual[switch]}
        turned_on = _turned_on(off, groups)
        parameters, baseline = (
            build(side, model.parameters, start | turned_on[side], {}) for side in _SIDES
        )
        for side, (lever, switch) in product(_SIDES, off.items()):
            if chosen := next((k for k in (switch, lever) if k in groups[side]), None):
                changes[key_of(side, chosen)] = getattr(baseline if side else parameters, chosen)
        context = dict(parameters) | {key_of("start", k): v for k, v in usual.items()}
        context |= {key_of(BASELINE, k): v for k, v in baseline if pinned}
        settings = {
            experiment: build(experiment, declared.settings, {}, context)
            for experiment, declared in model.experiments.items()
        }
        return cls(model, name, changes, pinned, parameters, baseline, settings)

    @classmethod
    def starting_from(cls, model: Model, name: str, values: Mapping[str, object]) -> Self:
        """The scenario at a starting point of the user's own, such as a country's estimates."""
        return cls.of(model, None, {key_of(OWN, k): v for k, v in {"name": name, **values}.items()})

    @property
    def own_name(self) -> str | None:
        """The name of the user's own starting point, if there is one."""
        return str(self.changes.get(OWN_NAME, "Your own values")) if self.changes_in(OWN) else None

    @property
    def start_name(self) -> str:
        """What the scenario starts from, in words."""
        preset = self.model.presets[self.preset].label if self.preset else "The model's defaults"
        return self.own_name or preset

    def reset(self) -> Self:
        """The starting point, with nothing changed or pinned."""
        own = {key_of(OWN, name): value for name, value in self.changes_in(OWN).items()}
        return self.of(self.model, self.preset, own)

    def edited(self, values: Mapping[str, object]) -> Self:
        """The scenario with some values set, by key. None puts a value back to its default."""
        changes: dict[str, object] = dict(self.changes)
        for key, raw in values.items():
            field = self.field(key)
            if field.read(raw) != self.value(key):
                for stale in field.resets:
                    changes.pop(key_of(key.rpartition(".")[0], stale), None)
        kept = {key: raw for key, raw in (changes | dict(values)).items() if raw is not None}
        return self.of(self.model, self.preset, kept, self.pinned)

    def with_baseline(self, values: Mapping[str, object] | None) -> Self:
        """The scenario with these differences from the preset pinned, or with nothing pinned."""
        if not isinstance(values, Mapping | None):
            raise InputError(f"baseline must hold names and values, not {quote(values)}.")
        rest = {k: v for k, v in self.changes.items() if not k.startswith(f"{BASELINE}.")}
        pinned = {key_of(BASELINE, name): raw for name, raw in (values or {}).items()}
        return self.of(self.model, self.preset, rest | pinned, values is not None)

    def changes_in(self, group: str = "") -> dict[str, Value]:
        """The changes to the parameters, the baseline or one experiment's settings, by name."""
        split = ((key.rpartition("."), value) for key, value in self.changes.items())
        return {name: value for (prefix, _, name), value in split if prefix == group}

    def moved(self) -> list[str]:
        """The parameters that the user has set apart from the baseline."""
        touched = self.changes_in() | self.changes_in(BASELINE)
        return [
            name
            for name, value in self.parameters
            if name in touched and value != getattr(self.baseline, name)
        ]

    def turned_on(self, side: str = "") -> list[str]:
        """The switches that a lever has turned on, in the parameters ("") or in the baseline."""
        preset = self.model.presets[self.preset].values if self.preset else {}
        given = {**preset, **self.changes_in(OWN), **self.changes_in(side)}
        switches = dict.fromkeys(self.model.parameters.switches().values())
        return [s for s in switches if s in given and getattr(self.group(side), s) != given[s]]

    def idle(self, group: str = "") -> list[tuple[str, str, Value]]:
        """Each change in a group that has no effect, with the field and the value that it needs."""
        values = self.group(group)
        return [
            (name, *field.needs)
            for name in self.changes_in(group)
            if (field := values.declared()[name]).needs
            and not (values.has_effect(name) or field.is_active(vars(values)))
        ]

    def group(self, name: str) -> Parameters:
        """The parameters (""), the baseline, or an experiment's settings."""
        groups = {"": self.parameters, BASELINE: self.baseline, **self.settings}
        if name not in groups:
            raise unknown("prefix", name, list(groups)[1:])
        return groups[name]

    def field(self, key: str) -> Field:
        """The declaration behind a key."""
        group, _, name = key.rpartition(".")
        declared = self.group(group).declared()
        if name not in declared:
            raise unknown("name", name, declared)
        return declared[name]

    def label(self, key: str) -> str:
        """The name on screen of the value behind a key, with the group that it belongs to."""
        group = key.rpartition(".")[0].replace("_", " ")
        return self.field(key).label + f" ({group})" * bool(group)

    def value(self, key: str) -> Any:
        """The value behind a key, whether changed or not."""
        self.field(key)
        group, _, name = key.rpartition(".")
        return getattr(self.group(group), name)

    def is_active(self, key: str) -> bool:
        """Whether the value behind a key has any effect."""
        group, _, name = key.rpartition(".")
        return self.group(group).has_effect(name)

    def inputs(self, experiment: str) -> Inputs[Any, Any]:
        """What an experiment is run on."""
        return Inputs(self.parameters, self.baseline, self.settings[experiment])


def _turned_on(
    off: Mapping[str, str], groups: Mapping[str, Mapping[str, object]]
) -> dict[str, dict[str, Value]]:
    """For each side, the switches that a lever on either side turns on.

    Both sides then have the same mechanism, and differ only in the lever.
    """
    needed = {
        switch
        for side, (lever, switch) in product(_SIDES, off.items())
        if lever in groups[side] and switch not in groups[side]
    }
    return {side: dict.fromkeys(needed - groups[side].keys(), True) for side in _SIDES}


def key_of(group: str, name: str) -> str:
    """The key of a field within its group."""
    return f"{group}.{name}" if group else name
