"""Which experiment some data show. Each method is asked for its sign, and no file's name."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from phyg.acquisition.extract import Shaped, Sounds
from phyg.acquisition.inputs import Data
from phyg.acquisition.motion import Motion, load_motion
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import READING
from phyg.acquisition.tables.shapes import Agreement, TableShape
from phyg.errors import ABOUT_THE_FILE, InputError, PhygError
from phyg.methods.core.catalogue import default_method, methods
from phyg.methods.core.procedure import Sign, Strength
from phyg.methods.core.record import Method
from phyg.options import Given


@dataclass(frozen=True)
class Guess:
    """The `signs` that were seen, by their methods. Unless there is one, the user must choose."""

    signs: Mapping[Method, Sign]
    readable: bool = True  # false for a table whose numbers do not show what it is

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
    signs: dict[Method, Sign] = {}
    loaded: list[Motion] = []
    for item in items:
        readings = _as_each_method_reads(item, given)
        signs = _strongest_signs(readings) | signs
        loaded.append(next(iter(readings.values())))
    at_rest = all(sign.strength in (Strength.AT_REST, Strength.TURNED) for sign in signs.values())
    if signs and at_rest and len(loaded) > 1:
        for method in methods().values():
            if (together := method.load().sign_together) and (sign := together(loaded)):
                return Guess({method: sign})
    tables = [one for one in loaded if isinstance(one, Shaped)]
    return Guess(signs, all(one.agreement >= Agreement.SIZE for one in tables))


def other_method(
    error: InputError, method: Method, items: Sequence[Data], given: Given
) -> Guess | None:
    """What the data show, if a method has refused them because they belong to another."""
    distance = method.table.distance if method.table else None
    # With no distance, bare times may look like another method's. The user's own settles that.
    only_the_columns = error.code == "which_columns" and distance and given.has(distance)
    if items and error.code not in ABOUT_THE_FILE and not only_the_columns:
        with suppress(PhygError):
            guess = recognise(items, given)
            return guess if guess.seen and guess.readable and guess.method is not method else None
    return None


def _strongest_signs(readings: Mapping[Method, Motion]) -> dict[Method, Sign]:
    signs = {
        method: sign
        for method, one in readings.items()
        if (look := method.load().sign) and (sign := look(one))
    }
    strongest = max((sign.strength for sign in signs.values()), default=None)
    return {method: sign for method, sign in signs.items() if sign.strength == strongest}


def _as_each_method_reads(item: Data, given: Given) -> dict[Method, Motion]:
    """A table belongs to the methods whose shapes it fits best. Other data are the same for all."""
    one: Motion | PhygError
    try:
        one = _load(item, given.among(READING))
    except PhygError as refusal:
        one = refusal
    tables = {} if isinstance(one, Recording | Sounds) else _as_tables(item, given)
    if tables:
        best = max(table.agreement for table in tables.values())
        return {method: table for method, table in tables.items() if table.agreement == best}
    if isinstance(one, PhygError):
        raise one
    return dict.fromkeys(methods().values(), one)


def _as_tables(item: Data, given: Given) -> dict[Method, Shaped]:
    tables = {}
    for method in methods().values():
        if method.table:
            with suppress(PhygError):
                (one,) = load_motion([item], given.among(method.options), method.table)
                if isinstance(one, Shaped):
                    tables[method] = one
    return tables


def _load(item: Data, given: Given) -> Motion:
    """The acceleration if there is one, since every experiment shows in it."""
    try:
        return load_motion([item], given, TableShape())[0]
    except InputError as refusal:
        with suppress(InputError):
            return load_motion([item], given, TableShape(), "gyroscope")[0]
        raise refusal
