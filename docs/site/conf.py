"""Sphinx's settings. scripts/build_site.py gathers the sources, and `./run docs` runs both."""

import logging
from pathlib import Path

import hypercheb

project = "hypercheb"
release = hypercheb.__version__
extensions = ["myst_parser", "breathe", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_static_path = ["style.css"]
html_css_files = ["style.css"]
html_search_scorer = str(Path(__file__).with_name("scorer.js"))
myst_heading_anchors = 3

add_module_names = False  # Each name is in hypercheb itself, but for the regressor.
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_inherit_docstrings = True

breathe_projects = {project: "../xml"}
breathe_default_project = project


def is_no_repeated_namespace(record: logging.LogRecord) -> bool:
    """Breathe declares the namespace again on the page of each header."""
    namespaces = ["hypercheb", "graded", "stochastic"]
    return not record.getMessage().endswith(tuple(f"cpp:type:: {name}'." for name in namespaces))


logging.getLogger("sphinx.sphinx.domains.cpp").addFilter(is_no_repeated_namespace)
