"""Tokens and signed-in browsers. Every secret is long and random, so a fast hash is enough."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple, cast, get_args

from sqlalchemy import Connection, Select, delete, insert, select, update
from typing_extensions import TypedDict

from catalog.errors import ConflictError, NotFoundError
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.access import browsers, sign_in_links, tokens
from catalog.tables.base import now
from selector.errors import quoted
from selector.quantities.fields import Name, Request

AccessRole = Literal["viewer", "editor", "admin"]
ACCESS_ROLES: tuple[AccessRole, ...] = get_args(AccessRole)

BROWSER_LIFETIME = timedelta(days=14)
LINK_LIFETIME = timedelta(hours=12)

_IS_LIVE = tokens.c.revoked_at.is_(None)
# Whoever comes by the one-time link is listed as a token, with a hash that no secret can have.
_LINK_MARK = "link:"
_IS_BY_LINK = tokens.c.secret_hash.startswith(_LINK_MARK)


class User(NamedTuple):
    name: str
    role: AccessRole

    def may(self, role: AccessRole) -> bool:
        return ACCESS_ROLES.index(self.role) >= ACCESS_ROLES.index(role)


OWNER = User("owner", "admin")


class NewToken(Request):
    name: Name
    role: AccessRole


class Token(TypedDict):
    """`by_link` marks the administrator who came by the one-time link, and has no secret."""

    id: int
    name: str
    role: AccessRole
    created_at: datetime
    revoked_at: datetime | None
    by_link: bool


class IssuedToken(Token):
    """`token` is shown this once."""

    token: str


_SHOWN: Select[Any] = select(
    *(column for column in tokens.c if column.name in Token.__annotations__),
    _IS_BY_LINK.label("by_link"),
)


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create_token(database: Storage, new: NewToken) -> IssuedToken:
    secret = f"cw_{new_secret()}"
    with database.writing() as connection:
        namesakes = select(tokens.c.id).where(tokens.c.name == new.name, _IS_LIVE, ~_IS_BY_LINK)
        if connection.scalar(namesakes):
            raise ConflictError(f"A token named {quoted(new.name)} exists. Revoke it first.")
        values: Any = {"name": new.name, "role": new.role, "created_at": now(), "revoked_at": None}
        added = insert(tokens).values(**values, secret_hash=hashed(secret)).returning(tokens.c.id)
        shown = {"id": connection.scalar(added), **values, "by_link": False, "token": secret}
    return cast(IssuedToken, shown)


def list_tokens(connection: Connection, paging: Paging) -> tuple[list[Token], int]:
    rows, total = page(connection, _SHOWN.order_by(tokens.c.id), paging)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def revoke_token(database: Storage, which: int | str) -> None:
    """By id or name. Browsers that signed in with it are signed out."""
    column = tokens.c.id if isinstance(which, int) else tokens.c.name
    with database.writing() as connection:
        revoked = connection.execute(
            update(tokens).where(column == which, _IS_LIVE).values(revoked_at=now())
        )
        if revoked.rowcount == 0:
            raise NotFoundError(f"There is no live token {quoted(which)}.")
        # An unused link would let a revoked owner in again.
        connection.execute(delete(sign_in_links))


def _live_token(secret: str) -> Select[Any]:
    return _SHOWN.where(tokens.c.secret_hash == hashed(secret), _IS_LIVE)


def user_of_token(connection: Connection, secret: str) -> User | None:
    row = connection.execute(_live_token(secret)).first()
    return User(row.name, row.role) if row else None


def user_of_browser(connection: Connection, secret: str) -> User | None:
    query = select(tokens.c.name, tokens.c.role).select_from(browsers.join(tokens))
    is_current = (browsers.c.secret_hash == hashed(secret)) & (browsers.c.expires_at > now())
    row = connection.execute(query.where(is_current, _IS_LIVE)).first()
    return User(row.name, row.role) if row else None


def sign_in(database: Storage, token: str) -> str | None:
    """The secret for a browser's cookie, or None where the token is not live."""
    with database.reading() as connection:
        if connection.scalar(_live_token(token)) is None:
            return None
    with database.writing() as connection:
        # A restore may have given the id to another token meanwhile.
        token_id = connection.scalar(_live_token(token))
        return _admit_browser(connection, token_id) if token_id else None


def sign_out(database: Storage, secret: str) -> None:
    with database.writing() as connection:
        connection.execute(delete(browsers).where(browsers.c.secret_hash == hashed(secret)))


def _admit_browser(connection: Connection, token_id: int) -> str:
    secret, expiry = new_secret(), now() + BROWSER_LIFETIME
    connection.execute(delete(browsers).where(browsers.c.expires_at <= now()))
    connection.execute(
        insert(browsers).values(secret_hash=hashed(secret), token_id=token_id, expires_at=expiry)
    )
    return secret


def _has_tokens(connection: Connection) -> bool:
    return connection.scalar(select(tokens.c.id).where(~_IS_BY_LINK).limit(1)) is not None


def create_sign_in_link(database: Storage) -> str | None:
    """The secret of a one-time link, on an installation that has never had a token."""
    secret = new_secret()
    with database.reading() as connection:
        if _has_tokens(connection):
            return None
    with database.writing() as connection:
        connection.execute(delete(sign_in_links).where(sign_in_links.c.expires_at <= now()))
        connection.execute(
            insert(sign_in_links).values(
                secret_hash=hashed(secret), expires_at=now() + LINK_LIFETIME
            )
        )
    return secret


def sign_in_by_link(database: Storage, secret: str) -> str | None:
    """Use up the link, and give the secret for the owner's cookie."""
    is_current = (sign_in_links.c.secret_hash == hashed(secret)) & (
        sign_in_links.c.expires_at > now()
    )
    with database.reading() as connection:
        if connection.scalar(select(sign_in_links).where(is_current)) is None:
            return None
    with database.writing() as connection:
        is_used = connection.execute(delete(sign_in_links).where(is_current)).rowcount == 1
        if not is_used or _has_tokens(connection):
            return None
        return _admit_browser(connection, _owner_id(connection))


def _owner_id(connection: Connection) -> int:
    if listed := connection.scalar(select(tokens.c.id).where(_IS_BY_LINK, _IS_LIVE)):
        return int(listed)
    mark = _LINK_MARK + hashed(new_secret())
    added = insert(tokens).values(**OWNER._asdict(), secret_hash=mark, created_at=now())
    return int(connection.execute(added.returning(tokens.c.id)).scalar_one())
