"""One page of a list."""

from collections.abc import Sequence
from typing import Any

from pydantic import Field
from sqlalchemy import Connection, Row, Select, func, select

from catalog.tables.base import LARGEST_ID
from selector.quantities.fields import Request

LONGEST_PAGE = 1000


class Paging(Request):
    limit: int = Field(100, ge=1, le=LONGEST_PAGE)
    offset: int = Field(0, ge=0, le=LARGEST_ID)


def page(
    connection: Connection, query: Select[Any], paging: Paging
) -> tuple[Sequence[Row[Any]], int]:
    """The page's rows, and how many there are in all."""
    total = connection.scalar(select(func.count()).select_from(query.order_by(None).subquery()))
    return connection.execute(query.limit(paging.limit).offset(paging.offset)).all(), total or 0
