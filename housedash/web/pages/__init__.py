"""The pages, in the order of the menu. The first is the home page."""

from housedash.web.pages import switching

PAGES = {page.model.name: page for page in (switching.PAGE,)}
