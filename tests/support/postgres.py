"""Scratch databases on the PostgreSQL server that CLUTCHWRIGHT_TEST_POSTGRES names."""

import os
import uuid
from contextlib import contextmanager

import pytest
from sqlalchemy import make_url

VARIABLE = "CLUTCHWRIGHT_TEST_POSTGRES"


def administer(statement):
    if not os.environ.get(VARIABLE):
        pytest.skip(f"{VARIABLE} names no PostgreSQL server")
    psycopg = pytest.importorskip("psycopg")
    with psycopg.connect(os.environ[VARIABLE], autocommit=True) as connection:
        connection.execute(statement)


def name_of(url):
    return make_url(url).database


@contextmanager
def new_database(like=None):
    name = f"clutchwright_test_{uuid.uuid4().hex}"
    administer(f"CREATE DATABASE {name}" + (f" TEMPLATE {name_of(like)}" if like else ""))
    try:
        yield make_url(os.environ[VARIABLE]).set(database=name).render_as_string(False)
    finally:
        administer(f"DROP DATABASE {name} WITH (FORCE)")
