"""Which experiment some data show. Each method is asked for its sign, and no file's name."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from phyg.acquisition.inputs import Data
from phyg.acquisition.motion import Motion, load_motion
from phyg.acquisition.tables.choices import READING, TableShape
from phyg.errors import ABOUT_THE_FILE, InputError, PhygError
from phyg.methods.core.catalogue import default_method, methods
from phyg.methods.core.procedure import Sign, Strength
from phyg.methods.core.record import Method
from phyg.options import Given


@dataclass(frozen=True)
class Guess:
    """The `signs` that were seen, by their methods. Unless there is one, the user must choose."""

    signs: Mapping[Method, Sign]

    @property
    def candidates(self) -> list[Method]:
        """Data that show nothing get the default, whose refusal says best what is wrong."""
        sure = self.signs and all(sign.certain for sign in self.signs.values())
        return list(dict.fromkeys([*self.signs, *([] if sure else [default_method()])]))

    @property
    def method(self) -> Method | None:
        return self.candidates[0] if len(self.candidates) == 1 else None

    @property
    def seen(self) -> str:
        """A phrase, or nothing."""
        return self.signs[self.method].seen if self.method and self.signs else ""

    def certain(self) -> Method:
        if self.method is None:
            raise InputError(
                "which_method",
                "These data could be from more than one experiment. Choose the method: {methods}.",
                methods=", ".join(method.name for method in self.candidates),
            )
        return self.method


def recognise(items: Sequence[Data], given: Given) -> Guess:
    loaded = [_load(item, given.among(READING)) for item in items]
    signs: dict[Method, Sign] = {}
    for one in loaded:
        signs = _strongest_signs(one) | signs
    at_rest = all(sign.strength in (Strength.AT_REST, Strength.TURNED) for sign in signs.values())
    if signs and at_rest and len(loaded) > 1:
        for method in methods().values():
            if (together := method.load().sign_together) and (sign := together(loaded)):
                return Guess({method: sign})
    return Guess(signs)


def other_method(
    error: InputError, method: Method, items: Sequence[Data], given: Given
) -> Guess | None:
    """What the data show, if a method has refused them because they belong to another."""
    if items and error.code not in ABOUT_THE_FILE:
        with suppress(PhygError):
            guess = recognise(items, given)
            return guess if guess.seen and guess.method is not method else None
    return None


def _strongest_signs(one: Motion) -> dict[Method, Sign]:
    signs = {
        method: sign
        for method in methods().values()
        if (look := method.load().sign) and (sign := look(one))
    }
    strongest = max((sign.strength for sign in signs.values()), default=None)
    return {method: sign for method, sign in signs.items() if sign.strength == strongest}


def _load(item: Data, given: Given) -> Motion:
    """The acceleration if there is one, since every experiment shows in it."""
    try:
        return load_motion([item], given, TableShape())[0]
    except InputError as refusal:
        with suppress(InputError):
            return load_motion([item], given, TableShape(), "gyroscope")[0]
        raise refusal
