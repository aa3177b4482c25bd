"""The pages, in the order of the menu."""

from housedash.web.pages import currency_union, estimate, monitor, projections, switching

PAGES = {
    page.name: page
    for page in (switching.PAGE, currency_union.PAGE, projections.PAGE, monitor.PAGE, estimate.PAGE)
}
HOME = switching.PAGE
