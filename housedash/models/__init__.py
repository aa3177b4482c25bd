"""The models, one package a paper."""

from housedash.core import sources
from housedash.core.errors import unknown
from housedash.core.model import Model
from housedash.models import animal_spirits, currency_union, life_cycle, switching, us_boom

MODELS = {
    model.name: model
    for model in (
        switching.MODEL,
        currency_union.MODEL,
        animal_spirits.MODEL,
        life_cycle.MODEL,
        us_boom.MODEL,
    )
}
sources.watch("housedash.core.", "housedash.empirical.", "housedash.models.")


def model_named(name: object) -> Model:
    """Look up a model, or raise an error that lists them."""
    key = str(name).strip().lower()
    if key not in MODELS:
        raise unknown("model", name, MODELS)
    return MODELS[key]
