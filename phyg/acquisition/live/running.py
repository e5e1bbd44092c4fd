"""Running a capture to its end, and `capture`, the public function that does."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack

from phyg.acquisition.live.capture import PATIENCE, Capture, check_options
from phyg.acquisition.live.phone import Phone
from phyg.acquisition.recording import Recording

_GLANCE_SECONDS = 0.1


def capture(
    phone: Phone | str,
    *,
    duration: float | None = None,
    samples: int | None = None,
    existing: bool = False,
    clear: bool = False,
    save: str | os.PathLike[str] | None = None,
    patience: float | None = PATIENCE,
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
    """
    check_options(duration, samples, patience, existing, clear)
    with ExitStack() as stack:
        if not isinstance(phone, Phone):
            phone = stack.enter_context(Phone(phone))
        return run_to_end(
            Capture(
                phone,
                save=save,
                duration=duration,
                samples=samples,
                existing=existing,
                clear=clear,
                patience=patience,
            )
        )


def run_to_end(capture: Capture, glance: Callable[[], None] = lambda: None) -> Recording:
    """Run a capture while calling `glance`. Ctrl-C ends it in good order; a second one gives up.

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
            glance()
            time.sleep(_GLANCE_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        capture.stop()
        while not outcome.done():
            time.sleep(_GLANCE_SECONDS / 5)
    return outcome.result()
