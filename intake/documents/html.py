"""HTML to the text that a person sees in it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode

from intake.documents.emphasis import Style, resolved, tagged
from intake.documents.superscripts import raised, with_fractions
from intake.documents.tables import row_lines
from intake.documents.text import clean

_DROPPED = re.compile("head|title|style|script|template|svg|object|iframe|del|s|strike|datalist|button|xml")
_BLOCKS = re.compile(
    "p|div|h[1-6]|hr|[uod]l|li|d[td]|pre|table|caption|form|fieldset|legend|address|center|section|article|aside"
    "|header|footer|main|nav|figure|figcaption|details|summary|textarea"
)
_SELF_CLOSING = re.compile("p|br|hr|img|input|meta|link|col|wbr|area|base|t[rdh]|option")
_TAG_STYLES = {"b": Style.BOLD, "strong": Style.BOLD, "u": Style.UNDERLINED, "mark": Style.HIGHLIGHTED}
_CSS_STYLES = {
    Style.BOLD: re.compile(r"font-weight:(bold|[6-9]00)"),
    Style.UNDERLINED: re.compile(r"text-decoration[a-z-]{0,6}:underline"),
    Style.HIGHLIGHTED: re.compile(r"background(-color)?:(?!white|#fff\b|#ffffff|transparent|none|rgb\(255,255,255)"),
    Style.COLOURED: re.compile(r"(?<![a-z-])color:(?!black|windowtext|inherit|#000\b|#000000|rgb\(0,0,0)"),
}
_CSS_UNSEEN = re.compile(r"display:none|visibility:hidden|line-through|(?<![a-z-])opacity:0(?![.\d])")
_SYMBOL_FONTS = {
    "wingdings": str.maketrans("þýxü¨oq§", "☒☒☒✓☐☐☐•"),
    "symbol": str.maketrans("·´", "•×"),
}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u2060\xad"), "") | {0xA0: " "}
_MOST_OPEN_TAGS = 400
_MOST_QUOTE_MARKS = 20
_MOST_SPANNED = 20


@dataclass(frozen=True)
class _Look:
    """What an element passes on to the text inside it."""

    style: Style = Style.PLAIN
    preformatted: bool = False
    font: str = ""
    quotes: int = 0


@dataclass
class _Box:
    """The text gathered for the page, a quotation, a row or a cell."""

    lines: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    cells: list[list[str]] = field(default_factory=list)
    reaching: dict[int, int] = field(default_factory=dict)  # for a column of its table, the rows that a cell has left

    def end_line(self, *, even_if_empty: bool = False) -> None:
        line = re.sub(" +", " ", "".join(self.words)).strip(" ")
        if line == "•" and not even_if_empty:  # the item's text is in a paragraph of its own
            return
        if line or even_if_empty:
            self.lines.append(line.translate(_INVISIBLE).rstrip())
        self.words.clear()


def html_to_text(html: str) -> str:
    r"""Rows become lines of tab-separated cells, quotations get "> ", and what is hidden or struck out is dropped.

    >>> html_to_text("<table><tr><td>WK<sup>2</sup><td><s>40</s> 45</table>")
    'WK²\t45'
    """
    boxes = [_Box()]
    root = LexborHTMLParser(_shallow(clean(html))).root
    pending: list[tuple[LexborNode, _Look, bool]] = [(root, _Look(), False)] if root else []
    while pending:
        node, look, leaving = pending.pop()
        if leaving:
            _leave(node, look, boxes)
        elif node.is_text_node:
            _write(node.text_content or "", look, boxes[-1])
        elif node.is_element_node and (inner := _enter(node, look, boxes)):
            pending.append((node, inner, True))
            pending.extend((child, inner, False) for child in reversed(list(node.iter(include_text=True))))
    boxes[0].end_line()
    return re.sub(r"\n{3,}", "\n\n", with_fractions(resolved("\n".join(boxes[0].lines)))).strip("\n")


def _shallow(html: str) -> str:
    """Drop tags nested absurdly deep, on which the parser takes quadratic time."""
    if html.count("<") < 5 * _MOST_OPEN_TAGS:
        return html
    unclosed: Counter[str] = Counter()
    depth = 0

    def keep(match: re.Match[str]) -> str:
        nonlocal depth
        name = match[2].lower()
        if _SELF_CLOSING.fullmatch(name) or (match[1] and not unclosed[name]):
            return match[0]
        if not match[1] and depth >= _MOST_OPEN_TAGS and unclosed[name] >= 3:
            return "<br" if _BLOCKS.fullmatch(name) else "<wbr"
        if depth >= 2 * _MOST_OPEN_TAGS and not match[1]:
            return "<wbr"
        step = -1 if match[1] else 1
        unclosed[name] += step
        depth += step
        return match[0]

    return re.sub(r"<(/?)([a-zA-Z][^\s/<>]*)", keep, html)


def _write(text: str, look: _Look, box: _Box) -> None:
    text = tagged(text.translate(_SYMBOL_FONTS[look.font]) if look.font else text, look.style)
    if not look.preformatted:
        box.words.append(re.sub(r"[\t\n\f]", " ", text))
        return
    for index, line in enumerate(text.replace(" ", "\xa0").split("\n")):
        if index:
            box.end_line(even_if_empty=True)
        box.words.append(line)


def _enter(node: LexborNode, look: _Look, boxes: list[_Box]) -> _Look | None:
    """Start an element. Gives None if its content is not to be read."""
    tag, attributes, box = node.tag or "", node.attributes, boxes[-1]
    css = "".join((attributes.get("style") or "").lower().split())
    if _DROPPED.fullmatch(tag) or "hidden" in attributes or _CSS_UNSEEN.search(css):
        return None
    if (text := _stand_in(node, css)) is not None:
        box.words.append(text)
        return None
    if tag == "br" or tag in ("blockquote", "tr") or _BLOCKS.fullmatch(tag):
        box.end_line(even_if_empty=tag == "br")
    if tag in ("blockquote", "tr", "td", "th"):
        boxes.append(_Box())
    elif tag == "table":
        box.reaching.clear()
    elif tag == "li":
        box.words[:] = ["• "]
    return _look(tag, attributes, css, look)


def _look(tag: str, attributes: dict[str, str | None], css: str, outer: _Look) -> _Look:
    look = outer
    if tag == "font":
        css += f";font-family:{attributes.get('face')};color:{attributes.get('color') or 'inherit'}".lower()
    if css or tag in _TAG_STYLES:
        style = outer.style | _TAG_STYLES.get(tag, Style.PLAIN)
        style |= sum(found for found, pattern in _CSS_STYLES.items() if pattern.search(css))
        font = re.search(r"font-family:[\"']?([a-z\d]*)", css)
        symbols = (font[1] if font[1] in _SYMBOL_FONTS else "") if font else outer.font
        look = replace(look, style=style, font=symbols)
    if tag in ("pre", "textarea") or "white-space:pre" in css:
        look = replace(look, preformatted=True)
    return replace(look, quotes=look.quotes + 1) if tag == "blockquote" else look


def _stand_in(node: LexborNode, css: str) -> str | None:
    """The text for an element that shows something other than its content."""
    if node.tag == "input":
        kind = (node.attributes.get("type") or "text").lower()
        if kind in ("checkbox", "radio"):
            return " [x] " if "checked" in node.attributes else " [ ] "
        unseen = kind in ("hidden", "password", "submit", "reset", "button", "image", "file")
        return "" if unseen else f" {node.attributes.get('value') or ''} "
    if node.tag == "select":
        return " " + ", ".join(option.text(strip=True) for option in node.css("option[selected]")) + " "
    if node.tag == "sup" or (node.tag in ("span", "font") and "vertical-align:super" in css):
        text = (node.text() or "").strip()
        return raised(text) if re.fullmatch(r"-?[0-9]+(/[0-9]+)?|o", text) else None
    return "\t" if "mso-tab-count" in css else None


def _leave(node: LexborNode, look: _Look, boxes: list[_Box]) -> None:
    tag = node.tag or ""
    if tag not in ("blockquote", "tr", "td", "th"):
        if _BLOCKS.fullmatch(tag):
            boxes[-1].end_line()
        return
    box = boxes.pop()
    box.end_line()
    if tag == "blockquote":
        mark = "> " if look.quotes <= _MOST_QUOTE_MARKS else ""
        boxes[-1].lines.extend(f"{mark}{line}".rstrip() for line in box.lines)
    elif tag == "tr":
        boxes[-1].lines.extend(row_lines(box.cells))
        boxes[-1].reaching = {column: rows - 1 for column, rows in boxes[-1].reaching.items() if rows > 1}
    else:
        _place(box.lines, node, boxes[-1].cells, boxes[-2].reaching if len(boxes) > 1 else {})


def _place(lines: list[str], cell: LexborNode, row: list[list[str]], reaching: dict[int, int]) -> None:
    """A merged cell leaves blanks beside and below it, so that the others stay in their columns."""
    spans = (re.fullmatch("[1-9][0-9]{0,2}", cell.attributes.get(name) or "") for name in ("colspan", "rowspan"))
    columns, rows = (int(span[0]) if span else 1 for span in spans)
    while len(row) in reaching:
        row.append([])
    for column in range(min(columns, _MOST_SPANNED)):
        if rows > 1 and any(lines):  # a picture beside a signature heads no column
            reaching[len(row)] = rows
        row.append([] if column else lines)
