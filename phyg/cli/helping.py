"""Commands that speak the reader's language, where click would speak English."""

import click

from phyg.cli import mistakes
from phyg.report.language import say

_VERBATIM = "\b"  # click's mark for a paragraph whose lines stay as they are


def paragraphs(text: str) -> list[str]:
    """What is translated of a help text: each paragraph, or the first line of an example."""
    return [
        part.split("\n")[1] if part.startswith(_VERBATIM) else " ".join(part.split())
        for part in text.strip().split("\n\n")
    ]


def translated(text: str) -> str:
    parts = text.strip().split("\n\n")
    return "\n\n".join(
        part.replace(words, say(words), 1) if part.startswith(_VERBATIM) else say(words)
        for part, words in zip(parts, paragraphs(text), strict=True)
    )


class Command(click.Command):
    allow_extra_args = True  # so that phyg refuses them itself

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            rest = super().parse_args(ctx, args)
        except click.UsageError as error:
            raise mistakes.refusal_for(error, ctx) from None
        if rest and not isinstance(self, click.Group):
            raise mistakes.left_over(rest, ctx.command_path)
        return rest

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        pieces = " ".join(self.collect_usage_pieces(ctx)).replace("OPTIONS", say("OPTIONS"))
        formatter.write_usage(ctx.command_path, pieces, say("Usage:") + " ")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = (one for one in self.get_params(ctx) if isinstance(one, click.Option))
        records = (option.get_help_record(ctx) for option in options)
        required = f"[{say('required')}]"
        with formatter.section(say("Options")):
            formatter.write_dl(
                [
                    (name, text.replace("[required]", required))
                    for name, text in filter(None, records)
                ]
            )

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        option = super().get_help_option(ctx)
        if option:
            option.help = say("Show this message and exit.")
        return option


class App(Command, click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.commands:
            raise mistakes.no_such_command(cmd_name, self.commands)
        return self.commands[cmd_name]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_options(ctx, formatter)
        with formatter.section(say("Commands")):
            formatter.write_dl(
                [(name, one.get_short_help_str(limit=200)) for name, one in self.commands.items()]
            )
