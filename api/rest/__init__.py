"""The REST routes, a blueprint for each resource."""

from flask import Flask

from api.rest import analyses, files, health, models, saved_selections, selecting, tokens


def install(app: Flask) -> None:
    for resource in (selecting, analyses, models, files, saved_selections, tokens, health):
        app.register_blueprint(resource.routes)
