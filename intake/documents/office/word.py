"""Word and OpenDocument text. Both go by way of HTML, which already knows about tables and marked choices."""

import re
from html import escape
from xml.etree.ElementTree import Element

from intake.documents.html import html_to_text

_OFF = ("0", "false", "none", "auto", "000000", "FFFFFF", "baseline")
_WORD_TAGS = {"p": "p", "tbl": "table", "tr": "tr", "tc": "td"}
_WORD_TEXT = {"tab": "\t", "ptab": "\t", "br": "<br>", "cr": "<br>", "noBreakHyphen": "-"}
_WORD_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "instrText"}
_WORD_STYLES = {"b": "b", "u": "u", "highlight": "mark", "bdr": "mark", "shd": "mark"}
_WORD_STYLES |= dict.fromkeys(("strike", "dstrike", "vanish"), "s")
_OPEN_TAGS = {"p": "p", "h": "p", "table": "table", "table-row": "tr", "table-cell": "td", "covered-table-cell": "td"}
_OPEN_TEXT = {"tab": "\t", "s": " ", "line-break": "<br>", "tracked-changes": "", "annotation": ""}
_OPEN_STYLES = {"font-weight": "b", "text-underline-style": "u", "text-line-through-style": "s"}


def docx_text(document: Element) -> str:
    """The text as it stands with tracked changes accepted."""
    html, joins = _word(document), 1
    while joins:  # Word splits runs anywhere, even inside a word
        html, joins = re.subn(r'</(b|u|mark|sup)><\1>|(?<=[a-z>])</font><font color="red">', "", html)
    return html_to_text(f"<pre>{html}</pre>")


def _word(element: Element) -> str:
    tag = element.tag
    if tag in _WORD_UNSEEN or element.find("sdtPr/showingPlcHdr") is not None or element.find("trPr/del") is not None:
        return ""
    if tag == "t":
        return escape(element.text or "").replace("\n", " ")
    if tag == "sym":
        font = element.get("font", "").lower().replace(" ", "")
        symbol = chr(int(element.get("char", "20"), 16) & 0xFF)
        return f'<span style="font-family:{escape(font)}">{escape(symbol)}</span>'
    if tag == "ffData":
        return _form_field(element)
    html = _WORD_TEXT.get(tag) or "".join(map(_word, element))
    if tag == "r":
        return _styled_run(html, element.find("rPr"))
    if tag == "p" and element.find("pPr/numPr") is not None:
        return f"<li>{html}</li>"
    span = element.find("tcPr/gridSpan")
    attribute = "" if span is None else f' colspan="{escape(span.get("val", "1"))}"'
    return f"<{_WORD_TAGS[tag]}{attribute}>{html}</{_WORD_TAGS[tag]}>" if tag in _WORD_TAGS else html


def _styled_run(html: str, properties: Element | None) -> str:
    for setting in () if properties is None else properties:
        value = setting.get("fill", "auto") if setting.tag == "shd" else setting.get("val")
        if value in _OFF:
            continue
        if setting.tag == "color":
            html = f'<font color="red">{html}</font>'
        elif name := "sup" if value == "superscript" else _WORD_STYLES.get(setting.tag):
            html = f"<{name}>{html}</{name}>"
    return html


def _form_field(field: Element) -> str:
    """A tick box or a drop-down list. A text field's value is ordinary text."""
    if (box := field.find("checkBox")) is not None:
        states = [*box.findall("checked"), *box.findall("default")]
        return f"<input type=checkbox {'checked' if states and states[0].get('val') not in _OFF else ''}>"
    entries = [entry.get("val", "") for entry in field.findall("ddList/listEntry")]
    chosen = next((int(result.get("val", "0")) for result in field.findall("ddList/result")), 0)
    return escape("".join(entries[chosen : chosen + 1]))


def odt_text(content: Element) -> str:
    styles = {
        style.get("name"): _open_tags(look)
        for style in content.iter("style")
        for look in style.findall("text-properties")
    }

    def html(element: Element) -> str:
        if element.tag in _OPEN_TEXT:
            return _OPEN_TEXT[element.tag]
        inner = escape(element.text or "") + "".join(html(child) + escape(child.tail or "") for child in element)
        for tag in filter(None, [*styles.get(element.get("style-name"), []), _OPEN_TAGS.get(element.tag)]):
            inner = f"<{tag}>{inner}</{tag}>"
        return inner

    return html_to_text(f"<pre>{''.join(map(html, content.findall('body')))}</pre>")


def _open_tags(look: Element) -> list[str]:
    tags = [tag for name, tag in _OPEN_STYLES.items() if look.get(name, "none") not in ("none", "normal")]
    return ["sup", *tags] if re.match("super|[1-9]", look.get("text-position", "")) else tags
