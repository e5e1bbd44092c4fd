"""Blocks as LaTeX that pdflatex compiles with the standard packages alone."""

import unicodedata
from collections.abc import Sequence

from phyg.report.document import SUBSCRIPT, Block, Heading, Paragraph, Place, Table
from phyg.report.maths import Layout, Maths
from phyg.report.terminal import printable
from phyg.report.writers.contents import FIGURE, Contents

_PREAMBLE = r"""\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[hmargin=22mm,vmargin=18mm]{geometry}
\usepackage{amsmath,booktabs,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\raggedright
\newcommand{\working}[1]{{\leftskip=2em #1\par}}
\newcommand{\fitted}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
"""
_ROWS_A_PAGE = 40
_MATH = {
    **{"±": r"\pm", "×": r"\times", "·": r"\cdot", "√": r"\surd", "∞": r"\infty", "−": "-"},
    **{"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "∝": r"\propto", "→": r"\to"},
    **{"∂": r"\partial", "⊥": r"\perp", "∑": r"\Sigma", "∫": r"\int", "°": r"^\circ", "′": "'"},
    **{"<": "<", ">": ">", "|": "|", "µ": r"\mu", "Ω": r"\Omega", "⟨": r"\langle", "⟩": r"\rangle"},
    **{"½": r"\frac12", "¼": r"\frac14", "ϕ": r"\phi", "ℓ": r"\ell", "⋅": r"\cdot"},
}
_TEXT = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}", "`": r"\textasciigrave{}"},
    **{'"': r"\textquotedbl{}", "–": "--", "—": "---", "…": r"\dots{}", "\xa0": "~"},
    **{"‘": "`", "’": "'", "“": "``", "”": "''", "«": "«", "»": "»", "\u202f": r"\,"},
    **{letter: letter for letter in "ßæÆøØœŒłŁđĐðÐþÞı"},
}
_LAYOUTS = {
    "fraction": r"\frac{{{0}}}{{{1}}}",
    "power": "{{{0}}}^{{{1}}}",
    "index": "{{{0}}}_{{{1}}}",
    "root": r"\sqrt[{1}]{{{0}}}",
    "sqrt": r"\sqrt{{{0}}}",
    "brackets": r"\left({0}\right)",
    "bars": r"\left|{0}\right|",
}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"
_ACCENTS = dict(zip(_COMBINING, "`'^~=u.\"rHvck", strict=True))
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"


def page(contents: Contents, image: str) -> str:
    size = r"width=\linewidth,height=.85\textheight,keepaspectratio"
    figure = rf"\begin{{center}}\includegraphics[{size}]{{{image}}}\end{{center}}"
    parts = [
        _PREAMBLE + r"\begin{document}",
        rf"{{\LARGE\bfseries {_verbatim(contents.title)}\par}}\medskip",
        rf"{_verbatim(contents.byline)}\par\medskip",
        *(figure if block == FIGURE else _block(block) for block in contents.blocks),
        r"\end{document}",
    ]
    return "\n\n".join(parts) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return rf"\subsection*{{{_text(text)}}}"
        case Place(kind):
            return r"\clearpage" if kind == "new_page" else r"\leavevmode\vspace{12mm}"
        case Paragraph(text, "own"):
            return _verbatim(text)
        case Paragraph(_, _, maths) if maths:
            return rf"\working{{$\displaystyle {_maths(maths)}$\vspace{{0.5ex}}}}"
        case Paragraph(text, "result"):
            return rf"{{\large\bfseries\boldmath {_text(text)}\par}}"
        case Paragraph(text, "formula"):
            return rf"\working{{{_text(text)}}}"
        case Paragraph(text, "note"):
            return rf"{{\footnotesize {_text(text)}\par}}"
        case Paragraph(text):
            return _text(text)
        case Table(rows=rows):
            starts = range(0, len(rows) or 1, _ROWS_A_PAGE)
            return "\n".join(_tabular(block, rows[i : i + _ROWS_A_PAGE]) for i in starts)
    return ""


def _maths(maths: Maths) -> str:
    if isinstance(maths, Layout):
        parts = [_maths(part) for part in maths.parts]
        return " ".join(parts) if maths.kind == "row" else _LAYOUTS[maths.kind].format(*parts)
    text = maths.text
    if maths.kind == "operator":
        return _MATH.get(text, text)
    if maths.kind == "number":
        return text.replace("−", "-").replace(",", "{,}")
    if maths.kind == "name" and text.isascii() and text.isalpha():
        return text if len(text) == 1 else rf"\mathit{{{text}}}"
    if len(text) == 1 and (text in _GREEK or text in _MATH):
        return _character(text).removeprefix(r"\ensuremath")
    return rf"\text{{{_text(text)}}}"


def _tabular(table: Table, rows: Sequence[Sequence[str]]) -> str:
    sides = "l" * table.labels + "r" * (len(table.headers) - table.labels)
    header, *body = (" & ".join(map(_text, row)) + r" \\" for row in (table.headers, *rows))
    opening = rf"\begin{{center}}\small\fitted{{\begin{{tabular}}{{{sides}}}"
    closing = r"\end{tabular}}\end{center}"
    return "\n".join([opening, r"\toprule", header, r"\midrule", *body, r"\bottomrule", closing])


def _verbatim(text: str) -> str:
    """Text that TeX prints as it stands, whatever it holds."""
    return "".join(map(_character, unicodedata.normalize("NFC", printable(text))))


def _text(text: str) -> str:
    """The same, with the subscripts of phyg's own symbols lowered."""
    parts = SUBSCRIPT.split(unicodedata.normalize("NFC", printable(text)))
    escaped = ["".join(map(_character, part)) for part in parts]
    escaped[2::3] = [rf"\textsubscript{{{part}}}" for part in escaped[2::3]]
    return "".join(escaped)


def _character(c: str) -> str:
    if c in _TEXT:
        return _TEXT[c]
    if c in _MATH:
        return rf"\ensuremath{{{_MATH[c]}}}"
    if c.isascii():
        return c
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA").lower()
        return rf"\ensuremath{{\{name.capitalize() if c.isupper() else name}}}"
    kind, *codes = unicodedata.decomposition(c).split() or [""]
    if kind in ("<super>", "<sub>"):
        inner = "".join(_character(chr(int(code, 16))) for code in codes)
        return rf"\text{kind[1:-1]}script{{{inner}}}"
    apart = unicodedata.normalize("NFD", c)
    if apart[0].isascii() and apart[0].isalpha() and apart[1:] in _ACCENTS:
        return f"\\{_ACCENTS[apart[1:]]}{{{apart[0]}}}"
    if c in _ACCENTS:  # a mark that no single letter carries, as in x̄: lay it over the last one
        return rf"\llap{{\{_ACCENTS[c]}{{}}}}"
    return f"{{[}}U+{ord(c):04X}{{]}}"  # pdflatex has no glyph for it
