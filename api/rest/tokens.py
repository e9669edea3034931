"""Issuing and revoking tokens."""

from api.context import database
from api.operations import API, Page, Routes, page_of
from catalog.access import tokens
from catalog.storage.paging import Paging

routes = Routes("tokens", __name__)

_EXAMPLES = {"For an ERP system": {"name": "ERP", "role": "viewer"}}


@routes.operation("POST", f"{API}/tokens", "admin", status=201, examples=_EXAMPLES)
def create_token(body: tokens.NewToken) -> tokens.IssuedToken:
    """Issue a token. It is shown this once."""
    return tokens.create_token(database(), body)


@routes.operation("GET", f"{API}/tokens", "admin")
def list_tokens(query: Paging) -> Page[tokens.Token]:
    """The tokens' names and roles."""
    with database().reading() as connection:
        return page_of(*tokens.list_tokens(connection, query), query)


@routes.operation("DELETE", f"{API}/tokens/<id:token_id>", "admin", status=204)
def revoke_token(token_id: int) -> None:
    """Revoke a token, and sign out the browsers that used it."""
    tokens.revoke_token(database(), token_id)
