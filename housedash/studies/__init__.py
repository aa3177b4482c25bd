"""Questions that go beyond one model. Each study presents itself as a model does."""

from housedash import plugins
from housedash.core import sources
from housedash.core.errors import InputError, unknown
from housedash.core.model import Model
from housedash.core.tables import TableKind
from housedash.models import MODELS
from housedash.studies.borrowers import BORROWERS
from housedash.studies.comparison import COMPARISON, credit_every_model
from housedash.studies.outlook import OUTLOOK

STUDIES = {study.name: study for study in (OUTLOOK, BORROWERS, COMPARISON)}
sources.watch("housedash.empirical.", "housedash.studies.", registry=MODELS)


def subjects() -> dict[str, Model]:
    """The models, with any from outside, and then the studies, by name."""
    plugins.load_installed()
    return MODELS | STUDIES


def subject_named(name: object) -> Model:
    """Look up a model or a study, or raise an error that lists them."""
    key = str(name).strip().lower()
    if found := subjects().get(key):
        return found
    if key in plugins.BROKEN:
        raise InputError(plugins.BROKEN[key])
    raise unknown("model", name, subjects())


def _check(plugin: plugins.Plugin) -> None:
    """A table's name decides who may read it, so a plug-in may not declare another's again."""
    model = plugin.model
    if model.name in STUDIES:
        raise plugins.name_taken(model.name)
    others = (each for each in (MODELS | STUDIES).values() if each.name != model.name)
    taken = {kind.name: kind for each in others for kind in each.tables}
    for kind in (*model.tables, *(each.reads for each in model.experiments.values())):
        if isinstance(kind, TableKind) and taken.get(kind.name, kind) is not kind:
            raise plugins.name_taken(kind.name)


plugins.follow(plugins.Follower(_check, credit_every_model))
