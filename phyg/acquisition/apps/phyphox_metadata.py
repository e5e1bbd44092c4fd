"""What phyphox writes beside the readings: the phone's properties, and the starts and pauses."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from phyg.acquisition.recording import Device
from phyg.acquisition.tables.cells import Row, to_number
from phyg.acquisition.tables.dialect import Dialect
from phyg.acquisition.tables.text import Member, encoding_of
from phyg.errors import Notice

_LONGEST_FILE = 1_000_000


@dataclass(frozen=True)
class Metadata:
    """`events` are ("START" or "PAUSE", experiment time). `beside` marks metadata that merely lay
    next to the file, and so may belong to another run."""

    device: Device = field(default_factory=Device)
    events: Sequence[tuple[str, float]] = ()
    beside: bool = False
    notices: tuple[Notice, ...] = ()

    @property
    def pauses(self) -> tuple[float, ...]:
        return tuple(time for event, time in self.events if event == "START")[1:]

    def fits(self, last_time: float) -> bool:
        """Whether these events can belong to a recording that ends at `last_time`."""
        if not self.beside or not self.events or self.events[-1][0] != "PAUSE":
            return True
        return last_time <= self.events[-1][1] + 1


def device_from(properties: Mapping[str, str]) -> Device:
    """The phone, from properties named as in an export's device.csv."""

    def known(key: str) -> str | None:
        value = properties.get(key, "").strip()[:100]
        return None if value in ("", "null") else value

    step = _number(known("accelerometer Resolution") or "")
    return Device(
        known("deviceBrand"),
        known("deviceModel"),
        known("accelerometer Name"),
        step if step and 0 < step < 1 else None,
    )


def metadata_from(device: Iterable[Row], time: Iterable[Row], *, beside: bool = False) -> Metadata:
    """Metadata from the rows of device.csv and time.csv, or of the sheets that match them."""
    properties = {str(row[0]): str(row[1]) for row in device if len(row) > 1}
    events = [
        (str(row[0]).upper(), seconds)
        for row in time
        if len(row) > 1 and (seconds := _number(str(row[1]))) is not None
    ]
    return Metadata(device_from(properties), events, beside)


def _number(text: str) -> float | None:
    number = to_number(text, "," if "," in text else ".")
    return number if number is not None and abs(number) < 1e300 else None


def rows_of(member: Member | None) -> list[list[str]]:
    """The rows of a small CSV whose header shows its delimiter."""
    head = member.head(_LONGEST_FILE) if member else b""
    lines = head.decode(encoding_of(head), errors="replace").splitlines()
    dialect = Dialect(max(",;\t", key="".join(lines[:1]).count))
    return [dialect.split(line) for line in lines]
