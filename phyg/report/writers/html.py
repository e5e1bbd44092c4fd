"""Blocks as HTML: one self-contained page for A4, or a fragment for a notebook."""

import base64
from collections.abc import Iterable, Sequence
from html import escape

from phyg.report.document import SUBSCRIPT, Block, Heading, Paragraph, Place, Table
from phyg.report.language import current_language, say
from phyg.report.maths import Atom, Maths
from phyg.report.terminal import printable
from phyg.report.writers.contents import FIGURE, Contents

_STYLE = """
@page { size: A4; margin: 15mm 20mm; }
body { font: 10.5pt/1.35 Georgia, "Times New Roman", serif; color: #111; background: #fff;
       max-width: 170mm; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h1 { font-size: 18pt; margin: 0 0 .6em; }
h2 { font-size: 13pt; margin: 1em 0 .3em; break-after: avoid; }
p { margin: .45em 0; }
sub { line-height: 0; }
.result { font-size: 13pt; font-weight: bold; padding: .4em .7em; border: 1.5pt solid #0072b2; }
.formula { margin: .2em 0 .2em 2em; }
p:not(.formula) + .formula { break-before: avoid; }
.note { font-size: 9pt; color: #444; }
.warning { padding-left: .7em; border-left: 3pt solid #e69f00; }
table { border-collapse: collapse; margin: .8em auto; font-size: 9.5pt; break-inside: avoid;
        border-top: 1.2pt solid; border-bottom: 1.2pt solid; }
th { border-bottom: .6pt solid; }
th, td { padding: .15em .6em; }
table.long { break-inside: auto; }
tr { break-inside: avoid; }
.byline { margin: -.4em 0 1.2em; color: #444; }
math { font-size: 1.05em; margin: .25em 0; }
img { display: block; margin: .5em auto; width: 100%; max-height: 225mm; object-fit: contain; }
.blank { height: 16mm; }
.new_page { break-before: page; }
@media print { body { margin: 0; padding: 0; max-width: none; } }
"""
_IN_A_NOTEBOOK = {
    "result": "font-weight: bold; font-size: 120%",
    "warning": "padding-left: .7em; border-left: 3pt solid #e69f00",
}

_ROWS_KEPT_TOGETHER = 15  # a longer table may run over a page, so as to leave no large gap
_ATOMS = {"name": "mi", "number": "mn", "operator": "mo", "text": "mtext"}
_LAYOUTS = {"row": "mrow", "fraction": "mfrac", "power": "msup", "index": "msub"}
_LAYOUTS |= {"root": "mroot", "sqrt": "msqrt"}
_FENCES = {"brackets": "()", "bars": "||"}


def page(contents: Contents, svg: bytes) -> str:
    picture = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    image = f'<img alt="{escape(say("Figure"))}" src="{picture}">'
    body = "\n".join(image if block == FIGURE else _block(block) for block in contents.blocks)
    return f"""<!DOCTYPE html>
<html lang="{current_language()}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(printable(contents.title))}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{_verbatim(contents.title)}</h1>
<p class="byline">{_verbatim(contents.byline)}</p>
{body}
</body>
</html>
"""


def fragment(blocks: Iterable[Block]) -> str:
    """A notebook has no style sheet of ours, so what must stand out carries its own style."""
    text = "\n".join(filter(None, map(_block, blocks)))
    for tone, style in _IN_A_NOTEBOOK.items():
        text = text.replace(f'<p class="{tone}">', f'<p class="{tone}" style="{style}">')
    return text


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"<h2>{_text(text)}</h2>"
        case Place():
            return f'<div class="{block.kind}"></div>'
        case Paragraph(text, "own"):
            return f"<p>{_verbatim(text)}</p>"
        case Paragraph(text, tone, maths) if maths:
            opening = f'<math displaystyle="true" alttext="{escape(printable(text))}">'
            return f'<p class="{tone}">{opening}{_mathml(maths)}</math></p>'
        case Paragraph(text, tone, glosses=glosses) if glosses:
            return f'<p class="{tone}">{_text(text)} <small>{_text(" ".join(glosses))}</small></p>'
        case Paragraph(text, tone) if text:
            return f'<p class="{tone}">{_text(text)}</p>'
        case Table(headers, rows, labels):
            head = _row("th", headers, labels)
            body = "\n".join(_row("td", row, labels) for row in rows)
            kind = ' class="long"' if len(rows) > _ROWS_KEPT_TOGETHER else ""
            return f"<table{kind}>\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
    return ""


def _row(tag: str, cells: Sequence[str], labels: int) -> str:
    sides = ["left"] * labels + ["right"] * len(cells)
    inside = (
        f'<{tag} style="text-align:{side}">{_text(cell)}</{tag}>'
        for cell, side in zip(cells, sides, strict=False)
    )
    return f"<tr>{''.join(inside)}</tr>"


def _verbatim(text: str) -> str:
    return escape(printable(text), quote=False)


def _text(text: str) -> str:
    return SUBSCRIPT.sub(r"\1<sub>\2</sub>", _verbatim(text))


def _mathml(maths: Maths) -> str:
    if isinstance(maths, Atom):
        text = escape(printable(maths.text)).replace(" ", "\xa0")
        return f"<{_ATOMS[maths.kind]}>{text}</{_ATOMS[maths.kind]}>"
    inside = "".join(map(_mathml, maths.parts))
    if fences := _FENCES.get(maths.kind):
        return f"<mrow><mo>{fences[0]}</mo>{inside}<mo>{fences[1]}</mo></mrow>"
    return f"<{_LAYOUTS[maths.kind]}>{inside}</{_LAYOUTS[maths.kind]}>"
