"""A frozen, validated set of declared values: a model's parameters or an experiment's settings."""

from collections.abc import Mapping
from functools import cache
from typing import Self, cast

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator

from housedash.core.errors import InputError, unknown
from housedash.core.fields import Field, Number, Value

Values = Mapping[str, Value]


class Parameters(BaseModel):
    """The base class of a model's parameters, and of an experiment's settings.

    Give each one a type, a declaration and a default:

        class Levers(Parameters):
            speed: Annotated[
                float, Number(label="Speed", help="How fast.", low=0, high=1, step=0.1)
            ] = 0.5

    The declaration is a `Number`, `Choice`, `Switch`, `Quarter` or `Country`. It gives the slider,
    the check on the value, and the text that explains it. An instance cannot be changed.

    If a default depends on other values, leave it out and return it from `implied`. For a rule
    across several fields, write a pydantic after-validator that raises `InputError`.
    """

    model_config = ConfigDict(frozen=True, defer_build=True)

    @classmethod
    @cache
    def declared(cls) -> Mapping[str, Field]:
        """Each field's declaration, by name."""
        declared = {}
        for name, info in cls.model_fields.items():
            if not (found := [each for each in info.metadata if isinstance(each, Field)]):
                raise InputError(
                    f"{cls.__name__}.{name} has no declaration. Write it as `{name}: "
                    'Annotated[float, Number(label="...", help="...", low=0, high=1, step=0.1)] '
                    "= 0.5`, or use Choice or Switch in place of Number."
                )
            declared[name] = found[0]
        return declared

    @classmethod
    @cache
    def switches(cls) -> Mapping[str, str]:
        """For each field that turns a switch on, the name of that switch."""
        return {name: f.needs[0] for name, f in cls.declared().items() if f.turns_on and f.needs}

    @classmethod
    def number(cls, name: str) -> Number:
        """The declaration of a field that holds a number."""
        return cast(Number, cls.declared()[name])

    @classmethod
    def labels(cls, *names: str) -> dict[str, str]:
        """The options of a choice among these fields."""
        return {name: cls.declared()[name].label for name in names}

    @classmethod
    def implied(cls, values: Values) -> Values:
        """The defaults that depend on other values, by name. Override it if there are any.

        Args:
            values: The other fields' values. An experiment's settings also see the model's
                parameters, the starting point's as `start.NAME`, and a pinned baseline's as
                `baseline.NAME`.
        """
        return {}

    @classmethod
    def parse(cls, given: Mapping[str, object]) -> dict[str, Value]:
        """Check each given value against its own field."""
        fields = cls.declared()
        for name in given:
            if name not in fields:
                raise unknown("name", name, fields)
        return {name: fields[name].parse(name, raw) for name, raw in given.items()}

    @classmethod
    def defaults(cls, given: Values, context: Values) -> dict[str, Value]:
        """The value that each field takes if left out, when the others are as `given`."""
        fixed = {
            name: info.default for name, info in cls.model_fields.items() if not info.is_required()
        }
        return {**fixed, **cls.implied({**context, **fixed, **given})}

    @classmethod
    def of(cls, given: Mapping[str, object], context: Values | None = None) -> Self:
        """Build from values or their text, or raise `InputError` about the first bad one."""
        try:
            return cls.model_validate(given, context=context)
        except ValidationError as error:
            first = error.errors()[0]
            if cause := first.get("ctx", {}).get("error"):
                raise cause from None
            name = ".".join(map(str, (cls.__name__, *first["loc"])))
            if first["type"] == "missing":
                raise InputError(f"{name} has no default. End its line with `= VALUE`.") from None
            raise InputError(f"{name} does not fit its type. {first['msg']}.") from None

    def has_effect(self, name: str) -> bool:
        """Whether a field matters, given the others. Override it where `Field.needs` cannot say."""
        return self.declared()[name].is_active(vars(self))

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, raw: Mapping[str, object], info: ValidationInfo) -> Values:
        given = cls.parse(raw)
        return cls.defaults(given, info.context or {}) | given
