"""The poses in one recording or several: what each reads, and which of them cannot be trusted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

import numpy as np

from phyg.acquisition.recording import Device, Floats, Recording, norm
from phyg.acquisition.stillness import HIGHEST_AT_REST, LOWEST_AT_REST
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import series, type_a, type_b
from phyg.methods.resting.checks import require_accelerometer, require_axes
from phyg.methods.resting.lattice import lattice_step
from phyg.methods.resting.rest import Span, find_rest, mask_of, spans
from phyg.methods.resting.sensor import CROSS_AXIS, choose_resolution, same_step, sideways_variance

_NOISIER = 3.0  # than the calmest pose: the phone was in a hand
_FAINTEST_TREMOR = 0.03  # m/s²
_STRONGEST_TREMOR = 1.0  # m/s²
_SHORTEST_HOLD = 4  # blocks of half a second
_STEADY_HAND = math.cos(math.radians(4))  # from one block to the next
_ANOTHER_POSE = math.cos(math.radians(15))

# What a poor but working sensor may do, as standard deviations. A misfit is beyond all that.
_POOR_OFFSET = 0.4  # m/s²
_POOR_GAIN = 0.01
_POOR_STABILITY = 0.015  # m/s²
_MISFIT = 4.0  # standard deviations
_AS_GUILTY = 2.0  # in χ²: the data cannot say which of two such poses is the wrong one


@dataclass(frozen=True, eq=False)
class Pose:
    """One attitude of the phone in `recording`, numbered from 1 in order of time.

    `level` is the mean of |a|, less the bias that noise gives it; `direction` is a unit vector.
    `noise` is the standard deviation of one axis.
    """

    number: int
    recording: Recording
    stretches: tuple[Span, ...]
    level: float
    direction: Floats
    noise: float
    repeatability: float
    repeatability_dof: float
    drift: float
    drift_dof: float
    step: float | None
    left_out: Literal["held", "misfit"] | None = None

    @property
    def vector(self) -> Floats:
        return self.level * self.direction

    @property
    def resolution(self) -> float:
        return type_b.resolution(self.step or 0.0)

    @property
    def u(self) -> float:
        """The standard uncertainty of `level`, from this pose's own readings."""
        return math.hypot(self.repeatability, self.drift, self.resolution)

    @property
    def n(self) -> int:
        return sum(stop - first for first, stop in self.stretches)

    @property
    def times(self) -> list[tuple[float, float]]:
        time = self.recording.time
        return [(float(time[first]), float(time[stop - 1])) for first, stop in self.stretches]

    @property
    def place(self) -> dict[str, float | str]:
        """The figures by which a message names this pose."""
        start, end = self.times[0][0], self.times[-1][1]
        return {"pose": self.number, "source": self.recording.source, "start": start, "end": end}


@dataclass(frozen=True, eq=False)
class Survey:
    """Every pose of one phone. `step` is the one that its raw readings show."""

    recordings: tuple[Recording, ...]
    poses: tuple[Pose, ...]
    device: Device
    step: float | None
    notices: tuple[Notice, ...]

    @property
    def used(self) -> list[Pose]:
        return [pose for pose in self.poses if not pose.left_out]

    @property
    def source(self) -> str:
        return ", ".join(recording.source for recording in self.recordings)

    def refusal(self, error: InputError) -> InputError:
        """A refusal for want of poses, with those that the user made in vain."""
        for pose in [pose for pose in self.poses if pose.left_out][:3]:
            error = InputError(
                error.code,
                "{refusal} Pose {pose} ({source}, {start:.1f}–{end:.1f} s) does not count: the "
                "phone was held or moving, or its reading does not fit the other poses.",
                refusal=error,
                **pose.place,
            )
        return error


def survey(recordings: Sequence[Recording], resolution: float | None = None) -> Survey:
    """Find the poses of one phone. `resolution` is its step, if the user gave one."""
    _check(recordings)
    steps = [lattice_step(recording.values) for recording in recordings]
    known = [step for step in steps if step]
    notices = [notice for recording in recordings for notice in recording.notices]
    if not all(same_step(known[0], step) for step in known):
        notices.append(Notice("steps_differ", {"finest": min(known), "coarsest": max(known)}))
    poses: list[Pose] = []
    for recording, step in zip(recordings, steps, strict=True):
        resting = find_rest(recording, step).poses
        held = list(_held(recording, resting))
        delta, _ = choose_resolution(resolution, step or min(known, default=None), recording)
        for stretches in sorted([*resting, *held]):
            pose = _measure(len(poses) + 1, recording, stretches, delta)
            poses.append(replace(pose, left_out="held") if stretches in held else pose)
        if not (resting or held):
            notices.append(Notice("no_pose", {"source": recording.source}))
    if all(pose.left_out for pose in poses):
        raise InputError(
            "never_still",
            "In {source} the phone is never at rest: it is not still for a whole second. Lay it "
            "down in each pose, and do not touch it for ten seconds.",
            source=", ".join(recording.source for recording in recordings),
        )
    poses = _without_misfits(_without_tremor(poses))
    notices += [Notice(f"pose_{pose.left_out}", pose.place) for pose in poses if pose.left_out]
    if not any(pose.step for pose in poses):
        notices.append(Notice("resolution_unknown"))
    device = next((r.device for r in recordings if r.device.name), recordings[0].device)
    return Survey(tuple(recordings), tuple(poses), device, min(known, default=None), tuple(notices))


def _check(recordings: Sequence[Recording]) -> None:
    if not recordings:
        raise UsageError("no_data", "There is no recording to measure. Give at least one.")
    for recording in recordings:
        require_accelerometer(recording)
        require_axes(recording)
    for first, second in combinations(recordings, 2):
        if np.array_equal(first.values, second.values):
            raise InputError(
                "same_recording",
                "{first} and {second} contain the same readings. Give each recording once.",
                first=first.source,
                second=second.source,
            )
        phones = first.device.name, second.device.name
        if phones[0] and phones[1] and phones[0].casefold() != phones[1].casefold():
            raise InputError(
                "different_phones",
                "{first} comes from {phone}, but {second} from {other}, which has a different "
                "offset. Give the recordings of one phone.",
                first=first.source,
                second=second.source,
                phone=phones[0],
                other=phones[1],
            )


def _measure(
    number: int, recording: Recording, stretches: tuple[Span, ...], step: float | None
) -> Pose:
    # Not the length of the mean vector: that falls short if the phone slowly tilts.
    kept = mask_of(stretches, len(recording))
    magnitude, mean = recording.magnitude[kept], recording.values[kept].mean(axis=0)
    along, sideways = type_a.correlated(magnitude), sideways_variance(recording, kept)
    drift, drift_dof = series.drift(magnitude)
    return Pose(
        number,
        recording,
        stretches,
        level=along.mean - sideways / (2 * along.mean),
        direction=mean / np.linalg.norm(mean),
        noise=math.sqrt((along.s**2 + sideways) / 3),
        repeatability=along.u,
        repeatability_dof=along.dof,
        drift=drift,
        drift_dof=drift_dof,
        step=step,
    )


def _held(recording: Recording, resting: Sequence[tuple[Span, ...]]) -> Iterator[tuple[Span, ...]]:
    """Where the phone kept for seconds to an attitude in which it never came to rest."""
    size = max(4, round(recording.rate_hz / 2))
    blocks = recording.values[: len(recording) // size * size].reshape(-1, size, 3)
    if len(blocks) < _SHORTEST_HOLD:
        return
    means = blocks.mean(axis=1)
    level = norm(means)
    directions = means / level.clip(min=1e-9)[:, np.newaxis]
    calm = (level > LOWEST_AT_REST) & (level < HIGHEST_AT_REST)
    calm &= blocks.std(axis=1).max(axis=1) < _STRONGEST_TREMOR
    for (first, stop), *_ in resting:
        mean = recording.values[first:stop].mean(axis=0)
        calm &= directions @ mean < _ANOTHER_POSE * np.linalg.norm(mean)
    steady = np.einsum("ij,ij->i", directions[1:], directions[:-1]) > _STEADY_HAND
    for first, last in spans(steady & calm[1:] & calm[:-1]):
        if last + 1 - first >= _SHORTEST_HOLD:
            yield ((first * size, (last + 1) * size),)


def _without_tremor(poses: list[Pose]) -> list[Pose]:
    """A recording made wholly in the hand seems quiet, until it is set beside the others."""
    calmest = min(max(pose.noise, (pose.step or 0) / 2) for pose in poses if not pose.left_out)
    limit = max(_NOISIER * calmest, _FAINTEST_TREMOR)
    return [replace(pose, left_out="held") if pose.noise > limit else pose for pose in poses]


def _without_misfits(poses: list[Pose]) -> list[Pose]:
    """Leave out, worst first, the poses that no working sensor could read, given the others.

    A steady acceleration, as in a lift, looks like an offset among two poses. Among the six faces,
    less than about 1 m/s² looks like a gain error, and only widens the interval.
    """
    while len(used := [pose for pose in poses if not pose.left_out]) > 2:
        chi2 = _surprise(used) ** 2
        if chi2.max() < _MISFIT**2:
            break
        guilty = [pose for pose, x in zip(used, chi2, strict=True) if x > chi2.max() - _AS_GUILTY]
        poses = [replace(pose, left_out="misfit") if pose in guilty else pose for pose in poses]
    return poses


def _surprise(poses: Sequence[Pose]) -> Floats:
    """How far each level lies from what the other poses predict, in standard deviations.

    Offset, gain and cross-axis errors make the levels vary together, with a covariance K. With
    g unknown, the residual of a pose that is left out of the fit is (K⁻¹y)_i/√(K⁻¹)_ii.
    """
    n, levels = np.array([p.direction for p in poses]), np.array([p.level for p in poses])
    g = float(np.median(levels))
    products = 2 * n * np.roll(n, 1, axis=1)
    effects = np.hstack([_POOR_OFFSET * n, _POOR_GAIN * g * n**2, CROSS_AXIS.u * g * products])
    own = np.diag([pose.u**2 + _POOR_STABILITY**2 for pose in poses])
    inverse = np.linalg.inv(g**2 + effects @ effects.T + own)
    return np.asarray(inverse @ (levels - g) / np.sqrt(inverse.diagonal()))
