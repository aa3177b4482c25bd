"""The brief as a Word file, written from the same components as its HTML."""

import io
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple
from urllib.parse import quote, urljoin

import docx
from dash import html
from dash.development.base_component import Component
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from housedash.web.brief.contents import Contents
from housedash.web.brief.document import children_of, classes_of
from housedash.web.captions import xml_text
from housedash.web.charts.theme import THEMES

_THEME = THEMES["light"]
_PAGE_MM, _MARGIN_MM = (210, 297), 20
_TEXT_MM = _PAGE_MM[0] - 2 * _MARGIN_MM
# By name: the font, its size, its colour, and the space before and after, in points.
_STYLES = {
    "Normal": ("Calibri", 10.5, _THEME.ink, 0, 6),
    "Title": ("Georgia", 22, _THEME.ink, 0, 10),
    "Subtitle": ("Calibri", 10, _THEME.accent, 0, 2),
    "Heading 1": ("Georgia", 14, _THEME.ink, 16, 6),
    "Heading 2": ("Calibri", 11, _THEME.accent, 12, 4),
    "Caption": ("Calibri", 9, _THEME.muted, 4, 8),
    "Footer": ("Calibri", 9, _THEME.muted, 0, 0),
    "Finding": ("Georgia", 12.5, _THEME.ink, 4, 10),
    "Table Text": ("Calibri", 9, _THEME.ink, 2, 2),
    "Wide Table Text": ("Calibri", 7.5, _THEME.ink, 2, 2),
}
_STYLE_OF_TAG = {
    "H1": "Title",
    "H2": "Heading 1",
    "H3": "Heading 2",
    "Li": "List Bullet",
    "Figcaption": "Caption",
    "Caption": "Caption",
    "P": "Normal",
}
_STYLE_OF_CLASS = {"verdict": "Finding", "imprint": "Subtitle", "note": "Caption"}
_SHORT_TABLE = 16  # A table of up to this many rows is kept on one page.
_NARROW_TABLE = 7  # One with more columns than this gets smaller type.


class _Cell(NamedTuple):
    content: Any
    row: int
    column: int
    rows: int


def to_docx(contents: Contents, body: object, pictures: Sequence[bytes]) -> bytes:
    """The document's body on A4, with a picture in place of each figure."""
    writer = _Writer(contents, pictures)
    writer.blocks(body)
    file = io.BytesIO()
    writer.document.save(file)
    return file.getvalue()


class _Writer:
    def __init__(self, contents: Contents, pictures: Sequence[bytes]) -> None:
        self.document: Any = docx.Document()
        self._pictures, self._site = pictures, contents.preface.site
        about = self.document.core_properties
        about.title = " ".join(xml_text(contents.title).split())[:255]
        about.author = about.last_modified_by = about.comments = ""
        about.created = about.modified = datetime.now(UTC)
        self._set_styles()
        self._set_page(contents.imprint)

    def _set_styles(self) -> None:
        styles = self.document.styles
        for name, (font, size, colour, before, after) in _STYLES.items():
            if name not in styles:
                styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
            style = styles[name]
            for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
                inherited.getparent().remove(inherited)
            style.font.name, style.font.size, style.font.color.rgb = font, Pt(size), _rgb(colour)
            style.font.bold = name.startswith("Heading")
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after = Pt(before), Pt(after)
            spacing.line_spacing = 1.05

    def _set_page(self, imprint: str) -> None:
        page = self.document.sections[0]
        page.page_width, page.page_height = map(Mm, _PAGE_MM)
        page.left_margin = page.right_margin = Mm(_MARGIN_MM)
        page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
        footer = page.footer.paragraphs[0]
        footer.add_run(f"{imprint} \N{MIDDLE DOT} page ")
        _add(_add(footer._p, "fldSimple", instr="PAGE"), "r")

    def blocks(self, content: object) -> None:
        """Write headings, paragraphs, tables and pictures, wherever they are nested."""
        for node in _flat(content):
            tag = type(node).__name__
            if tag == "Table":
                self._table(node)
            elif tag == "Img":
                self._picture(node)
            elif tag in ("Div", "Header", "Figure", "Ul"):
                self.blocks(children_of(node))
            elif _text(node).strip():
                styles = (_STYLE_OF_CLASS.get(name) for name in classes_of(node))
                style = next(filter(None, styles), _STYLE_OF_TAG.get(tag, "Normal"))
                self._runs(self.document.add_paragraph(style=style), node)

    def _picture(self, node: Any) -> None:
        paragraph = self.document.add_paragraph()
        paragraph.paragraph_format.keep_with_next = "noted" in classes_of(node)
        file = io.BytesIO(self._pictures[getattr(node, "data-figure")])
        picture = paragraph.add_run().add_picture(file, width=Mm(_TEXT_MM))
        picture._inline.docPr.set("descr", xml_text(node.alt))

    def _runs(self, paragraph: Any, content: object, bold: bool = False, colour: str = "") -> None:
        for node in _flat(content):
            if not isinstance(node, Component):
                run = paragraph.add_run(xml_text(str(node)))
                run.bold = bold or None
                if colour:
                    run.font.color.rgb = _rgb(colour)
                continue
            classes, is_small = classes_of(node), isinstance(node, html.Small)
            own = _THEME.muted if is_small or {"reason", "slight"} & classes else colour
            own = _THEME.danger if {"warning", "flag"} & classes else own
            if is_small and paragraph.text.strip() and _text(node):
                paragraph.add_run("\n")
            first = len(paragraph.runs)
            if isinstance(node, html.A):
                own = _THEME.accent
            is_bold = isinstance(node, html.B | html.Strong) or (bold and not is_small)
            self._runs(paragraph, children_of(node), is_bold, own)
            if isinstance(node, html.A) and self._site:
                self._link(paragraph, paragraph.runs[first:], getattr(node, "href", ""))
            if {"flag", "badge"} & classes:
                paragraph.add_run(" ")

    def _link(self, paragraph: Any, runs: list[Any], address: str) -> None:
        target = quote(urljoin(self._site, address), safe="%/:?&=#+,;@[]")
        link = _add(paragraph._p, "hyperlink")
        relation = paragraph.part.relate_to(target, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link.set(qn("r:id"), relation)
        link.extend(run._r for run in runs)

    def _table(self, node: Any) -> None:
        parts = _flat(children_of(node))
        groups = [part for part in parts if not isinstance(part, html.Caption)]
        rows = [row for group in groups for row in _flat(children_of(group))]
        cells = list(_placed(rows))
        # A column that held only buttons has nothing left under its heading.
        filled = {
            cell.column for cell in cells if _text(cell.content) and (cell.row or not rows[1:])
        }
        columns = sorted(filled)
        if not columns:
            return
        table = self.document.add_table(len(rows), len(columns))
        table.autofit = False
        borders = OxmlElement("w:tblBorders")
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
        for side in ("bottom", "insideH"):
            _add(borders, side, val="single", sz="4", color="C6CAD0")
        style = self.document.styles["Wide " * (len(columns) > _NARROW_TABLE) + "Table Text"]
        texts = [[_text(cell.content) for cell in cells if cell.column == at] for at in columns]
        widths = _widths(texts, style.font.size.pt)
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        grid = [row.cells for row in table.rows]
        for index, row in enumerate(table.rows):
            properties = row._tr.get_or_add_trPr()
            _add(properties, "cantSplit")
            if index == 0:
                _add(properties, "tblHeader")
            stays = index == 0 or index + 1 < len(rows) <= _SHORT_TABLE
            for cell, width in zip(grid[index], widths, strict=True):
                cell.width = width
                cell.paragraphs[0]._p.style = style.style_id
                cell.paragraphs[0].paragraph_format.keep_with_next = stays or None
        numeric = {cell.column for cell in cells if "number" in classes_of(cell.content)}
        if "numbers" in classes_of(node):
            numeric |= set(columns[1:])
        for content, row, column, span in cells:
            if column in filled:
                at = columns.index(column)
                paragraph = grid[row][at].paragraphs[0]
                self._runs(paragraph, content, bold=row == 0)
                if column in numeric:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                for below in range(span) if span > 1 else ():
                    grid[row + below][at]._tc.vMerge = "continue" if below else "restart"
        self.blocks([part for part in parts if isinstance(part, html.Caption)])


def _placed(rows: list[Any]) -> Iterator[_Cell]:
    """Each cell at its place in the grid, given those that reach down from rows above."""
    taken: set[tuple[int, int]] = set()
    for row, cells in enumerate(rows):
        column = 0
        for cell in _flat(children_of(cells)):
            while (row, column) in taken:
                column += 1
            span = min(getattr(cell, "rowSpan", 1), len(rows) - row)
            taken |= {(row + below, column) for below in range(span)}
            yield _Cell(cell, row, column, span)


def _widths(columns: list[list[str]], points: float) -> list[Mm]:
    """Each column gets room for its longest word, and shares the rest by the length of its text."""
    letter, padding = 0.21 * points, 4.0  # In millimetres.
    least = [
        padding + letter * min(max(len(word) for text in texts for word in [*text.split(), ""]), 20)
        for texts in columns
    ]
    wanted = [
        max(padding + letter * min(max(map(len, texts)), 70) - low, 1)
        for texts, low in zip(columns, least, strict=True)
    ]
    spare = max(_TEXT_MM - sum(least), 0)
    widths = [low + spare * more / sum(wanted) for low, more in zip(least, wanted, strict=True)]
    return [Mm(width * _TEXT_MM / sum(widths)) for width in widths]


def _flat(content: object) -> list[Any]:
    if isinstance(content, list | tuple):
        return [node for item in content for node in _flat(item)]
    return [] if content is None or content is False or content == "" else [content]


def _text(content: object) -> str:
    return " ".join(
        _text(children_of(node)) if isinstance(node, Component) else str(node)
        for node in _flat(content)
    ).strip()


def _add(parent: Any, tag: str, **attributes: str) -> Any:
    """Append an element of Word's XML for which the library has no method."""
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): v for name, v in attributes.items()})
    parent.append(element)
    return element


def _rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour.removeprefix("#").upper())
