"""Keep the translation catalogues in step with the source.

python scripts/catalogue.py fr          start or update phyg/report/locales/fr.po
python scripts/catalogue.py --list PATH print the sentences in these files as JSON
"""

import argparse
import ast
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import polib

from phyg.cli.helping import paragraphs

PACKAGE = Path(__file__).resolve().parents[1] / "phyg"
LOCALES = PACKAGE / "report" / "locales"
ARGUMENT = {"say": 0, "phrase": 0, "InputError": 1, "UsageError": 1}  # which one is the sentence
ARGUMENT |= {"option": 1, "argument": 1}


def templates(file: Path) -> Iterator[ast.expr]:
    """What a file passes wherever a sentence is expected."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and (name := getattr(node.func, "id", "")) in ARGUMENT:
            yield node.args[ARGUMENT[name]]
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Option":
            plain = [keyword.value for keyword in node.keywords if keyword.arg == "plain"]
            yield from (text for text in [*node.args[1:3], *plain] if ast.unparse(text) != "''")
        elif file.parent.name in ("cli", "commands") and (text := _help_text(node)):
            for paragraph in paragraphs(text):
                yield ast.Constant(paragraph, lineno=getattr(node, "lineno", 0))


def _help_text(node: ast.AST) -> str | None:
    """A command's docstring, or the app's own help."""
    if isinstance(node, ast.FunctionDef) and node.name == "command":
        return ast.get_docstring(node)
    if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "_HELP":
        return str(ast.literal_eval(node.value))
    return None


def sentences(paths: Iterable[Path] = (PACKAGE,)) -> dict[str, str]:
    """Each sentence in the source, with the first file that holds it."""
    found: dict[str, str] = {}
    for path in paths:
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            for node in sorted(templates(file), key=lambda node: node.lineno):
                if isinstance(node, ast.Constant):
                    found.setdefault(
                        str(node.value), file.resolve().relative_to(PACKAGE).as_posix()
                    )
    return found


def update(language: str) -> None:
    """Keep the translations that still apply, add the new sentences, and drop the rest."""
    path = LOCALES / f"{language}.po"
    old = polib.pofile(str(path)) if path.exists() else polib.POFile()
    known = {entry.msgid: entry.msgstr for entry in old}
    new = polib.POFile(wrapwidth=100)
    new.metadata = old.metadata or {
        "Language": language,
        "Content-Type": "text/plain; charset=UTF-8",
        "X-Decimal-Mark": ",",
    }
    for sentence, file in sentences().items():
        translation = known.get(sentence, "")
        new.append(polib.POEntry(msgid=sentence, msgstr=translation, occurrences=[(file, "")]))
    LOCALES.mkdir(exist_ok=True)
    new.save(str(path))
    print(f"{path.name}: {len(new.untranslated_entries())} of {len(new)} left to translate")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument("language", nargs="?")
    choice.add_argument("--list", nargs="+", type=Path)
    arguments = parser.parse_args()
    if arguments.list:
        print(
            json.dumps(dict.fromkeys(sentences(arguments.list), ""), indent=0, ensure_ascii=False)
        )
    else:
        update(arguments.language)
