"""Questions that go beyond one model. Each study presents itself as a model does."""

from housedash.core import sources
from housedash.core.errors import unknown
from housedash.core.model import Model
from housedash.models import MODELS
from housedash.studies.borrowers import BORROWERS
from housedash.studies.comparison import COMPARISON
from housedash.studies.outlook import OUTLOOK

STUDIES = {study.name: study for study in (OUTLOOK, BORROWERS, COMPARISON)}
sources.watch("housedash.empirical.", "housedash.studies.", registry=MODELS)


def subjects() -> dict[str, Model]:
    """The models and then the studies, by name."""
    return MODELS | STUDIES


def subject_named(name: object) -> Model:
    """Look up a model or a study, or raise an error that lists them."""
    if found := subjects().get(str(name).strip().lower()):
        return found
    raise unknown("model", name, subjects())
