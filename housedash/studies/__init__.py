"""Questions that are put to several models at once. Each presents itself as a model does."""

from housedash.core import sources
from housedash.core.model import Model
from housedash.models import MODELS, model_named
from housedash.studies.comparison import COMPARISON

sources.watch("housedash.empirical.", "housedash.studies.", registry=MODELS)


def subject_named(name: object) -> Model:
    """Look up a study or else a model."""
    return COMPARISON if str(name).strip().lower() == COMPARISON.name else model_named(name)
