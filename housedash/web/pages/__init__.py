"""The pages, in the order of the menu. The first is the home page."""

from housedash.web.pages import estimate, monitor, switching

PAGES = {page.name: page for page in (switching.PAGE, monitor.PAGE, estimate.PAGE)}
