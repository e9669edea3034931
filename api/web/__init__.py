"""The web pages: thin views over the same functions as the API, drawn on the server."""

from flask import Flask

from api.web import pages
from api.web.views import signing_in, tokens


def install(app: Flask) -> None:
    pages.install(app)
    for view in (signing_in, tokens):
        app.register_blueprint(view.routes)
