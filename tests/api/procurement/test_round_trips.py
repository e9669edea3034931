"""Both round trips in a real browser, framed by a buyer's page on another site."""

from contextlib import contextmanager
from html import escape
from threading import Thread
from urllib.parse import urlencode
from urllib.request import urlopen

import pytest
from lxml import etree
from werkzeug import Request, Response
from werkzeug.serving import make_server

from tests.api.procurement.buying import OCI_LOGIN, items_out, setup_request, valid_cxml
from tests.catalog.procurement.shop import offer
from tests.support.browser import watched_page
from tests.support.processes import serving


@pytest.fixture
def backend():
    return "sqlite"


@contextmanager
def buyer_site():
    """`localhost` is another site than the catalog's 127.0.0.1. Gives its address and its posts."""
    received = []

    @Request.application
    def site(request):
        address = escape(request.args.get("frame", ""))
        body = f'<iframe width="1200" height="900" src="{address}"></iframe>'
        if request.method == "POST":
            received.append(request.values)
            body = "<h1>Cart received</h1>"
        return Response(f'<link rel="icon" href="data:,">{body}', mimetype="text/html")

    server = make_server("127.0.0.1", 0, site, threaded=True)
    Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield f"http://localhost:{server.port}", received
    finally:
        server.shutdown()


@pytest.fixture
def trip(browser, database, database_url, demo, buyer):
    offer(database, "DEMO-C-10", {1: "100", 3: "90.50"}, part_number="A-1")
    with (
        serving(database_url, CLUTCHWRIGHT_PRIVATE="1") as catalog,
        buyer_site() as (site, received),
        watched_page(browser, catalog.url, site) as page,
    ):
        yield page, catalog.url, site, received
        assert page.context.cookies() == []


def framed(page, site, address):
    page.goto(f"{site}/?{urlencode({'frame': address})}")
    return page.frame_locator("iframe")


def size_and_add(frame):
    frame.locator("[name=speed]").fill("1000 rpm")
    frame.locator("[name='motor.power']").fill("0.3 kW")
    frame.locator("[name=speed]").press("Enter")
    row = frame.get_by_role("row").filter(has_text="DEMO-C-10")
    row.get_by_role("button", name="Add to cart").click()
    frame.get_by_label("Quantity of DEMO-C-10").fill("3")
    assert frame.locator("#send").is_disabled()
    frame.get_by_role("button", name="Update").click()
    frame.get_by_text("271.50").first.wait_for()


def test_cxml_create_edit_and_inspect(trip):
    page, catalog, site, received = trip

    def enter(operation, lines=""):
        request = setup_request(f"{site}/hook", operation=operation, lines=lines)
        with urlopen(f"{catalog}/punchout/cxml", request.encode()) as answer:
            return framed(page, site, etree.parse(answer).findtext(".//StartPage/URL"))

    def leave(frame, button):
        frame.locator(button).click()
        frame.get_by_text("Cart received").wait_for()
        return etree.fromstring(received[-1]["cxml-urlencoded"].encode())

    size_and_add(frame := enter("create"))
    created = leave(frame, "#send")
    wanted = (".//BuyerCookie", ".//SupplierPartID", ".//UnitPrice/Money", ".//Total/Money")
    assert list(map(created.findtext, wanted)) == ["c&<ü>", "A-1", "90.50", "271.50"]

    frame = enter("edit", items_out(created))
    frame.get_by_label("Quantity of DEMO-C-10").fill("2")
    frame.get_by_role("button", name="Update").click()
    frame.get_by_text("200.00").first.wait_for()
    frame.get_by_role("link", name="Open the selection").click()
    row = frame.get_by_role("row").filter(has_text="DEMO-C-20")
    row.get_by_role("button", name="Add to cart").click()
    frame.get_by_label("I will get a price").check()
    assert frame.locator("#send").count() == 0
    frame.get_by_role("button", name="Confirm").click()
    edited = leave(frame, "#send")
    assert [it.get("quantity") for it in edited.iter("ItemIn")] == ["2", "1"]
    assert edited.findtext(".//ItemDetail/URL") == created.findtext(".//ItemDetail/URL")

    frame = enter("inspect", items_out(edited))
    frame.get_by_role("link", name="Calculation sheet for DEMO-C-10").click()
    frame.get_by_text("0.3 kW").first.wait_for()
    frame.get_by_role("link", name="Cart (2)").click()
    inspected = leave(frame, "#leave")
    assert inspected.find("Message/Status").get("code") == "204"
    for message in (created, edited, inspected):
        valid_cxml(message)


def test_oci(trip):
    page, catalog, site, received = trip
    call = OCI_LOGIN | {"HOOK_URL": f"{site}/hook?submit=7", "~OkCode": "ADDI"}
    frame = framed(page, site, f"{catalog}/punchout/oci?{urlencode(call)}")
    size_and_add(frame)
    frame.locator("#send").click()
    page.get_by_text("Cart received").wait_for()
    assert received[0].getlist("submit") == ["7"]
    wanted = ("submit", "~OkCode", "NEW_ITEM-QUANTITY[1]", "NEW_ITEM-PRICE[1]")
    assert [received[0][name] for name in wanted] == ["7", "ADDI", "3.000", "90.500"]

    again = {"FUNCTION": "VALIDATE", "PRODUCTID": received[0]["NEW_ITEM-EXT_PRODUCT_ID[1]"]}
    frame = framed(page, site, f"{catalog}/punchout/oci?{urlencode(call | again)}")
    frame.get_by_text("Cart received").wait_for()
    assert received[1]["NEW_ITEM-PRICE[1]"] == "100.000"
