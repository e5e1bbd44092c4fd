"""Running a capture to its end, and `capture`, the public function that does."""

import os
import threading
import time
from concurrent.futures import Future
from contextlib import ExitStack

from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.options import CAPTURE, PATIENCE
from phyg.acquisition.live.phone import Phone
from phyg.acquisition.recording import Recording
from phyg.keywords import checks_keywords
from phyg.options import read_options

_GLANCE_SECONDS = 0.1


@checks_keywords
def capture(
    phone: Phone | str,
    *,
    duration: float | str | None = None,
    samples: int | None = None,
    existing: bool = False,
    clear: bool = False,
    save: str | os.PathLike[str] | None = None,
    patience: float | str | None = PATIENCE,
) -> Recording:
    """Record from a phone until `duration`, `samples` or Ctrl-C, whichever comes first.

    The measurement is started if it is not running, and in that case stopped at the end.

    Parameters
    ----------
    phone
        A `Phone`, or the address that phyphox shows.
    duration
        Seconds of new readings, by the phone's clock, which does not count pauses.
    samples
        The number of readings.
    existing
        Begin with the readings that are already on the phone.
    clear
        First delete the readings that are on the phone.
    save
        A new CSV file, written as the readings come.
    patience
        End after this many seconds without a new reading; None waits for ever.

    Returns
    -------
    A `Recording`. If contact is lost, it has the readings that came before.

    Raises
    ------
    InputError
        If the phone does not answer, has the wrong experiment open, or sends no reading.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> len(phyg.capture("192.168.1.23:8080", samples=100))
    100
    """
    ends = {"duration": duration, "samples": samples, "patience": patience}
    given = read_options(CAPTURE, {**ends, "existing": existing, "clear": clear})
    with ExitStack() as stack:
        if not isinstance(phone, Phone):
            phone = stack.enter_context(Phone(phone))
        given.setdefault("patience", None)
        return _run_to_end(Capture(phone, save=save, **given))


def _run_to_end(capture: Capture) -> Recording:
    """Ctrl-C ends the capture in good order; a second one gives up.

    The capture has a thread of its own, so that Ctrl-C cannot strike halfway through a poll.
    """
    outcome: Future[Recording] = Future()

    def work() -> None:
        try:
            outcome.set_result(capture.run())
        except Exception as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
        while not outcome.done():
            time.sleep(_GLANCE_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        capture.stop()
        while not outcome.done():
            time.sleep(_GLANCE_SECONDS / 5)
    return outcome.result()
