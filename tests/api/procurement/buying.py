"""Plays a buyer's system. Return addresses are on loopback, and nothing calls them."""

from urllib.parse import urlsplit
from xml.sax.saxutils import escape

from lxml import etree, html
from sqlalchemy import func, select
from werkzeug.datastructures import MultiDict

from catalog.tables.buying import visits
from tests.catalog.procurement.shop import valid

DTDS = ("cxml/schema/1.2.014/cXML.dtd", "cxml/schema/1.2.071/cXML.dtd")
HOOK = "http://127.0.0.1:9/hook"
OCI_LOGIN = {"USERNAME": "works", "PASSWORD": "sécret"}


def setup_request(hook=HOOK, cookie="c&<ü>", operation="create", lines=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<cXML payloadID="1" timestamp="2026-01-01T00:00:00+00:00"><Header>
<From><Credential domain="NetworkID"><Identity>plant</Identity></Credential></From>
<To><Credential domain="DUNS"><Identity>catalog</Identity></Credential></To>
<Sender><Credential domain="NetworkID"><Identity>works</Identity>
<SharedSecret>sécret</SharedSecret></Credential><UserAgent>Test</UserAgent></Sender></Header>
<Request deploymentMode="test"><PunchOutSetupRequest operation="{operation}">
<BuyerCookie>{escape(cookie)}</BuyerCookie>
<BrowserFormPost><URL>{escape(hook)}</URL></BrowserFormPost>{lines}
</PunchOutSetupRequest></Request></cXML>"""


def post_cxml(client, document):
    response = client.post("/punchout/cxml", data=document, content_type="text/xml")
    assert (response.status_code, response.mimetype) == (200, "text/xml")
    return etree.fromstring(response.data)


def status(answer):
    return int(answer.find("Response/Status").get("code"))


def valid_cxml(root):
    return valid(etree.tostring(root), *DTDS)


def start_path(answer):
    return urlsplit(answer.findtext(".//StartPage/URL")).path


def cxml_visit(client):
    """The address under which the pages are served, ending in a slash."""
    return client.get(start_path(post_cxml(client, setup_request()))).location


def oci_visit(client, **parameters):
    return client.post("/punchout/oci", data=OCI_LOGIN | {"HOOK_URL": HOOK} | parameters).location


def last_form(response):
    return html.fromstring(response.data).forms[-1]


def cart(client, visit, button="send"):
    """The message that the cart's page sends home."""
    [form] = html.fromstring(client.get(f"{visit}punchout/cart").data).xpath(
        f"//form[.//button[@id='{button}']]"
    )
    assert form.action == HOOK
    return etree.fromstring(form.fields["cxml-urlencoded"].encode("ascii"))


def add(client, visit, made, quantity=1, **fields):
    data = {"model_id": made["model_id"], "quantity": quantity, **fields}
    assert client.post(f"{visit}punchout/cart", data=data).status_code == 303


def accept_unpriced(client, visit):
    page = html.fromstring(client.get(f"{visit}punchout/cart").data)
    [form] = page.xpath("//form[.//*[@name='accepted']]")
    data = MultiDict([*form.form_values(), ("accepted", "true")])
    assert client.post(form.action, data=data).status_code == 303


def items_out(message):
    """The cart's lines, as a buyer's system sends them back."""
    lines = (etree.tostring(it, encoding="unicode") for it in message.iter("ItemIn"))
    return "".join(lines).replace("ItemIn", "ItemOut")


def reopened(client, lines, operation="edit"):
    answer = post_cxml(client, setup_request(operation=operation, lines=lines))
    return client.get(start_path(answer)).location.removesuffix("punchout/cart")


def build_into_motor(editor, model_id):
    change = {"ratings": {"brake": {"built_into": "Fictional M"}}}
    answer = editor.patch(f"/api/v1/models/{model_id}", json=change, headers={"If-Match": "*"})
    assert answer.status_code == 200, answer.text


def visit_count(database):
    with database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(visits))
