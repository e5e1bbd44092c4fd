"""An option is described once, and the terminal, Python and the pages all read it from that."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, Self

from phyg.digits import Typed
from phyg.errors import UsageError
from phyg.sentences import OptionName
from phyg.spelling import nearest
from phyg.units import Dimension

_TRUTHS = dict.fromkeys(("true", "1", "on", "yes"), True)
_TRUTHS |= dict.fromkeys(("false", "0", "off", "no"), False)


class Uncertainty(float):
    """A standard uncertainty that remembers its degrees of freedom."""

    dof: float

    def __new__(cls, u: float, dof: float) -> Self:
        number = super().__new__(cls, u)
        number.dof = dof
        return number

    def __getnewargs__(self) -> tuple[float, float]:  # type: ignore[override]
        return float(self), self.dof


@dataclass(frozen=True, eq=False)
class Option:
    """Something that a user can give to a measurement."""

    name: str  # the keyword in Python, and the name of the field in a form
    label: str  # of that field
    help: str  # in the terminal
    takes: Dimension | Literal["text", "file", "switch", "yes_or_no"]
    limits: tuple[float, float] | None = None  # in the unit of the dimension
    _: KW_ONLY
    example: str = ""
    plain: str = ""  # what a report calls it, if not by its label
    many: bool = False  # there may be a value for each trial
    needed: bool = False  # unless a table holds it
    prominent: bool = False  # a short form shows it, though it is not needed
    choices: Mapping[str, str] = field(default_factory=dict)  # each with its label
    spelling: str = ""  # in the terminal, if not as its name
    check: Callable[["Given"], object] | None = None  # refuses what conflicts with other options

    @property
    def flag(self) -> str:
        return f"--{self.spelling or self.name.replace('_', '-')}"

    @property
    def unit(self) -> str:
        return self.takes.unit if isinstance(self.takes, Dimension) else ""

    def read(self, value: Any) -> Any:
        """A value as any front end gives it, converted and checked. None if it says nothing."""
        if value is None or self.takes in ("text", "file"):
            return value
        if not isinstance(self.takes, Dimension):
            truth = _TRUTHS.get(value.lower()) if isinstance(value, str) else bool(value)
            if truth is None:
                raise self._not_understood(value)
            return truth if truth or self.takes == "yes_or_no" else None
        if not self.many:
            return self._number(value, self.takes)
        parts = (one.split(";") if isinstance(one, str) else [one] for one in one_or_many(value))
        return [self._number(one, self.takes) for part in parts for one in part] or None

    def _number(self, value: Any, dimension: Dimension) -> float:
        try:
            if isinstance(value, str | Decimal):
                number: float = dimension.parse(str(value))
            elif (factor := dimension.bare_factor(float(value))) != 1:
                number = float(value) / round(1 / factor)
            else:
                number = value if isinstance(value, Typed | Uncertainty) else float(value)
        except (TypeError, ValueError, OverflowError):
            raise self._not_understood(value) from None
        if self.limits:
            self.require_within(number, *self.limits)
        return number

    def require_within(self, value: float, low: float, high: float) -> None:
        """Refuse a value outside low … high, or NaN."""
        if not low <= value <= high:
            raise UsageError(
                "out_of_range",
                "{name} is out of range: it is {value:g}. Give a value from {low:g} to "
                "{high:g}{unit}.",
                name=OptionName(self.name),
                value=value,
                low=low,
                high=high,
                unit=f" {self.unit}".rstrip(),
            )

    def _not_understood(self, value: object) -> UsageError:
        figures = {"name": OptionName(self.name), "text": repr(value)[:40]}
        if hasattr(value, "relative_u"):  # a quantity of `gum`, which is no part of this layer
            return UsageError(
                "not_numbers",
                "{name} takes plain numbers, and cannot use the uncertainty of a Quantity. Give "
                "the readings themselves, or the quantity's .value.",
                name=figures["name"],
            )
        if not isinstance(self.takes, Dimension):
            return UsageError("not_numbers", "{name} cannot be {text}. Give yes or no.", **figures)
        return UsageError(
            "not_numbers",
            "{text} is not a valid number for {name}. Type one like {example}.",
            example=self.example or "1.5",
            **figures,
        )

    def missing(self) -> UsageError:
        return UsageError(
            "option_needed",
            "{option} is missing. Give it, for example as {example}.",
            option=OptionName(self.name),
            example=self.example,
        )


class Given(dict[str, Any]):
    """The options that a user gave, by their names, converted and checked."""

    def number(self, option: Option) -> float | None:
        return self.get(option.name)

    def numbers(self, option: Option) -> list[float]:
        return list(self.get(option.name, ()))

    def required(self, option: Option) -> float:
        if (number := self.number(option)) is None:
            raise option.missing()
        return number

    def has(self, option: Option) -> bool:
        return option.name in self

    def among(self, options: Iterable[Option]) -> "Given":
        return Given({one.name: self[one.name] for one in options if one.name in self})

    def on_record(self, options: Iterable[Option]) -> dict[str, object]:
        """For a result. A file goes by its name alone, and an object in its place by True."""
        files = self.among(one for one in options if one.takes == "file")
        return self | {
            name: Path(file).name if isinstance(file, str | os.PathLike) else True
            for name, file in files.items()
        }


@dataclass(frozen=True)
class Glossary:
    """The `options` by their names, and the label of each command that is a method."""

    options: Mapping[str, Option] = field(default_factory=dict)
    methods: Mapping[str, str] = field(default_factory=dict)


def read_options(options: Sequence[Option], values: Mapping[str, Any]) -> Given:
    """Convert and check the values of these options. Any other name is refused."""
    require_known(options, values)
    read = {option.name: option.read(values.get(option.name)) for option in options}
    given = Given({name: value for name, value in read.items() if value is not None})
    for check in dict.fromkeys(one.check for one in options if one.check and given.has(one)):
        check(given)
    return given


def require_known(options: Iterable[Option], names: Iterable[str]) -> None:
    known = [option.name for option in options]
    for name in names:
        if name not in known:
            raise UsageError(
                "option",
                "There is no option {option}. Did you mean {nearest}?",
                option=name[:40],
                nearest=nearest(name, known),
            )


def without_unset(values: Mapping[str, object]) -> dict[str, object]:
    return {name: x for name, x in values.items() if x is not None and x is not False}


def one_or_many(given: object) -> list[Any]:
    """The items of a list, a generator or the like. Anything else is a single item."""
    is_table = getattr(given, "ndim", 1) != 1  # a DataFrame, or an array that is not a list
    is_whole = is_table or isinstance(given, str | bytes | Mapping)  # a dictionary is not its keys
    if isinstance(given, Iterable) and not is_whole:
        return list(given)
    return [given]
