"""What the running application holds."""

from flask import current_app

from api.settings import Settings
from catalog.database import Database


def database() -> Database:
    held: Database = current_app.extensions["database"]
    return held


def settings() -> Settings:
    held: Settings = current_app.extensions["settings"]
    return held
