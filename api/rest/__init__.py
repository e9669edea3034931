"""The REST routes, a blueprint for each resource."""

from flask import Flask

from api.rest import analyses, files, health, models, saved_selections, selecting, tokens, upkeep


def install(app: Flask) -> None:
    resources = (selecting, analyses, models, upkeep, files, saved_selections, tokens, health)
    for resource in resources:
        app.register_blueprint(resource.routes)
