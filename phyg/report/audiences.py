"""How the terminal, a page and a written report each name an option or a command."""

from dataclasses import dataclass

from phyg.options import Glossary
from phyg.report.language import say
from phyg.sentences import Audience


@dataclass(frozen=True)
class Terminal(Audience):
    """Someone who types flags."""

    glossary: Glossary

    def option(self, name: str, value: str) -> str:
        known = self.glossary.options.get(name)
        flag = known.flag if known else f"--{name.replace('_', '-')}"
        if value == "False":
            return flag.replace("--", "--no-")
        return flag if value in ("", "True") else f"{flag} {value}"

    def command(self, name: str) -> str:
        return f"phyg {name}"


@dataclass(frozen=True)
class Page(Audience):
    """Someone who sees a form, with a label on each field."""

    glossary: Glossary

    def option(self, name: str, value: str) -> str:
        known = self.glossary.options.get(name)
        label = say(known.label) if known else name.replace("_", " ")
        choices = {"True": say("yes"), "False": say("no"), **(known.choices if known else {})}
        return f'"{label}" = {choices.get(value, value)}' if value else f'"{label}"'

    def command(self, name: str) -> str:
        label = self.glossary.methods.get(name)
        return say('the method "{label}"', label=say(label)) if label else f"phyg {name}"


class Report(Page):
    """Someone who reads a report, and may never have seen phyg."""

    def option(self, name: str, value: str) -> str:
        known = self.glossary.options.get(name)
        if known and known.plain and not value:
            return say(known.plain)
        return say("the option {label}", label=super().option(name, value))
