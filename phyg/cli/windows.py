"""What Windows PowerShell does to arguments before phyg sees them."""

import re
from collections.abc import Sequence

from phyg.report.language import say

_COMMA_NUMBER = re.compile(r"[-+]?\d+,\d+")


def comma_hint(arguments: Sequence[str]) -> str | None:
    """Version 5.1 reads an unquoted 9,05 as a list of two numbers, and passes on 9,5."""
    words = [part for word in arguments for part in word.split("=", 1)]
    numbers = [
        word.replace(",", ".")
        for before, word in zip(["", *words], words, strict=False)
        if _COMMA_NUMBER.fullmatch(word) and before != "--columns"
    ]
    if not numbers:
        return None
    return say(
        "Read as: {numbers}. If that is not what you typed, PowerShell has dropped zeros after "
        "the comma: use decimal points, or put each number in quotes.",
        numbers="  ".join(numbers),
    )


def quote_hint(arguments: Sequence[str]) -> str | None:
    """A folder completed with Tab ends in \\', which it passes on as a quotation mark."""
    damaged = [word for word in arguments if word.count('"') == 1]
    if not damaged:
        return None
    return say(
        "The argument {argument} has a quotation mark in it. PowerShell adds one to a folder "
        "name that ends in a backslash: delete that last backslash, and try again.",
        argument=damaged[0],
    )
