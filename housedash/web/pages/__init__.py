"""The pages, in the order of the menu."""

from housedash import plugins
from housedash.core.model import Model
from housedash.web.declarations import Page
from housedash.web.pages import (
    animal_spirits,
    borrowers,
    compare,
    currency_union,
    estimate,
    life_cycle,
    monitor,
    outlook,
    outside,
    policy_search,
    projections,
    switching,
    us_boom,
)

PAGES = {
    page.name: page
    for page in (
        outlook.PAGE,
        outlook.REPLAY,
        borrowers.PAGE,
        switching.PAGE,
        policy_search.SWITCHING,
        currency_union.PAGE,
        projections.PAGE,
        animal_spirits.PAGE,
        life_cycle.PAGE,
        life_cycle.EXPECTATIONS,
        life_cycle.HISTORY,
        life_cycle.CALIBRATION,
        us_boom.PAGE,
        us_boom.LEARNING,
        policy_search.US_BOOM,
        compare.PAGE,
        monitor.PAGE,
        estimate.PAGE,
    )
}
HOME = switching.PAGE
_BUILT_IN = dict(PAGES)
_OTHER_ROUTES = ("assets", "healthz", "lessons")


def page_for(model: Model, name: str) -> Page:
    """The page of that name if it shows this model, and else the model's own."""
    page = PAGES.get(name)
    return page if page and page.model is model else PAGES[model.name]


def _check(plugin: plugins.Plugin) -> None:
    others = (name for name, page in PAGES.items() if page.model.name != plugin.model.name)
    taken = {*_BUILT_IN, *_OTHER_ROUTES, *others}
    for page in outside.pages_of(plugin):
        if page.name in taken:
            raise plugins.name_taken(page.name)


def _update() -> None:
    """The outside models' pages come last in the menu."""
    added = {p.name: p for plugin in plugins.PLUGINS.values() for p in outside.pages_of(plugin)}
    for name in PAGES.keys() - _BUILT_IN.keys() - added.keys():
        del PAGES[name]
    PAGES.update(added)


plugins.follow(plugins.Follower(_check, _update))
