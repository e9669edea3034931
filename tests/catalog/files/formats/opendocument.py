"""ODS workbooks, in the XML that LibreOffice writes."""

import io
import zipfile

_SPACES = {"office": "office", "table": "table", "text": "text", "style": "style"}
_SPACES["number"] = "datastyle"
_DECLARED = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in _SPACES.items()
)
_CALC = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'


def text(content, attributes=""):
    return (
        f'<table:table-cell office:value-type="string" {attributes}>'
        f"<text:p>{content}</text:p></table:table-cell>"
    )


def number(value, attributes="", kind="float"):
    return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {attributes}/>'


def row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def ods(rows, styles="", sheet="", kind="spreadsheet", manifest=""):
    content = (
        f"<office:document-content {_DECLARED} {_CALC}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f'<office:body><office:spreadsheet><table:table table:name="Data" {sheet}>{rows}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", f"application/vnd.oasis.opendocument.{kind}")
        archive.writestr("content.xml", content)
        archive.writestr("META-INF/manifest.xml", manifest)
    return out.getvalue()
