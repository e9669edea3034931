"""Reads pages and fills in their forms as a browser without scripts would."""

from io import BytesIO
from urllib.parse import urlencode, urljoin

import pytest
from lxml import html

# The worked example of the JB-5: it stops in 2.73 s, and makes 141 W.
FLYWHEEL = {
    "function": "brake",
    "speed": "1750 rpm",
    "load.inertia": "0.5",
    "duty.rate": "1/min",
    "duty.rotating_fraction": "25 %",
    "require.stop_time": "3 s",
    "filter.maker": "Sinfonia",
}
# 245.2 N·m at the drum is 8.17 N·m at the brake, which turns at 150 rad/s.
HOIST = {
    "function": "brake",
    "mechanism.kind": "hoist",
    "mechanism.mass": "250 kg",
    "mechanism.diameter": "200 mm",
    "mechanism.velocity": "0.5 m/s",
    "mechanism.ratio": "30",
    "mechanism.inertia": "4.7",
    "duty.rate": "30/h",
    "require.stop_distance": "150 mm",
    "filter.maker": "Fictional Drives",
}
UNWINDER = {
    "function": "brake",
    "mechanism.kind": "unwinder",
    "mechanism.tension": "12 lbf",
    "mechanism.velocity": "200 ft/min",
    "mechanism.roll_diameter": "30 in",
    "mechanism.core_diameter": "3 in",
}
SCRIPT = "<script>alert(1)</script>"


def address(path, fields):
    return f"{path}?{urlencode(fields, doseq=True)}"


def words(element):
    return " ".join(" ".join(element.itertext()).replace("\u202f", "").split())


def pdf_text(data):
    pages = pytest.importorskip("pypdf").PdfReader(BytesIO(data)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        assert response.mimetype == "text/html", response.text
        self.tree = html.fromstring(response.text)
        self.text = words(self.tree.find(".//main"))

    def texts(self, xpath):
        return [words(element) for element in self.tree.xpath(xpath)]

    def error(self, name):
        return " ".join(self.texts(f'//*[@id="error-{name}"]'))

    def value(self, name):
        return self.tree.xpath(f'//*[@name="{name}"]')[0].value

    def rows(self, table):
        return self.texts(f'//*[@aria-label="{table}"]//tr[td]')

    def link(self, text):
        return self.tree.xpath(f'//a[normalize-space()="{text}"]/@href')[0]

    def follow(self, text):
        return visit(self.client, self.link(text))

    def press(self, text, changes=None):
        """Send the button's form. A change to None leaves that field out."""
        [button, *_] = self.tree.xpath(f'//button[normalize-space()="{text}"]')
        form, data = next(button.iterancestors("form")), {}
        for name, value in form.form_values():
            data.setdefault(name, []).append(value.removeprefix("\n"))
        data |= ({button.get("name"): button.get("value")} if button.get("name") else {}) | (
            changes or {}
        )
        data = {name: value for name, value in data.items() if value is not None}
        action = urljoin(self.response.request.path, button.get("formaction") or form.action)
        if form.method == "GET":
            return visit(self.client, address(action.partition("#")[0], data))
        return Page(self.client, self.client.post(action, data=data, follow_redirects=True))


def visit(client, path, fields=None):
    response = client.get(address(path, fields) if fields else path, follow_redirects=True)
    return Page(client, response)
