"""The pages, in the order of the menu."""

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


def page_for(model: Model, name: str) -> Page:
    """The page of that name if it shows this model, and else the model's own."""
    page = PAGES.get(name)
    return page if page and page.model is model else PAGES[model.name]
