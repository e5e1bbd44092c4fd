"""What click finds wrong with a command line, as phyg's own refusals, which can be translated."""

from collections.abc import Iterable, Sequence

import click

from phyg.errors import UsageError
from phyg.spelling import nearest


def refusal_for(error: click.UsageError, context: click.Context) -> UsageError:
    command = context.command_path
    options = {
        flag: one
        for one in context.command.get_params(context)
        if isinstance(one, click.Option)
        for flag in (*one.opts, *one.secondary_opts)
    }
    match error:
        case click.NoSuchOption(option_name=flag):
            return UsageError(
                "option",
                "{name} has no option {flag}. Did you mean {nearest}? {name} --help lists them.",
                name=command,
                flag=flag[:40],
                nearest=nearest(flag, options),
            )
        case click.BadOptionUsage(option_name=flag) if options[flag].is_flag:
            return UsageError("arguments", "{flag} takes no value. Write it alone.", flag=flag)
        case click.BadOptionUsage(option_name=flag):
            return UsageError(
                "option_needed",
                "{flag} needs a value. Write it as {flag} {value}.",
                flag=flag,
                value=options[flag].make_metavar(context),
            )
        case click.MissingParameter(param=click.Parameter() as parameter):
            return UsageError(
                "option_needed",
                "{missing} is missing. Add it: {name} --help shows an example.",
                missing=_written(parameter),
                name=command,
            )
        case click.BadParameter(param=click.Parameter() as parameter):
            return _bad_value(_written(parameter), parameter.type)
    return UsageError(
        "arguments", "This command cannot be read. {name} --help shows an example.", name=command
    )


def _written(parameter: click.Parameter) -> str:
    is_option = isinstance(parameter, click.Option)
    return parameter.opts[0] if is_option else parameter.human_readable_name.rstrip(".")


def _bad_value(flag: str, kind: object) -> UsageError:
    if isinstance(kind, click.Choice):
        return UsageError(
            "arguments",
            "{flag} cannot take this value. Choose one of: {known}.",
            flag=flag,
            known=", ".join(map(str, kind.choices)),
        )
    if isinstance(kind, click.IntRange):
        return UsageError(
            "out_of_range",
            "{flag} cannot take this value. Give a whole number from {low} to {high}.",
            flag=flag,
            low=kind.min,
            high=kind.max or "∞",
        )
    return UsageError(
        "not_numbers", "{flag} cannot take this value. Give a whole number.", flag=flag
    )


def no_such_command(name: str, known: Iterable[str]) -> UsageError:
    return UsageError(
        "arguments",
        "There is no command {name}. Did you mean {nearest}? phyg --help lists them.",
        name=name[:40],
        nearest=nearest(name, known),
    )


def left_over(words: Sequence[str], command: str) -> UsageError:
    return UsageError(
        "arguments",
        "{name} does not know what to do with: {words}. If a name or a value has spaces, put it "
        "in quotes.",
        name=command,
        words=" ".join(words)[:80],
    )
