"""The pages, in the order of the menu."""

from housedash.web.pages import (
    animal_spirits,
    currency_union,
    estimate,
    life_cycle,
    monitor,
    projections,
    switching,
    us_boom,
)

PAGES = {
    page.name: page
    for page in (
        switching.PAGE,
        currency_union.PAGE,
        projections.PAGE,
        animal_spirits.PAGE,
        life_cycle.PAGE,
        life_cycle.EXPECTATIONS,
        life_cycle.HISTORY,
        life_cycle.CALIBRATION,
        us_boom.PAGE,
        us_boom.LEARNING,
        monitor.PAGE,
        estimate.PAGE,
    )
}
HOME = switching.PAGE
