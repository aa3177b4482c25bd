"""A frozen, validated set of declared values: a model's parameters or an experiment's settings."""

from collections.abc import Mapping
from functools import cache
from typing import Self, cast

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator

from housedash.core.errors import unknown
from housedash.core.fields import Field, Number, Value

Values = Mapping[str, Value]


class Parameters(BaseModel):
    """Base of all parameter sets. Declare each field as `Annotated[type, Field] = default`.

    A field whose default depends on other values has none in its declaration, and gets it from
    `implied`. A rule across fields is a pydantic after-validator that raises `InputError`.
    """

    model_config = ConfigDict(frozen=True, defer_build=True)

    @classmethod
    @cache
    def declared(cls) -> Mapping[str, Field]:
        """Each field's declaration, by name."""
        return {name: info.metadata[0] for name, info in cls.model_fields.items()}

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
        """The defaults that follow from other values.

        An experiment's settings also see the model's parameters. Within a scenario they see the
        starting point's as `start.NAME`, and a pinned baseline's as `baseline.NAME`.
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
            raise error.errors()[0]["ctx"]["error"] from None

    def has_effect(self, name: str) -> bool:
        """Whether a field matters, given the others. Override it where `Field.needs` cannot say."""
        return self.declared()[name].is_active(vars(self))

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, raw: Mapping[str, object], info: ValidationInfo) -> Values:
        given = cls.parse(raw)
        return cls.defaults(given, info.context or {}) | given
