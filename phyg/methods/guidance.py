"""What a user should do next with a live phone. The terminal, the app and the class all say it."""

import math
from dataclasses import dataclass

from phyg.acquisition.live.capture import Snapshot
from phyg.acquisition.live.experiment import AT_REST, SWINGING
from phyg.methods.consensus.model import Entry
from phyg.report.language import say

POSE_SECONDS = 10.0  # of rest in each pose: enough to tell it from a hand that keeps still
SWINGS = 30  # about a minute, after which the timing no longer limits g
_NEARLY_FLAT = math.cos(math.radians(25))  # a phone on its camera's bump tilts far less
SENSORS = {"still": AT_REST, "poses": AT_REST, "pendulum": SWINGING}


@dataclass(frozen=True)
class Step:
    """`brief` fits beside a name on the board. `drawing` names the picture that shows the step.

    `progress` runs from 0 to 1, if the step has an end.
    """

    instruction: str
    brief: str
    drawing: str
    progress: float | None = None
    done: bool = False


def next_step(method: str, now: Snapshot, so_far: Entry | None) -> Step:
    """`so_far` is what the method has made of the readings until now, if anything."""
    if method == "poses":
        return _turning(now, so_far is not None)
    if method == "pendulum":
        return _swinging(so_far)
    instruction = say("Leave the phone on the table. A minute is enough.")
    return Step(instruction, f"N = {now.n}", "still")


def _turning(now: Snapshot, has_result: bool) -> Step:
    up, down = (
        min(1.0, sum(seconds for z, seconds in now.rests if sign * z > _NEARLY_FLAT) / POSE_SECONDS)
        for sign in (1, -1)
    )
    marks = ("✓" if part == 1 else str(int(part * POSE_SECONDS)) for part in (up, down))
    brief = "↑{} ↓{}".format(*marks)
    if up < 1:
        instruction = say("Lay the phone face up, and let go of it for ten seconds.")
        return Step(instruction, brief, "still", up)
    if down < 1 or not has_result:
        instruction = say("Now turn it face down, and let go of it for ten seconds.")
        return Step(instruction, brief, "poses", down)
    return Step(say("Both poses are done."), brief, "poses", 1.0, done=True)


def _swinging(so_far: Entry | None) -> Step:
    if so_far is None:
        instruction = say("Draw the pendulum aside by about 10°, and let go.")
        return Step(instruction, f"0/{SWINGS}", "pendulum", 0.0)
    count = so_far.data["swings"][0]["cycles"]
    instruction = say(
        "Let it swing: {count} of {total} swings.", count=min(count, SWINGS), total=SWINGS
    )
    return Step(
        instruction, f"{count}/{SWINGS}", "pendulum", min(1.0, count / SWINGS), count >= SWINGS
    )
