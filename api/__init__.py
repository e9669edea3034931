"""The ways in: REST, web pages, the command line and procurement protocols."""

import selector  # noqa: F401  It makes the module paths of earlier releases work.
