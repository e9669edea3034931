import base64

import pytest
from lxml import etree

from catalog.access.throttle import MOST_FAILURES
from catalog.procurement.punchout.buyers import BuyerChange, NewBuyer, add_buyer, change_buyer
from tests.api.procurement.buying import (
    HOOK,
    accept_unpriced,
    add,
    cart,
    cxml_visit,
    last_form,
    post_cxml,
    setup_request,
    start_path,
    status,
    valid_cxml,
    visit_count,
)
from tests.catalog.procurement.shop import offer, rate, standard

SAMPLES = ("coupa", "cxmlphp", "iesa", "iesa-shipto")
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.fixture
def backend():
    return "sqlite"


def register_sender(database, sample):
    sender = etree.fromstring(sample).find("Header/Sender/Credential")
    login = {"identity": sender.findtext("Identity"), "secret": sender.findtext("SharedSecret")}
    add_buyer(database, NewBuyer(name="Sample", domain=sender.get("domain").swapcase(), **login))


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_setup_request_is_accepted_once_registered(database, client, name):
    sample = standard(f"cxml/samples/PunchOutSetupRequest-{name}.xml").read_bytes()
    assert status(valid_cxml(post_cxml(client, sample))) == 401
    register_sender(database, sample)
    answer = valid_cxml(post_cxml(client, sample))
    form = last_form(client.get(client.get(start_path(answer)).location + "punchout/cart"))
    sent = etree.fromstring(sample)
    assert form.action == sent.findtext(".//BrowserFormPost/URL").strip()
    message = valid_cxml(etree.fromstring(form.fields["cxml-urlencoded"].encode()))
    assert message.findtext(".//BuyerCookie") == sent.findtext(".//BuyerCookie")


def test_the_profile_names_what_is_supported(database, client):
    sample = standard("cxml/samples/ProfileRequest-ariba-style.xml").read_bytes()
    register_sender(database, sample)
    transactions = valid_cxml(post_cxml(client, sample)).iter("Transaction")
    assert {it.get("requestName"): it.findtext("URL") for it in transactions} == dict.fromkeys(
        ("ProfileRequest", "PunchOutSetupRequest"), "http://localhost/punchout/cxml"
    )


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("sécret", "secret", 401),
        (">works<", ">nobody<", 401),
        ("<SharedSecret>sécret</SharedSecret>", "", 401),
        ("</cXML>", "", 406),
        ("<cXML ", '<!DOCTYPE cXML [<!ENTITY a "b">]><cXML ', 406),
        ("<cXML ", '<!DOCTYPE cXML [<!ENTITY % a "b">]><cXML ', 406),
        ('<cXML payloadID="1', f'<!DOCTYPE cXML [<!ENTITY e0 "a">{LAUGHS}]><cXML x="&e9;', 406),
        pytest.param("Test", "x" * 300_000, 499, id="oversized"),
        ("cXML", "Other", 400),
        ("BuyerCookie", "Cookie", 400),
        (HOOK, "javascript:alert(1)", 400),
        (HOOK, "file:///hook", 400),
        (HOOK, "http://[", 400),
        (HOOK, "", 400),
        ('"create"', '"source"', 450),
        ("PunchOutSetupRequest", "OrderRequest", 450),
    ],
)
def test_bad_requests_get_a_status_and_store_nothing(database, client, buyer, old, new, code):
    answer = post_cxml(client, setup_request().replace(old, new))
    assert (status(answer), visit_count(database)) == (code, 0)
    valid_cxml(answer)


def test_a_get_is_answered_in_cxml(client):
    answer = client.get("/punchout/cxml")
    assert (answer.status_code, answer.mimetype) == (200, "text/xml")
    assert status(valid_cxml(etree.fromstring(answer.data))) == 200


@pytest.mark.parametrize(
    ("declared", "charset", "encoding", "code"),
    [
        ("UTF-8", "ISO-8859-1", "latin-1", 200),
        ("ISO-8859-1", '"utf-8"', "utf-8", 200),
        ("ISO-8859-1", "", "latin-1", 200),
        ("UTF-8", "ISO-8859-1", "utf-8-sig", 200),
        ("UTF-8", "UTF-16", "utf-16", 200),
        ("ISO-8859-1", "UTF-8", "latin-1", 406),
        ("UTF-8", "klingon", "utf-8", 406),
        ("UTF-8", "punycode", "utf-8", 406),
        ("UTF-8", "hex", "utf-8", 406),
    ],
)
def test_the_http_charset_outranks_the_documents(client, buyer, declared, charset, encoding, code):
    data = setup_request().replace("UTF-8", declared).encode(encoding)
    kind = f"text/xml; charset={charset}" if charset else "text/xml"
    answer = client.post("/punchout/cxml", data=data, content_type=kind)
    assert status(etree.fromstring(answer.data)) == code


@pytest.mark.parametrize(
    "content",
    [
        "",
        "\n  two words&#13; ",
        'a<Extrinsic name="ü">1 &amp; 2</Extrinsic> b <Extrinsic name="x"/>c',
        '<s:id xmlns:s="urn:fictional" s:at="1"><inner>型</inner></s:id>',
        "<größe>1</größe>",
    ],
)
def test_the_cookie_goes_back_unchanged(client, buyer, content):
    sent = setup_request(cookie="COOKIE").replace("COOKIE", content)
    visit = client.get(start_path(post_cxml(client, sent))).location
    [(name, value)] = last_form(client.get(f"{visit}punchout/cart")).form_values()
    assert value.isascii()
    message = etree.fromstring(base64.b64decode(value) if name == "cxml-base64" else value.encode())
    cookies = (it.find(".//BuyerCookie") for it in (message, etree.fromstring(sent.encode())))
    assert len({etree.tostring(cookie, method="c14n") for cookie in cookies}) == 1


def test_a_doctype_is_not_fetched(client, buyer, tmp_path):
    (tmp_path / "broken.dtd").write_text("<!broken")
    doctype = f'<!DOCTYPE cXML SYSTEM "{(tmp_path / "broken.dtd").as_uri()}"><cXML '
    assert status(post_cxml(client, setup_request().replace("<cXML ", doctype))) == 200


def test_guessing_is_slowed_before_the_secret_is_looked_at(client, buyer):
    for _ in range(MOST_FAILURES):
        assert status(post_cxml(client, setup_request().replace("sécret", "guess"))) == 401
    assert status(post_cxml(client, setup_request())) == 429


def test_a_network_sends_for_several_buyers(database, client):
    for name in ("plant", "mill"):
        new = NewBuyer(name=f"The {name}", identity="works", secret="sécret", from_identity=name)
        add_buyer(database, new)
    assert "The plant" in client.get(cxml_visit(client)).text
    assert status(post_cxml(client, setup_request().replace("plant", "yard"))) == 401


@pytest.mark.usefixtures("demo", "buyer")
class TestTheCart:
    def test_amounts_units_and_the_total(self, database, client):
        visit = cxml_visit(client)
        clutch = offer(database, "DEMO-C-10", {1: "9", 3: "0.10"}, part_number="A<&>ü")
        add(client, visit, clutch, 1)
        add(client, visit, offer(database, "DEMO-B-10", "20.1234", min_order=2, lead_time_days=7))
        add(client, visit, clutch, 2, **{f"missing-{clutch['model_id']}": ["max_speed", "junk"]})
        message = cart(client, visit)
        lines = [
            (
                it.get("quantity"),
                *map(it.findtext, (".//SupplierPartID", ".//Money", ".//LeadTime")),
            )
            for it in message.iter("ItemIn")
        ]
        assert lines == [("3", "A<&>ü", "0.10", None), ("2", "DEMO-B-10", "20.1234", "7")]
        assert message.findtext(".//Total/Money") == "40.5468"
        assert {it.get("currency") for it in message.iter("Money")} == {"EUR"}
        assert {it.text for it in message.iter("UnitOfMeasure")} == {"EA"}
        assert [it.text for it in message.iter("Classification")] == ["26111909", "26112105"]
        assert message.findtext(".//ShortName").startswith("FICTIONAL")
        assert "speed" in message.findtext(".//Extrinsic[@name='RatingsToConfirm']")
        assert message.findtext(".//BuyerCookie") == "c&<ü>"
        assert [it.text for it in message.iter("Identity")] == ["catalog", "plant", "catalog"]
        assert message.find(".//SharedSecret") is None
        assert message.get("timestamp").endswith("+00:00")
        assert message.find("Message").get("deploymentMode") == "test"
        valid_cxml(message)

    def test_an_item_without_a_price_says_so_everywhere(self, client):
        visit = cxml_visit(client)
        add(client, visit, {"model_id": 1})
        accept_unpriced(client, visit)
        message = cart(client, visit)
        assert message.findtext(".//ShortName").startswith("PRICE ON REQUEST")
        assert message.find(".//PunchOutOrderMessageHeader").get("quoteStatus") == "pending"
        valid_cxml(message)

    def test_the_cart_is_held_back_until_each_unpriced_line_is_accepted(self, client):
        visit = cxml_visit(client)

        def can_be_sent():
            return "cxml-urlencoded" in client.get(f"{visit}punchout/cart").text

        add(client, visit, {"model_id": 1})
        unticked = client.post(f"{visit}punchout/cart/unpriced", data={"line_id": 1})
        assert (unticked.status_code, can_be_sent()) == (422, False)
        accept_unpriced(client, visit)
        assert can_be_sent()
        add(client, visit, {"model_id": 2})
        assert not can_be_sent()

    def test_the_description_goes_on_where_the_short_name_ends(self, database, client):
        visit = cxml_visit(client)
        add(client, visit, offer(database, "DEMO-C-10", "1"))
        add(client, visit, offer(database, "DEMO-B-10"))
        accept_unpriced(client, visit)
        descriptions = list(cart(client, visit).iter("Description"))
        assert ["".join(it.itertext()) for it in descriptions] == [
            "FICTIONAL: DEMO-C-10 dry-plate clutch by Fictional Drives.",
            "PRICE ON REQUEST: FICTIONAL: DEMO-B-10 dry-plate brake by Fictional Drives.",
        ]
        assert all(len(it.findtext("ShortName")) <= 50 for it in descriptions)

    def test_yen_have_no_decimals_and_the_unit_is_the_buyers(self, database, client, buyer):
        change_buyer(database, buyer["id"], BuyerChange(cxml_unit="EACH", currency="JPY"))
        visit = cxml_visit(client)

        def amounts():
            return [it.text for it in cart(client, visit).iter("Money")]

        assert amounts() == ["0"]
        add(client, visit, offer(database, "DEMO-C-10", "12000", currency="JPY"), 2)
        add(client, visit, offer(database, "DEMO-C-20", "100.5", currency="JPY"))
        assert amounts() == ["24101", "12000", "100.5"]
        add(client, visit, offer(database, "DEMO-B-10", "10"))
        rate(database, "EUR", "JPY", "161.234")
        assert amounts() == ["25713", "12000", "100.5", "10.00"]
        message = valid_cxml(cart(client, visit))
        assert {it.text for it in message.iter("UnitOfMeasure")} == {"EACH"}

    def test_two_currencies_have_a_total_only_at_a_given_rate(self, database, client):
        visit = cxml_visit(client)
        add(client, visit, offer(database, "DEMO-C-10", "100"))
        add(client, visit, offer(database, "DEMO-B-10", "50", currency="USD"))
        assert "cxml-urlencoded" not in client.get(f"{visit}punchout/cart").text
        rate(database, "EUR", "USD", "1.25")
        amounts = [(it.text, it.get("currency")) for it in cart(client, visit).iter("Money")]
        assert amounts == [("140.00", "EUR"), ("100.00", "EUR"), ("50.00", "USD")]

    def test_lines_are_changed_and_removed_in_their_own_cart_only(self, client):
        visit, other = cxml_visit(client), cxml_visit(client)
        for model_id in (1, 2):
            add(client, visit, {"model_id": model_id})
        client.post(f"{visit}punchout/cart/quantity", data={"model_id": 1, "quantity": 4})
        client.post(
            f"{visit}punchout/cart/quantity", data={"model_id": 2, "quantity": 1, "remove": ""}
        )
        client.post(f"{other}punchout/cart/quantity", data={"model_id": 1, "quantity": 9})
        for bad in ("-1", "1.5", "x", "9" * 30):
            assert (
                client.post(
                    f"{visit}punchout/cart", data={"model_id": 1, "quantity": bad}
                ).status_code
                == 422
            )
        client.post(f"{other}punchout/cart/quantity", data={"line_id": 1, "quantity": 9})
        accept_unpriced(client, visit)
        assert [it.get("quantity") for it in cart(client, visit).iter("ItemIn")] == ["4"]
        assert cart(client, other).find(".//ItemIn") is None
